// The library's streams and containers, before the loop or in it, hide no hang.

// RUN: %verify -std=c++17 %s

#include <iostream>
#include <vector>

void table() {
  std::cout << "tenths" << std::endl;
  // expected-warning@+1 {{[ant-diverges]}}
  for (double x = 0; x != 1; x += 0.1)
    std::cout << x << '\n';
}

std::vector<double> tenths() {
  std::vector<double> All;
  // expected-warning@+1 {{[ant-diverges]}}
  for (double x = 0; x != 1; x += 0.1)
    All.push_back(x);
  return All;
}

void neverAsked() {
  std::cout << "tenths" << std::endl;
  if (std::cout.width() * 0 != 0)
    for (double x = 0; x != 1; x += 0.1)
      std::cout << x;
}
