// A block is one only if clang-tidy takes it for one.
// RUN: %verify %s
// RUN: not %clang-tidy -load %tidy-plugin -checks='-*,ant-*' %s -- 2>&1 \
// RUN:   | grep ': loop never' | count 3

// NOLINTBEGIN(misc-x, ant-diverges)
void spaced(int n) { while (n) {} }
// NOLINTEND( misc-x,ant-diverges )

// NOLINTBEGIN(ant-diverges)
// NOLINTBEGIN(misc-x)
// NOLINTEND(misc-x)
void nested(int n) { while (n) {} }
// NOLINTEND(misc-y)
void stillInside(int n) { while (n) {} }
// NOLINTEND(ant-diverges)
void after(int n) { while (n) {} } // expected-warning {{[ant-diverges]}}

// NOLINTBEGIN(ant-diverges)
void bareEnd(int n) { while (n) {} } // expected-warning {{[ant-diverges]}}
// NOLINTEND

// NOLINTBEGIN(misc-x, ant-diverges)
void reordered(int n) { while (n) {} } // expected-warning {{[ant-diverges]}}
// NOLINTEND(ant-diverges, misc-x)
