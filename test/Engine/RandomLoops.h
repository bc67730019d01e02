//===- RandomLoops.h - Seeded loops for tests and benchmarks ----*- C++ -*-===//

#ifndef ANT_TEST_ENGINE_RANDOMLOOPS_H
#define ANT_TEST_ENGINE_RANDOMLOOPS_H

#include "ant/Algebra/Matrix.h"
#include "ant/Engine/AffineLoop.h"

#include <random>

namespace ant::test {

class RandomLoops {
public:
  enum class Shape : uint8_t {
    /// Entries from −5 to 5, so that the eigenvalues are irrational.
    Dense,
    /// Two entries a row on average, from −2 to 2.
    Sparse,
    /// Similar to a triangular matrix with entries from −9 to 9.
    Triangularizable,
    /// Similar to a block triangular matrix whose eigenvalues are hard cases.
    ChosenSpectrum,
  };

  explicit RandomLoops(uint64_t Seed) : Bits(Seed) {}

  /// Unlike the standard distributions, this is the same in every library.
  int64_t between(int64_t Low, int64_t High) {
    return Low + static_cast<int64_t>(Bits() % (High - Low + 1));
  }
  bool oneIn(int64_t Count) { return between(1, Count) == 1; }

  AffineLoop loop(Shape Kind, size_t Variables, size_t Guards);
  /// The same loop in another basis of the integers.
  AffineLoop changeBasis(AffineLoop Loop, size_t Shears);

private:
  void fillBlocks(AffineLoop &Loop);

  std::mt19937_64 Bits;
};

} // namespace ant::test

#endif // ANT_TEST_ENGINE_RANDOMLOOPS_H
