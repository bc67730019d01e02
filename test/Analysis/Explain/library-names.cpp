// The standard library is spoken of by its public members.

// RUN: %verify -std=c++17 -D_GLIBCXX_NO_ASSERTIONS -fplugin-arg-ant-level=pedantic %s

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

void narrowIndex(const std::vector<int> &v) {
  // expected-warning@+4 {{may never terminate}}
  // expected-note@+3 {{when v.size() = 256}}
  // expected-note@+2 {{if and only if v.size() <= 255}}
  // expected-note@+1 {{'i' is 'unsigned char' and wraps from 255 to 0 before it reaches 'v.size()'}}
  for (unsigned char i = 0; i < v.size(); i++) {
  }
}

void allButLast(const std::vector<int> *v) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when v->size() = 0}}
  // expected-note@+1 {{'v->size() - 1' is negative, and wraps to a huge unsigned value that 'i' never passes}}
  for (std::size_t i = 0; i <= v->size() - 1; i++) {
  }
}

void neverPops(const std::vector<int> &stack) {
  // expected-warning@+3 {{never terminates}}
  // expected-note@+2 {{when stack.size() = 1}}
  // expected-note@+1 {{if and only if stack.empty()}}
  while (!stack.empty()) {
  }
}

void firstElement(const std::vector<int> &steps, int n) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when n = 1, steps[0] = 0}}
  // expected-note@+1 {{if and only if n <= 0 || steps[0] > 0}}
  for (int i = 0; i < n; i += steps[0]) {
  }
}

void narrowPosition(const std::string &s) {
  // expected-warning@+4 {{may never terminate}}
  // expected-note@+3 {{when s.size() = 256}}
  // expected-note@+2 {{if and only if s.size() <= 255}}
  // expected-note@+1 {{'i' is 'unsigned char' and wraps from 255 to 0 before it reaches 's.size()'}}
  for (unsigned char i = 0; i < s.size(); i++) {
  }
}

void neverTrims(std::string_view text) {
  // expected-warning@+3 {{never terminates}}
  // expected-note@+2 {{when text.size() = 1, text[0] = 32}}
  // expected-note@+1 {{if and only if text[0] != 32 || text.empty()}}
  while (!text.empty() && text.front() == ' ') {
  }
}

void fromArray(const std::array<int, 4> &steps) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when steps[2] = 0}}
  // expected-note@+1 {{if and only if steps[2] > 0}}
  for (int i = 0; i < 10; i += steps[2]) {
  }
}

void neverResets(std::optional<int> left) {
  // expected-warning@+3 {{never terminates}}
  // expected-note@+2 {{when left.has_value() = 1}}
  // expected-note@+1 {{if and only if !left.has_value()}}
  while (left) {
  }
}
