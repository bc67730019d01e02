// A hang that needs NaN, an infinity, an absurd magnitude or a broken contract
// is pedantic.

// RUN: %clang -fplugin=%plugin -fsyntax-only -Werror -fplugin-arg-ant-warn \
// RUN:   -target x86_64-linux-gnu %s
// RUN: %verify -fplugin-arg-ant-level=pedantic -target x86_64-linux-gnu %s

void use(double);
void fail(void);
double fabs(double);

int exponent(double x) {
  int n = 0;
  // expected-warning@+3 {{[ant-contract]}}
  // expected-note@+2 {{it runs forever when x = INFINITY}}
  // expected-note@+1 {{'x' is infinite, and stays so}}
  for (; x >= 2; x /= 2) n++;
  return n;
}

float wrap(float angle) {
  // expected-warning@+2 {{[ant-contract]}}
  // expected-note@+1 {{it runs forever when angle = 1e20f}}
  while (angle > 180) angle -= 360;
  return angle;
}

void untilAbove(double x) {
  if (x < 0 || x > 10)
    return;
  // expected-warning@+2 {{[ant-contract]}}
  // expected-note@+1 {{it runs forever when x = NAN}}
  while (!(x > 10)) x += 1;
}

void longCount(int n) {
  // expected-warning@+2 {{[ant-contract]}}
  // expected-note@+1 {{it runs forever when n = 2147483647}}
  for (float i = 0; i < n; i++) use(i);
}

void tolerance(double limit) {
  // expected-warning@+2 {{[ant-contract]}}
  // expected-note@+1 {{it runs forever when limit = 0.0}}
  for (double term = 1; term >= limit; term /= 2) use(term);
}

void count(double n) {
  // expected-warning@+1 {{[ant-contract]}}
  for (double i = 0; i != n; i++) use(i);
}

void checked(double step) {
  if (step <= 0.01)
    fail();
  // expected-warning@+1 {{[ant-contract]}}
  for (double x = 0; x < 1; x += step) use(x);
}

struct world { double step; };
double simulate(const struct world *w) {
  double sum = 0;
  // expected-warning@+2 {{[ant-contract]}}
  // expected-note@+1 {{it runs forever when w->step = 0.0}}
  for (double t = 0; t < 1; t += w->step) sum += t;
  return sum;
}

// These get no warning at either level.

void leaves(void) {
  for (double x = 0; x != 1; x += 0.1)
    if (x > 2)
      break;
}

_Noreturn void stop(void);
static void check(double x) { if (x > 1e6) stop(); }
void leavesInCallee(void) {
  for (double x = 0; x != 1; x += 0.1) check(x);
}

void capped(int most) {
  float x = 1;
  for (int i = 0; i < most && fabs(x * x - 2) > 1e-12; i++) x = (x + 2 / x) / 2;
}

void unreached(int n) {
  if (n > 0 && n < 0)
    for (double x = 0; x != 1; x += 0.1) use(x);
}

// It ends only if the compiler fuses the product and the sum.
void dependsOnFusing(void) {
  for (double x = 0.1; x * 10 - 1 == 0;) use(x);
}
