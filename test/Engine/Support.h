//===- Support.h - What the engine's tests share ----------------*- C++ -*-===//

#ifndef ANT_TEST_ENGINE_SUPPORT_H
#define ANT_TEST_ENGINE_SUPPORT_H

#include "ant/Engine/Engine.h"

#include <gmpxx.h>

namespace ant::test {

/// Reads the variables `x y`, the guards `x > 0, 1/2*y <= x + 1`, and the
/// sequential assignments `x = x + y; y, x = x, y`. Tokens stand apart.
AffineLoop parseLoop(const std::string &Variables, const std::string &Guards,
                     const std::string &Body, Domain Over = Domain::Int);

/// The witness, or nothing if there is none or it is irrational.
std::optional<RationalVector> rationalWitness(Engine &E);

/// Plain iteration on GMP's integers, which shares no code with the engine.
class Interpreter {
public:
  Interpreter(const AffineLoop &Loop, const RationalVector &Start);

  /// The first step from \p From to below \p To at which the guard fails.
  std::optional<size_t> firstFailure(size_t From, size_t To);

private:
  using Row = std::vector<mpz_class>;
  bool guardHolds() const;

  std::vector<Row> Update;
  std::vector<std::pair<Row, bool>> Guards;
  Row State;
  bool Natural;
  /// Whether the guard held at each step so far.
  std::vector<bool> History;
};

/// Z3's opinion of whether \p Assertion can hold after \p Script.
bool isSatisfiable(const std::string &Script, const std::string &Assertion);

} // namespace ant::test

#endif // ANT_TEST_ENGINE_SUPPORT_H
