// A witness gives a vector a whole number of elements.
// RUN: %verify -fplugin-arg-ant-level=pedantic %s
// RUN: %verify -fplugin-arg-ant-level=pedantic -fplugin-arg-ant-remarks \
// RUN:   -Xclang -verify-ignore-unexpected=remark %s

#include <vector>

void restarts(std::vector<int> &v) {
  // expected-note@+1 {{forever when v.size() = 2}}
  for (auto it = v.begin(); it != v.end(); ++it) it = v.begin(); // expected-warning {{[ant-may-diverge]}}
}

void stays(std::vector<double> &v) {
  // expected-note@+1 {{forever when v.size() = 1}}
  for (auto it = v.begin(); it != v.end();) {} // expected-warning {{[ant-diverges]}}
}

struct Triple { int a, b, c; };
void staysOnTriples(std::vector<Triple> &v) {
  // expected-note@+1 {{forever when v.size() = 1}}
  for (auto it = v.begin(); it != v.end();) {} // expected-warning {{[ant-diverges]}}
}

void partOfElement(std::vector<int> &v) {
  while (!v.empty() && v.size() == 0) {}
}

void partOfTriple(std::vector<Triple> &v) {
  while (v.begin() != v.end() && v.size() < 1) {}
}

void byPointer(std::vector<long> &v) {
  for (long *p = v.data(); p != v.data() + v.size(); ++p) {}
}

void backwards(std::vector<int> &v) {
  for (auto it = v.end(); it != v.begin(); --it) {}
}

struct Holder { int tag; std::vector<short> items; };
void inMember(Holder &h) {
  while (!h.items.empty() && h.items.begin() + 1 > h.items.end()) {}
}

void nested(std::vector<std::vector<int>> &v) {
  if (!v.empty())
    while (!v[0].empty() && v[0].begin() + 1 > v[0].end()) {}
}
