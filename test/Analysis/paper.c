// The paper's example may diverge in each host, and the witness never exits.

// RUN: %clang -fplugin=%plugin -fsyntax-only %s 2> %t.clang
// RUN: FileCheck %s --check-prefix=CLANG < %t.clang
// RUN: %python %S/Inputs/iterate.py < %t.clang
// CLANG: warning: loop may never terminate [ant-may-diverge]
// CLANG: note: it {{runs forever|never exits before signed overflow}} when x =

// RUN: %clang -g -S -emit-llvm %s -o %t.ll
// RUN: %opt -load-pass-plugin=%plugin -passes='print<ant-termination>' \
// RUN:   -disable-output %t.ll 2> %t.opt
// RUN: FileCheck %s --check-prefix=OPT < %t.opt
// RUN: %python %S/Inputs/iterate.py < %t.opt
// OPT: verdict: may-diverge

// A point of the ANT set that fails the guard is no witness.
// RUN: echo 'x = -9, y = 3, z = -2' | not %python %S/Inputs/iterate.py

void example(int x, int y, int z) {
  while (2 * x - y - 4 * z > 0) {
    int oldX = x, oldY = y;
    x = -20 * oldX - 9 * oldY + 75 * z;
    y = 7 * oldX + 8 * oldY - 21 * z;
    z = -7 * oldX - 3 * oldY + 26 * z;
  }
}
