// What the versions of LLVM say in different ways has the same verdict in all.
//
// RUN: %clang -fplugin=%plugin -fsyntax-only -fplugin-arg-ant-remarks %s \
// RUN:   %if llvm-19 %{ -fwrapv %} %else %{ -fwrapv-pointer %} 2>&1 | FileCheck %s

#include <errno.h>
#include <math.h>

// LLVM knows this function, and ANT's table does not.
void untilOutOfRange(double x) {
  errno = 0;
  // CHECK: :[[@LINE+1]]:3: remark: loop verdict: unknown (its exit depends on memory that 'atanh'
  while (errno == 0)
    (void)atanh(x);
}

void pastTheLastAddress(char *p, char *last) {
  // CHECK: :[[@LINE+1]]:3: remark: loop verdict: unknown
  for (; p <= last; p++) {
  }
}
