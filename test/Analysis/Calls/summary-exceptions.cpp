// A summary speaks of the calls that return, and not of those that throw.

// RUN: %clangxx -fplugin=%plugin -fplugin-arg-ant-remarks -fsyntax-only %s \
// RUN:   2>&1 | FileCheck %s

#include <vector>

struct Input {
  int at, size;
};
struct Guard {
  ~Guard();
};

void advance(Input &in, int depth) {
  for (int i = 0; i < depth; i++)
    if (i == 9)
      throw 0;
  in.at++;
}

void unwinds(Input &in, int depth) {
  Guard guard;
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}terminates (
  while (in.at < in.size)
    advance(in, depth);
}

void catches(Input &in, int depth) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}unknown (
  for (int before = -1; before < in.size;) {
    try {
      advance(in, depth);
    } catch (...) {
    }
    before = in.at;
  }
}

// That memory runs out is no proof.
void fills(std::vector<int> &values, double scale) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}may-diverge
  while (scale > 1)
    values.push_back(1);
}
