// RUN: %clang -fplugin=%plugin -fplugin-arg-ant-remarks -fplugin-arg-ant-effort=deep \
// RUN:   -fsyntax-only -fno-caret-diagnostics %s 2>&1 | grep remark: | FileCheck %s

#include <stddef.h>
#include <stdint.h>
void use(int);
int get(void);

// CHECK: ; at most 'x != 0 ? 32 - __builtin_clz(x) : 0' iterations, and never more than 32{{$}}
void halve(unsigned x) { while (x) x >>= 1; }
// CHECK-NEXT: ; at most 10 iterations
void digits(int n) { while (n) n /= 10; }
// CHECK-NEXT: ; at most 'n > 1 ? 32 - __builtin_clz(n - 1) : 0' iterations, and never more than 16{{$}}
void twice(unsigned short n) { for (int i = 1; i < n; i *= 2) use(i); }
// CHECK-NEXT: ; at most '__builtin_popcountll(x)' iterations, and never more than 64{{$}}
void ones(uint64_t x) { while (x) x &= x - 1; }
// CHECK-NEXT: ; at most 8 iterations
void nibbles(uint32_t x) { while (x) x <<= 4; }
// CHECK-NEXT: ; at most 'lo < hi ? 64 - __builtin_clzll(hi - lo) : 0' iterations, and never more than 64{{$}}
void search(uint64_t lo, uint64_t hi) {
  while (lo < hi) {
    uint64_t middle = lo + (hi - lo) / 2;
    if (get()) lo = middle + 1; else hi = middle;
  }
}
// CHECK-NEXT: ; at most 'strlen(s)' iterations{{$}}
int length(const char *s) { int n = 0; while (*s++) n++; return n; }
// CHECK-NEXT: ; at most 'x <= 0 ? 0 : {{.*}}' iterations{{$}}
void parabola(int x, int y) { while (x > 0) x += y--; }
// CHECK-NEXT: ; at most 'n > 0 ? (n - 1) / step + 1 : 0' iterations{{$}}
void stride(int n, int step) { if (step > 0) for (int i = 0; i < n; i += step) use(i); }
// CHECK-NEXT: ; at most 'm + n > 1 ? m + n - 1 : 0' iterations{{$}}
void merge(int n, int m) { for (int i = 0, j = 0; i < n && j < m;) get() ? i++ : j++; }
// CHECK-NEXT: ; at most 2 iterations
void rotate(int x, int y) { while (x > 0) { int t = x; x = y; y = -t; } }

// The iteration that breaks counts, and so does a wrap.
// CHECK-NEXT: ; at most 'n > 0 ? n + 1 : 1' iterations{{$}}
void middle(int n) { for (int i = 0;; i++) { use(i); if (i >= n) break; use(0); } }
// CHECK-NEXT: ; at most 'n > 1 ? n : 1' iterations{{$}}
void jump(int n) { again: use(n); if (--n > 0) goto again; }
// CHECK-NEXT: ; at most '(b - a) & 255' iterations, and never more than 255{{$}}
void ring(uint8_t a, uint8_t b) { for (uint8_t i = a; i != b; i++) use(i); }
// CHECK-NEXT: ; at most 1 iteration{{$}}
void once(int n) { while (n) { use(n); break; } }
// The test of an inner statement that never repeats is not the outer loop's.
// CHECK-NEXT: ; at most 11 iterations
// CHECK-NEXT: never more than 1{{$}}
void inner(void) { int i = 0; for (;;) { use(i); while (i < 10) { i++; goto next; } break; next:; } }

// CHECK-NEXT: ; at most 'n > 0 ? n : 0' iterations, and never more than 20{{$}}
// CHECK-NEXT: ; at most 'i > 0 ? i : 0' iterations, and never more than 19{{$}}
static void triangle(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) use(j); }
void callers(void) { triangle(10); triangle(20); }

// CHECK-NEXT: ; at most 'n > 1 ? n : 1' nested calls{{$}}
int factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }
// CHECK-NEXT: ; at most 'e > 0 ? 33 - __builtin_clz(e) : 1' nested calls, and never more than 33{{$}}
int power(int b, unsigned e) { return e ? power(b * b, e / 2) : 1; }

// Neither an overflow nor the end of an array is a bound.
// CHECK-NEXT: unless its counter overflows first ({{[^;]*}}){{$}}
void overflows(int n) { for (int i = 1; i < n; i *= 2) use(i); }
// CHECK-NEXT: the object that it scans){{$}}
int find(void) { extern int table[8]; int i = 0; while (table[i] != 5) i++; return i; }
