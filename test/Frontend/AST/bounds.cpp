// The bounds of loops that are counted on their face.
// RUN: %clang -fplugin=%plugin -fplugin-arg-ant-remarks -fplugin-arg-ant-report=%t.json \
// RUN:   -fsyntax-only -fno-caret-diagnostics %s 2>&1 | grep remark: | FileCheck %s
// RUN: FileCheck %s --check-prefix=JSON < %t.json

#include <vector>
void use(long);
struct List { int size, *items; };

// JSON: "bound":"10","max_iterations":"10"
// CHECK: ; at most 10 iterations
void fixed() { for (int i = 0; i < 10; i++) use(i); }
// JSON-NEXT: "bound":"hi >= lo ? (hi - lo) / 2 + 1 : 0","max_iterations":"2147483648"
// CHECK-NEXT: ; at most 'hi >= lo ? (hi - lo) / 2 + 1 : 0' iterations{{$}}
void range(int lo, int hi) { for (int i = lo; i <= hi; i += 2) use(i); }
// CHECK-NEXT: ; at most 'n > 1 ? n : 1' iterations{{$}}
void last(int n) { int i = 0; use(n); do use(i); while (++i < n); }
// CHECK-NEXT: ; at most 'n' iterations, and never more than 255{{$}}
void down(unsigned char n) { while (n--) use(n); }
// CHECK-NEXT: ; at most 256 iterations
void wraps(unsigned char n) { do use(n); while (--n); }
// CHECK-NEXT: ; at most 4294967296 iterations
void beyond(unsigned n) { unsigned i = 0; do use(i); while (i++ < n); }
// CHECK-NEXT: ; at most '(unsigned int)n' iterations{{$}}
void converted(int n) { for (unsigned i = 0; i < n; i++) use(i); }
// CHECK-NEXT: ; at most 'end > p ? end - p : 0' iterations{{$}}
void walk(int *p, int *end) { for (; p < end; p++) use(*p); }
// Only the step that each iteration takes counts.
// CHECK-NEXT: ; at most 12 iterations
void skips(int n) { for (int i = 0; i < 12; i++) if (n) i += 5; }
// CHECK-NEXT: ; at most 'i < 9 ? 9 - i : 0' iterations{{$}}
void labelled(int n) { int i = -50; if (n) goto late; i = 0; late: use(i); while (i < 9) i++; }

// A callee or a store may raise a limit in memory.
// CHECK-NEXT: ; at most 'l->size > 0 ? l->size : 0' iterations{{$}}
int reads(List *l) { int sum = 0; for (int i = 0; i < l->size; i++) sum += l->items[i]; return sum; }
// CHECK-NEXT: ; at most 2147483647 iterations
void calls(List *l) { for (int i = 0; i < l->size; i++) use(i); }
// CHECK-NEXT: ; at most 2147483647 iterations
void stores(List *l, int *out) { for (int i = 0; i < l->size; i++) out[i] = 99; }

// CHECK-NEXT: ; at most 7 iterations
template <int N> void each(int (&all)[N]) { for (int one : all) use(one); }
void instances(int (&a)[3], int (&b)[7], int (&c)[5]) { each(a), each(b), each(c); }
// CHECK-NEXT: ; at most 'all.size()' iterations{{$}}
void every(const std::vector<int> &all) { for (int one : all) use(one); }
