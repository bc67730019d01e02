// Each mistake gets a message that names it.

// RUN: not %clang -fplugin=%plugin -fplugin-arg-ant-levle=likely -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=ARGUMENT
// ARGUMENT: error: unknown argument '-fplugin-arg-ant-levle=likely'; ANT takes assume=ASSUMPTIONS, effort=EFFORT, entry=FUNCTIONS, level=LEVEL, remarks, report=PATH

// RUN: not %clang -fplugin=%plugin -fplugin-arg-ant-level=loud -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=LEVEL
// LEVEL: error: unknown level in '-fplugin-arg-ant-level=loud'; use certain, likely, pedantic or unproved

// RUN: not %clang -fplugin=%plugin -fplugin-arg-ant-report -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=NO-PATH
// NO-PATH: error: '-fplugin-arg-ant-report' needs a path

// RUN: not %clang -fplugin=%plugin -fplugin-arg-ant-report=%s/r.json -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=UNWRITABLE
// UNWRITABLE: error: ANT: {{.*}}messages.c/r.json

// RUN: rm -f %t.json
// RUN: not %clang -fplugin=%plugin -fplugin-arg-ant-report=%t.json -DBROKEN -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --check-prefix=BROKEN --implicit-check-not=warning:
// RUN: test ! -e %t.json
// BROKEN: error: use of undeclared identifier 'missing'
// BROKEN: remark: ANT: no loop was analysed, since the file does not compile

// The build goes on when a part of ANT is missing.
// RUN: rm -rf %t.lib && mkdir %t.lib && cp %plugin %t.lib
// RUN: %clang -fplugin=%t.lib/libANT.so -Werror -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=NO-FRONT-END
// NO-FRONT-END: warning: ANT checks no loops: {{.*}}libANTClang.so
// RUN: cp %build/lib/libANTClang.so %t.lib
// RUN: %clang -fplugin=%t.lib/libANT.so -Werror -fsyntax-only %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=NO-CORE
// NO-CORE: remark: ANT did not analyse all loops: {{.*}}libANTCore.so

void walk(int n, int step) {
  for (int i = 0; i < n; i += step) {
#ifdef BROKEN
    missing;
#endif
  }
}
