// Recursion over numbers and memory, each proof beside the nearest hang. Those
// that are `unknown` are traps for a proof or for a witness.

// RUN: %verify %s
// RUN: rm -f %t && %verify -fplugin-arg-ant-report=%t %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t

#include <stdlib.h>
#include <string.h>
int g(int);
void out(int);

int fact(int n) { // ends: always
  return n <= 1 ? 1 : n * fact(n - 1);
}

int fib(int n) { // ends: always
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int fibbad(int n) { // ends: never
  return n == 0 || n == 1 ? n : fibbad(n - 1) + fibbad(n - 2);
}

unsigned gcd(unsigned a, unsigned b) { // ends: always
  return b ? gcd(b, a % b) : a;
}

// expected-warning@+1 {{[ant-may-diverge]}}
int gcdsub(int a, int b) { // ends: never
  return a == b ? a : a > b ? gcdsub(a - b, b) : gcdsub(a, b - a);
}

unsigned ack(unsigned m, unsigned n) { // ends: always
  return !m ? n + 1 : !n ? ack(m - 1, 1) : ack(m - 1, ack(m, n - 1));
}

static int ack2(int m, int n) { // ends: always
  return !m ? n + 1 : !n ? ack2(m - 1, 1) : ack2(m - 1, ack2(m, n - 1));
}

int useack(int m, int n) {
  return m >= 0 && n >= 0 ? ack2(m, n) : 0;
}

int mc(int n) { // ends: always
  return n > 100 ? n - 10 : mc(mc(n + 11));
}

// expected-warning@+1 {{[ant-may-diverge]}}
int mcbad(int n) { // ends: never
  return n > 100 ? n - 10 : mcbad(mcbad(n + 10));
}

int odd(unsigned);

int even(unsigned n) { // ends: always
  return n ? odd(n - 1) : 1;
}

int odd(unsigned n) { // ends: always
  return n ? even(n - 1) : 0;
}

static int sodd(int);

static int seven(int n) { // ends: always
  return n ? sodd(n - 1) : 1;
}

static int sodd(int n) { // ends: always
  return n ? seven(n - 1) : 0;
}

int useven(int n) {
  return n >= 0 && seven(n);
}

void merge(int *, int, int, int);

void msort(int *a, int lo, int hi) { // ends: always
  if (hi - lo < 2)
    return;
  int m = lo + (hi - lo) / 2;
  msort(a, lo, m);
  msort(a, m, hi);
  merge(a, lo, m, hi);
}

// expected-warning@+1 {{[ant-may-diverge]}}
void msortbad(int *a, int lo, int hi) { // ends: never
  if (lo >= hi)
    return;
  int m = (lo + hi) / 2;
  msortbad(a, lo, m);
  msortbad(a, m, hi);
  merge(a, lo, m, hi);
}

void qs(int *a, int lo, int hi) { // ends: always
  if (lo >= hi)
    return;
  int p = a[hi], i = lo;
  for (int j = lo; j < hi; j++)
    if (a[j] < p) {
      int t = a[i];
      a[i] = a[j];
      a[j] = t;
      i++;
    }
  qs(a, lo, i - 1);
  qs(a, i + 1, hi);
}

int bs(const int *a, int lo, int hi, int k) { // ends: always
  if (lo > hi)
    return -1;
  int m = lo + (hi - lo) / 2;
  return a[m] == k ? m : a[m] < k ? bs(a, m + 1, hi, k) : bs(a, lo, m - 1, k);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int bsbad(const int *a, int lo, int hi, int k) { // ends: never
  if (lo > hi)
    return -1;
  int m = lo + (hi - lo) / 2;
  return a[m] == k ? m : a[m] < k ? bsbad(a, m, hi, k) : bsbad(a, lo, m - 1, k);
}

struct t {
  struct t *l, *r;
  int v;
};

// expected-warning@+1 {{[ant-may-diverge]}}
int sizebad(struct t *p) { // ends: never
  return p ? 1 + sizebad(p->l) + sizebad(p) : 0;
}

int len(const char *s) { // ends: always
  return *s ? 1 + len(s + 1) : 0;
}

// expected-warning@+1 {{[ant-may-diverge]}}
int lenbad(const char *s) { // ends: never
  return *s ? 1 + lenbad(s++) : 0;
}

void perm(int *a, int k, int n) { // ends: always
  if (k >= n)
    return;
  for (int i = k; i < n; i++) {
    out(a[i]);
    perm(a, k + 1, n);
  }
}

// expected-warning@+1 {{[ant-may-diverge]}}
void permbad(int *a, int k, int n) { // ends: never
  if (k >= n)
    return;
  for (int i = k; i < n; i++) {
    out(a[i]);
    permbad(a, i, n);
  }
}

// expected-warning@+1 {{[ant-diverges]}}
void self(int n) { // ends: never
  out(n);
  self(n + 1);
}

int same(int *p) { // ends: unknown
  int x = 0;
  if (p && p != &x)
    return 0;
  return same(&x);
}

int other(int *p) { // ends: unknown
  int x = 0;
  if (p == &x)
    return 0;
  return other(&x);
}

int frames(int *p) { // ends: always
  int x = *p - 1;
  if (*p <= 0)
    return 0;
  return frames(&x);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int frames2(int *p) { // ends: never
  int x = 0;
  out(x);
  int r = *p;
  x = 1;
  if (!r)
    return 0;
  return frames2(&x);
}

struct big {
  long a, b, c, d;
};

long byval(struct big b) { // ends: always
  if (b.a <= 0)
    return 0;
  b.a--;
  return byval(b);
}

// expected-warning@+1 {{[ant-may-diverge]}}
long byvalbad(struct big b) { // ends: never
  if (b.a <= 0)
    return 0;
  b.b--;
  return byvalbad(b);
}

struct sm {
  int lo, hi;
};

int depth;

void glob(void) { // ends: always
  if (depth > 9)
    return;
  depth++;
  glob();
  depth--;
}

int d2;

// expected-warning@+1 {{[ant-may-diverge]}}
void glob2(void) { // ends: never
  if (d2 > 9)
    return;
  d2++;
  d2--;
  glob2();
}

void retry(int fd) { // ends: never
  if (g(fd) < 0)
    retry(fd);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int grow(int k, int n) { // ends: never
  if (k)
    return n + 1;
  return grow(0, grow(1, n));
}

// expected-warning@+1 {{[ant-may-diverge]}}
void affine(long x, long y) { // ends: never
  if (x > y && y > 0)
    affine(3 * x, 2 * y);
}

double pw(double x, int n) { // ends: always
  return n == 0 ? 1 : n < 0 ? 1 / pw(x, -n) : x * pw(x, n - 1);
}

void digits(int n) { // ends: always
  if (n < 0) {
    out('-');
    digits(-n);
    return;
  }
  if (n > 9)
    digits(n / 10);
  out(n % 10);
}

int collatz(unsigned n) { // ends: unknown
  return n <= 1 ? 0 : 1 + collatz(n % 2 ? 3 * n + 1 : n / 2);
}

void hanoi(int n, int a, int b, int c) { // ends: always
  if (n <= 0)
    return;
  hanoi(n - 1, a, c, b);
  out(n);
  hanoi(n - 1, c, b, a);
}

// expected-warning@+1 {{[ant-may-diverge]}}
void flood(char (*m)[8], int x, int y) { // ends: never
  if (x < 0 || y < 0 || x > 7 || y > 7 || m[x][y])
    return;
  flood(m, x + 1, y);
  flood(m, x - 1, y);
  m[x][y] = 1;
}

void floodok(char (*m)[8], int x, int y) { // ends: unknown
  if (x < 0 || y < 0 || x > 7 || y > 7 || m[x][y])
    return;
  m[x][y] = 1;
  floodok(m, x + 1, y);
  floodok(m, x - 1, y);
}

int find(int *up, int x) { // ends: acyclic
  return up[x] == x ? x : (up[x] = find(up, up[x]));
}

static int ping(int n);
static int (*const tab[])(int) = {ping, g};

// expected-warning@+1 {{[ant-may-diverge]}}
static int ping(int n) { // ends: never
  return n > 0 ? ping(n - 1) : tab[0](5);
}

int useping(int n) {
  return ping(n);
}

int cb(int n, int (*f)(int)) { // ends: always
  return n > 0 ? cb(f(n) ? n - 1 : n - 2, f) : 0;
}

void rev(char *a, char *b) { // ends: never
  if (a == b)
    return;
  out(*a);
  rev(a + 1, b);
}

// expected-warning@+1 {{[ant-may-diverge]}}
static int sf(int n) { // ends: never
  return n == 0 ? 1 : n * sf(n - 1);
}

int usesf(int k) {
  return sf(k - 1);
}

static int sg(int n) { // ends: always
  return n == 0 ? 1 : n * sg(n - 1);
}

int usesg(void) {
  return sg(5);
}

static int one(int i) { // ends: always
  return i <= 0 ? 0 : one(one(one(i - 2) - 1)) + 1;
}

int viaone(int j) { // ends: always
  return j <= 0 ? 0 : viaone(one(j - 1)) - 1;
}

// expected-warning@+1 {{[ant-may-diverge]}}
int viaonebad(int j) { // ends: never
  return j <= 0 ? 0 : viaonebad(one(j)) - 1;
}

// expected-warning@+1 {{[ant-diverges]}}
int nobase(struct t *p) { // ends: never
  return 1 + nobase(p->l);
}

int after(struct t *p) { // ends: unknown
  if (!p)
    return 0;
  after(p->l);
  if (p->r)
    p->r->r = p;
  return after(p->r);
}

int level;

void resets(int n) { // ends: unknown
  if (level > 3)
    return;
  level++;
  if (n) {
    resets(0);
    level = 0;
    resets(1);
  }
}

struct ctx {
  int (*f)(struct ctx *, int);
};

int back(struct ctx *c, int n) { // ends: unknown
  return n > 0 ? back(c, n - 1) : c->f(c, 5);
}

void later(void (*)(int));

void hands(int n) { // ends: unknown
  if (n > 0)
    hands(n - 1);
  else
    later(hands);
}

int stale(int *p, int n) { // ends: unknown
  int x = n;
  if (p && *p == x)
    return 0;
  return stale(&x, n ^ 1);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int parent(int *p) { // ends: never
  int x = 5;
  if (*p > 9)
    return 0;
  ++*p;
  return parent(&x);
}

static int tw(int n);

// expected-warning@+1 {{[ant-may-diverge]}}
static int tv(int n) { // ends: never
  return n == 0 ? 0 : tw(n - 1);
}

// expected-warning@+1 {{[ant-may-diverge]}}
static int tw(int n) { // ends: never
  return n == 7 ? tv(-1) : tv(n);
}

int usetw(int n) {
  return n >= 0 ? tv(n) : 0;
}

static int twice(int n) { // ends: unknown
  return n == 0 ? 0 : twice(n - 2);
}

int usetwice(void) {
  return twice(4) + twice(g(0) & 1 ? twice(2) + 1 : 0);
}

int ex1(int n);

// expected-warning@+1 {{[ant-may-diverge]}}
int ex2(int n) { // ends: never
  if (n < 0)
    ex2(n);
  return ex1(n);
}

int ex1(int n) { // ends: always
  return n > 0 ? ex2(n - 1) : 0;
}

#include <stdarg.h>

int va(int n, ...) { // ends: unknown
  va_list ap;
  va_start(ap, n);
  int k = va_arg(ap, int);
  va_end(ap);
  return k ? va(n, 0) : 0;
}

#include <setjmp.h>
jmp_buf env;

int sj(int n) { // ends: unknown
  if (setjmp(env))
    return 0;
  return n ? sj(n - 1) : 0;
}

int vla(int n) { // ends: always
  int a[n + 1];
  a[0] = g(n);
  return n > 0 ? vla(n - 1) + a[0] : 0;
}

// expected-warning@+1 {{[ant-may-diverge]}}
int fl(double x) { // ends: never
  return x == 0 ? 0 : fl(x - 0.1);
}

void quit(int n) { // ends: always
  if (n > 3)
    exit(1);
  quit(n + 1);
}
