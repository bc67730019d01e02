// A loop that appends to its own bound has no proof from the range of a size.
// At this level a loop without a warning has one.
// RUN: %verify -fplugin-arg-ant-level=unproved %s
// RUN: %clangxx -S -emit-llvm -g %s -o - \
// RUN:   | %opt -load-pass-plugin=%plugin -passes=ant-termination \
// RUN:     -pass-remarks-analysis=ant-termination -disable-output 2>&1 \
// RUN:   | FileCheck %s

#include <string>
#include <vector>

void appends(std::vector<char> &v) {
  // CHECK: bound.cpp:[[@LINE+1]]:3: loop verdict: unknown; reason: it may add to the container
  for (size_t i = 0; i < v.size(); ++i) // expected-warning {{[ant-diverges]}}
    v.push_back(v[i]);
}

struct Queue {
  std::vector<int> work;
  void drain();
};
void Queue::drain() {
  for (size_t i = 0; work.size() > i; ++i) // expected-warning {{[ant-may-diverge]}}
    if (work[i] != 0)
      work.emplace_back(1);
}

void lengthens(std::string &s) {
  for (size_t i = 0; i < s.size(); ++i) // expected-warning {{[ant-diverges]}}
    s.push_back('x');
}

void copies(const std::vector<char> &from, std::vector<char> &to) {
  for (size_t i = 0; i < from.size(); ++i)
    to.push_back(from[i]);
}

void fills(std::vector<int> &v) {
  for (size_t i = 0; i < v.size(); ++i)
    v.at(i) = 0;
}

void shrinks(std::vector<int> &v) {
  for (size_t i = 0; i < v.size(); ++i)
    v.pop_back();
}
