// RUN: %verify=certain -fplugin-arg-ant-level=certain %s
// RUN: %verify=certain,likely %s
// RUN: %verify=certain,likely -fplugin-arg-ant-level=likely %s
// RUN: %verify=certain,likely,pedantic -fplugin-arg-ant-level=pedantic %s
// RUN: %verify=certain,likely,pedantic,unproved -fplugin-arg-ant-level=unproved %s

// A report changes no warning.
// RUN: %verify=certain,likely -fplugin-arg-ant-report=%t.json %s

// RUN: %clang -fplugin=%plugin -w -Werror -fsyntax-only %s 2>&1 | count 0
// RUN: rm -f %t.o; not %clang -fplugin=%plugin -Werror -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: test ! -e %t.o
// CHECK: error: loop never terminates once it is entered [ant-diverges]
// CHECK: error: loop may never terminate [ant-may-diverge]

// RUN: %clang -fplugin=%plugin -Werror -fplugin-arg-ant-no-error -fsyntax-only %s 2>&1 \
// RUN:   | grep warning: | count 4
// RUN: %clang -fplugin=%plugin -Wno-everything -Werror -fsyntax-only %s 2>&1 | count 0
// RUN: rm -f %t.json
// RUN: %clang -fplugin=%plugin -Wno-everything -Werror -fplugin-arg-ant-report=%t.json \
// RUN:   -fsyntax-only %s 2>&1 | count 0
// RUN: count 9 < %t.json

// An error that -Werror makes of another warning does not stop the analysis.
// RUN: not %clang -fplugin=%plugin -Werror=missing-prototypes -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=OTHER
// OTHER: error: no previous prototype
// OTHER: warning: loop may never terminate

// RUN: rm -f %t.json; %clang -fplugin=%plugin -w -fplugin-arg-ant-report=%t.json -fsyntax-only %s
// RUN: count 9 < %t.json

void work(void);

void countDown(unsigned n) {
  for (unsigned i = n; i >= 0; i--) // certain-warning {{[ant-diverges]}}
    work();
}

void stride(int n, int step) {
  for (int i = 0; i < n; i += step) // likely-warning {{[ant-may-diverge]}}
    work();
}

int grow(int n) {
  int size = 1;
  while (size < n) // likely-warning {{[ant-overflow]}}
    size *= 2;
  return size;
}

int growByShift(int n) {
  int size = 1;
  while (size < n) // likely-warning {{[ant-may-diverge]}}
    size <<= 1;
  return size;
}

void repeat(int n) {
  while (n--) // pedantic-warning {{[ant-contract]}}
    work();
}

void poll(volatile int *ready) {
  while (!*ready) // unproved-warning {{[ant-unproved]}}
    work();
}

void serve(void) {
  for (;;) // unproved-warning {{[ant-unproved]}}
    work();
}

void serveToo(void) {
  while (1) // unproved-warning {{[ant-unproved]}}
    work();
}

void counted(int n) {
  for (int i = 0; i < n; i++)
    work();
}
