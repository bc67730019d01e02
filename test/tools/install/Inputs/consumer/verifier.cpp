#include <ant/Engine/Engine.h>

#include <iostream>

int main() {
  // while (x > 0) x += y;
  ant::AffineLoop Loop = ant::AffineLoop::identity(2);
  Loop.Guards.push_back({{1, 0}, 0});
  Loop.append({{0, {1, 1}, 0}});
  ant::Engine Engine(Loop);
  std::cout << ant::verdictName(Engine.decide().Outcome) << '\n'
            << Engine.fate({5, -2}).Step->str() << '\n';
}
