// Floats that keep a loop running, with the witness and the cause of each.

// RUN: %verify -target x86_64-linux-gnu %s
// RUN: %verify -target aarch64-linux-gnu -O2 %s

void use(double);
int printf(const char *, ...);
double fabs(double), sqrt(double);
float fabsf(float);

void stalls(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'t' stops changing at 16777216, where a step of 1 is lost in rounding}}
  for (float t = 0; t <= 16777216.0f; t++) use(t);
}

void stepTooSmall(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'x' stays at 100000000, where a step of 1 is lost in rounding}}
  for (float x = 1e8f; x < 1.1e8f; x += 1) printf("%f\n", x);
}

void stepsOver(double *out) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'x' steps from 0.9999999999999999 to 1.0999999999999999, and is never exactly 1}}
  for (double x = 0; x != 1.0; x += 0.1) *out++ = x;
}

void stepsOverFarAway(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{and is never exactly 100000}}
  for (double x = 0; x != 100000; x += 0.001) use(x);
}

void countsDown(void) {
  float left = 1;
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{and is never exactly 0}}
  do left -= 0.1f; while (left);
}

void wrongWay(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'x' falls by 0.1 each time, and no value that it takes ends the loop}}
  for (double x = 0; x < 1; x -= 0.1) use(x);
}

void neverZero(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'gain' stops changing at 6e-45, where rounding gives the same number back}}
  for (float gain = 1; gain > 0; gain *= 0.9f) use(gain);
}

float asksTooMuch(void) {
  float x = 1;
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'x' stops changing at 1.4142135, where the test sees 1.1920929e-7; its type is too coarse to get below 1e-10}}
  while (fabsf(x * x - 2) > 1e-10f) x = (x + 2 / x) / 2;
  return x;
}

float bisects(void) {
  float low = 1, high = 2;
  // expected-warning@+1 {{[ant-diverges]}}
  while (high - low > 1e-9) {
    float middle = (low + high) / 2;
    if (middle * middle > 2) high = middle; else low = middle;
  }
  return low;
}

float root(float a) {
  if (a <= 0)
    return 0;
  float x = a;
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{it runs forever when a = 2.0f}}
  while (fabsf(x * x - a) > 1e-9f) x = (x + a / x) / 2;
  return x;
}

void zeroStep(double end, double step) {
  // expected-warning@+3 {{[ant-may-diverge]}}
  // expected-note@+2 {{it runs forever when end = 1.0, step = 0.0}}
  // expected-note@+1 {{'x' stays at 0, since its step is 0}}
  for (double x = 0; x < end; x += step) use(x);
}

void slices(int n) {
  if (n < 1)
    return;
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{it runs forever when n = 10}}
  for (double x = 0, h = 1.0 / n; x != 1; x += h) use(x);
}

double normalizes(double x) {
  x = fabs(x);
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{it runs forever when x = 0.0}}
  while (x < 1) x *= 10;
  return x;
}

void becomesNaN(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'x' becomes NaN}}
  for (double x = 0.5; !(x > 2); x = sqrt(x - 1)) use(x);
}

struct clock { double now; };
void field(struct clock *c) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{'c->now' steps from}}
  for (c->now = 0; c->now != 3; c->now += 0.3) {}
}

static void walk(double end) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{end = 0.3}}
  for (double x = 0; x != end; x += 0.1) use(x);
}
void walks(void) { walk(0.2); walk(0.3); }

void grows(int n) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{'size' stays at 1, since an integer drops the fraction of its next value}}
  for (int size = 1; size < n; size *= 1.5) use(size);
}
