// At -O0 the members of std::string are only declared. Those that check a
// position may still throw, so no witness passes them. With its assertions,
// which version 15 turns on at -O0, libstdc++ would define them.
// RUN: %clangxx -D_GLIBCXX_NO_ASSERTIONS -S -emit-llvm -g %s -o - \
// RUN:   | %opt -load-pass-plugin=%plugin -passes=ant-termination \
// RUN:     -pass-remarks-analysis=ant-termination -disable-output 2>&1 \
// RUN:   | FileCheck %s

#include <string>

void at(const std::string &s, int n) {
  // CHECK: members.cpp:[[@LINE+1]]:3: loop verdict: unknown; reason: it may be left from inside a call
  for (int i = 0; i < n;) (void)s.at(s.size());
}

void part(const std::string &s, int n) {
  // CHECK: members.cpp:[[@LINE+1]]:3: loop verdict: unknown; reason: it may be left from inside a call
  for (int i = 0; i < n;) (void)s.substr(s.size() + 1);
}

void clears(std::string &s, int n) {
  // CHECK: members.cpp:[[@LINE+1]]:3: loop verdict: diverges
  for (int i = 0; i < n;) s.clear();
}
