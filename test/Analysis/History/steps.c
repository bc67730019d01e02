// A history names the public calls, the store, and the calls down to the loop.
// RUN: %clang -fplugin=%plugin -fsyntax-only -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s

// clang-format off
#include <stdlib.h>

struct ruler { int gap; };
// CHECK: warning: loop may never terminate
// CHECK: :[[@LINE+1]]:1: note: 'ruler_new' is called
struct ruler *ruler_new(void) {
  struct ruler *made = malloc(sizeof *made);
  if (made) made->gap = 1;
  return made;
}
// CHECK-NEXT: :[[@LINE+2]]:1: note: then 'ruler_set' is called with gap = 0
// CHECK-NEXT: :[[@LINE+1]]:{{[0-9]+}}: note: 'ruler_set' stores 0 in 'gap'
void ruler_set(struct ruler *ruler, unsigned char gap) { ruler->gap = gap; }
static void mark(const struct ruler *ruler) {
  for (int at = 0; at < 100; at += ruler->gap) {}
}
// CHECK-NEXT: :[[@LINE+2]]:1: note: then 'ruler_draw' is called
// CHECK-NEXT: :[[@LINE+1]]:{{[0-9]+}}: note: 'ruler_draw' calls 'mark'
void ruler_draw(const struct ruler *ruler) { mark(ruler); }
