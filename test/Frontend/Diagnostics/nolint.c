// RUN: %verify %s
// RUN: sed 's/$/\r/' %s > %t.c && %verify %t.c

// Clang compiles a file without comments then.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: grep -v QUIET_SPIN %s > saved.c
// RUN: %clang -fplugin=%plugin -fno-caret-diagnostics -c saved.c 2>&1 | grep warning: > plain
// RUN: %clang -fplugin=%plugin -fno-caret-diagnostics -c saved.c -save-temps \
// RUN:   -fplugin-arg-ant-report=report.json 2>&1 | grep warning: | diff - plain
// RUN: grep '"unit":".*/saved.c"' report.json

#define SPIN(n) while (n) {}
#define QUIET_SPIN(n) while (n) {} /* NOLINT */

void bare(int n) { while (n) {} } // NOLINT
void withReason(int n) { while (n) {} } // NOLINT: the caller checks n
void tagged(int n) { while (n) {} } // NOLINT(ant-diverges)
void listed(int n) { while (n) {} } // NOLINT(misc-x, ant-diverges)
void glob(int n) { while (n) {} } /* NOLINT(ant-*) */
// NOLINTNEXTLINE
void next(int n) { while (n) {} }
// NOLINTNEXTLINE(ant-diverges)
void nextTagged(int n) { while (n) {} }
// NOLINTBEGIN(ant-diverges)
void inside(int n) { while (n) {} }
// NOLINTEND(ant-diverges)
void atUse(int n) { SPIN(n) } // NOLINT
void atDefinition(int n) { QUIET_SPIN(n) }

// expected-warning@+1 {{[ant-diverges]}}
void otherTag(int n) { while (n) {} } // NOLINT(ant-contract)
// expected-warning@+1 {{[ant-diverges]}}
void noTag(int n) { while (n) {} } // NOLINT()
// expected-warning@+1 {{[ant-diverges]}}
void otherWord(int n) { while (n) {} } // NOLINTING
// expected-warning@+1 {{[ant-diverges]}}
void inString(int n) { (void)"// NOLINT"; while (n) {} }
// NOLINTNEXTLINE

void tooFar(int n) { while (n) {} } // expected-warning {{[ant-diverges]}}
