// In C a signed variable that is shifted left overflows, and an unsigned one
// wraps. Neither is taken for the other, whatever they are named.
// RUN: %verify %s
// RUN: %clang -fplugin=%plugin -fsyntax-only -fplugin-arg-ant-remarks \
// RUN:   -fno-caret-diagnostics %s 2>&1 | FileCheck %s

int limit;

void bothKinds(int n, unsigned m) {
  int size = 1;
  unsigned mask = 1;
  while (mask < m) // expected-warning {{[ant-may-diverge]}}
    mask <<= 1;
  while (size < n) // expected-warning {{[ant-overflow]}}
    size <<= 1;
}

void parameter(int size, int n) {
  if (size > 0)
    while (size < n) // expected-warning {{[ant-overflow]}}
      size <<= 1;
}

void global(int n) {
  for (limit = 1; limit < n;) // expected-warning {{[ant-overflow]}}
    limit = limit << 1;
}

void sameName(int x, unsigned m) {
  x <<= 1;
  // CHECK: shifts.c:[[#@LINE+1]]:3: warning: {{.*}} [ant-may-diverge]
  for (unsigned x = 1; x < m; x <<= 1) { // expected-warning {{[ant-may-diverge]}}
  }
}

void likeARenamedOne(int x, unsigned m) {
  x <<= 1;
  // CHECK: shifts.c:[[#@LINE+1]]:3: warning: {{.*}} [ant-may-diverge]
  for (unsigned x1 = 1; x1 < m; x1 <<= 1) { // expected-warning {{[ant-may-diverge]}}
  }
}
