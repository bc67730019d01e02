// The analysis is not even loaded for loops that the AST settles.
// RUN: env LD_DEBUG=files %clang -fplugin=%plugin -fplugin-arg-ant-remarks -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=LIGHT --implicit-check-not=libANTCore
// LIGHT: libANTClang.so
// LIGHT: remark: loop verdict: terminates

// RUN: env LD_DEBUG=files %clang -fplugin=%plugin -DOPEN -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=HEAVY
// HEAVY: libANTCore.so

// RUN: %clang -fplugin=%plugin -fplugin-arg-ant-stats -DOPEN -c %s -o %t.o \
// RUN:   -ftime-trace=%t.json -ftime-trace-granularity=0 2>&1 | FileCheck %s --check-prefix=STATS
// STATS: ANT: {{.*}}loading.c: loops: 3, without IR: 1; functions screened: 2, analysed: 1, reused: 0
// RUN: FileCheck %s --check-prefix=TRACE < %t.json
// TRACE-DAG: "name":"ANT find loops"
// TRACE-DAG: "name":"ANT load analysis"
// TRACE-DAG: "name":"ANT generate IR"
// TRACE-DAG: "name":"ANT analyze"
// TRACE-DAG: "name":"ANT report"

// As a pass plugin it gives no warnings.
// RUN: %clang -fpass-plugin=%plugin -DOPEN -c %s -o %t.o 2>&1 | count 0

void clear(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = 0;
}

#ifdef OPEN
void halve(unsigned n) {
  while (n)
    n /= 2;
}

void stride(int n, int step) {
  for (int i = 0; i < n; i += step) {
  }
}
#endif
