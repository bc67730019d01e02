// Loops that a float decides and that end, each beside the nearest that need not.

// RUN: %verify -fplugin-arg-ant-remarks -fplugin-arg-ant-level=certain \
// RUN:   -target x86_64-linux-gnu %s

void use(double);
double next(void);
int choose(void);
double sqrt(double), floor(double);
struct clock { double now, end, step; };

void counted(void) {
  // expected-remark@+1 {{terminates (its counter rises in each iteration, rounding included)}}
  for (double x = 0; x < 1.0; x += 0.1) use(x);
  // expected-remark@+1 {{terminates (its counter falls}}
  for (float x = 10; x >= -10; x -= 0.01) use(x);
  // expected-remark@+1 {{terminates (its counter rises}}
  for (long double x = 0; x <= 1e15L; x++) use(x);
}

void lastThatCounts(void) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (float t = 0; t < 16777216.0f; t++) use(t);
}

void meetsItsBound(void) {
  // expected-remark@+1 {{terminates (it goes round at most 8 times)}}
  for (double x = 0; x != 1.0; x += 0.125) use(x);
  // expected-remark@+1 {{terminates (it goes round at most 4000000000 times)}}
  for (double x = 0; x != 1e9; x += 0.25) use(x);
}

void toAnInteger(int n) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = 0; x < n; x += 0.5) use(x);
}

void toAnIntegerInFloat(int n) {
  // expected-remark@+1 {{may-diverge}}
  for (float x = 0; x < n; x += 0.5f) use(x);
}

void integerCounter(int n) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (int i = 0; i < n * 0.5; i++) use(i);
  // expected-remark@+1 {{terminates (its counter rises}}
  for (int i = 2; i <= sqrt(n); i++) use(i);
  // expected-remark@+1 {{unknown (its exit depends on floating-point arithmetic)}}
  for (int i = 0; i <= n * 1.0; i++) use(i);
}

void guarded(double end, double step) {
  if (!(end < 1e6) || !(step > 0.001))
    return;
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = 0; x < end; x += step) use(x);
}

// NaN passes both guards. As a bound it ends `<`, but never meets `>=`.
void guardsPassNaN(double end, double step) {
  if (end > 1e6 || step < 0.001)
    return;
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = 0; x < end; x += step) use(x);
  // expected-remark@+1 {{may-diverge}}
  for (double x = 0; !(x >= end); x += step) use(x);
}

void halving(double x, double y) {
  if (!__builtin_isfinite(x) || __builtin_isinf_sign(y))
    return;
  // expected-remark@+1 {{terminates (its counter falls}}
  while (x > 1) x /= 2;
  // expected-remark@+1 {{terminates (it goes round at most 2099 times)}}
  while (y > 0) y /= 2;
}

void halvingAnything(double z) {
  // expected-remark@+1 {{may-diverge}}
  while (z > 1) z /= 2;
}

void doubling(double limit) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = 1; x < limit; x *= 2) use(x);
  // expected-remark@+1 {{may-diverge}}
  for (double x = 1; x <= limit; x *= 2) use(x);
}

void decay(void) {
  // expected-remark@+1 {{terminates (its counter falls}}
  for (double heat = 1000; heat > 1e-9; heat *= 0.999999) use(heat);
}

double epsilon(void) {
  double e = 1;
  // expected-remark@+1 {{terminates}}
  while (1 + e / 2 > 1) e /= 2;
  return e;
}

double rootOfTwo(void) {
  double x = 1;
  // expected-remark@+1 {{terminates (it goes round at most 4 times)}}
  while (__builtin_fabs(x * x - 2) > 1e-9) x = (x + 2 / x) / 2;
  return x;
}

float wrapAngle(float a) {
  if (__builtin_fabsf(a) > 1e5f)
    return 0;
  // expected-remark@+1 {{terminates (its counter falls}}
  while (a > 180) a -= 360;
  return a;
}

void testsLast(int flag) {
  double x = 0;
  // expected-remark@+1 {{terminates (its counter rises}}
  do x += flag ? 0.1 : 0.3; while (choose() && x < 5);
}

void triangle(void) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = 0; x < 1; x += 0.1)
    // expected-remark@+1 {{terminates (its counter rises}}
    for (double y = x; y < 1; y += 0.1) use(y);
}

void field(struct clock *c, int *ticks) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (c->now = 0; c->now < 60; c->now += 0.02) ++*ticks;
}

static void sweep(double from, double to, double step) {
  // expected-remark@+1 {{terminates (its counter rises}}
  for (double x = from; x < to; x += step) use(x);
}
void sweeps(void) { sweep(0, 1, 0.1); sweep(-5, 500, 2); }

// Nothing below may be proved.

void fieldAndCall(struct clock *c) {
  // expected-remark@+1 {{unknown}}
  for (c->now = 0; c->now < 60; c->now += 0.02) use(0);
}

void fieldAndAlias(struct clock *c, double *out) {
  // expected-remark@+1 {{unknown}}
  for (c->now = 0; c->now < 60; c->now += 0.02) *out = 0;
}

void skipsItsStep(void) {
  // expected-remark@+1 {{unknown}}
  for (double x = 0; x < 1;) if (choose()) x += 0.1;
}

void stepsBack(void) {
  // expected-remark@+1 {{unknown}}
  for (double x = 0; x < 1; x += 0.25) if (choose()) x -= 0.25;
}

void innerLoopStepsBack(int n) {
  // expected-remark@+1 {{may-diverge}}
  for (double x = 0; x < 1; x += 0.25)
    // expected-remark@+1 {{terminates}}
    for (int i = 0; i < n; i++) x -= 0.25;
}

void stepIsUnknown(void) {
  // expected-remark@+1 {{unknown}}
  for (double x = 0; x < 1; x += next()) use(x);
}

void stepShrinks(double end) {
  if (!(end < 10))
    return;
  // expected-remark@+1 {{may-diverge}}
  for (double x = 0, step = 1; x < end; x += step) step /= 2;
}

void cutToFloat(double end) {
  if (end < 1e9)
    // expected-remark@+1 {{may-diverge}}
    for (double x = 0; x < end; x = (float)(x + 1)) use(x);
}

void isVolatile(volatile double *x) {
  // expected-remark@+1 {{unknown}}
  for (*x = 0; *x < 1; *x += 0.1) {}
}

__attribute__((weak)) void lent(double *x) {}
void lendsItsCounter(void) {
  // expected-remark@+1 {{unknown}}
  for (double x = 0; x < 1; x += 0.1) lent(&x);
}
