//===- Sequence.h - The signs of a linear recurrence ------------*- C++ -*-===//
///
/// \file
/// A sequence s is known by the poles of Σ s(k)/tᵏ⁺¹. A pole θ with principal
/// part Σ cᵢ/(t − θ)ⁱ⁺¹ adds Σ cᵢ·C(k, i)·θᵏ⁻ⁱ to s(k). The pole at zero is
/// left out, so k must be at least its order.
///
/// Which poles exist, their orders, and the order of their moduli are exact.
/// The coefficients are balls. With ρ the largest positive pole, the *lead* is
/// the highest term of ρ, and the *waves* are the other terms of its size.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_SEQUENCE_H
#define ANT_LIB_ENGINE_SEQUENCE_H

#include "ant/Algebra/Spectrum.h"

namespace ant::engine {

class Sequence {
public:
  struct Pole {
    size_t Eigenvalue;
    /// With h = t − θ and e their length, the principal part is that of
    /// Top(h) / (Bottom(h)·hᵉ). Entries are in ℚ(θ); the first are not zero.
    PolynomialVector Top, Bottom;
  };
  enum class Tail : uint8_t {
    Zero,
    /// From some k on.
    Positive,
    /// Infinitely often.
    Negative,
    Unknown,
  };

  /// \p Poles are in the order of their eigenvalues in \p Spec. Unless it is
  /// \p Thorough, it does not study the angles of several waves.
  Sequence(Spectrum &Spec, std::vector<Pole> Poles, Budget &Work,
           bool Thorough = true);
  /// The poles of a sequence that starts with \p Samples and follows the
  /// annihilator, whose degree is the number of samples.
  static std::vector<Pole> polesOf(const Spectrum &Spec,
                                   const IntegerVector &Samples, Budget &Work);

  Tail tail() const { return Behaviour; }
  /// Whether isPositiveFrom() will hold for some k.
  bool settles() const { return Settles; }

  /// These are true only with a proof.
  bool isPositiveFrom(const Integer &First);
  /// 1 if s is positive from \p First to \p Last, −1 if it is negative at
  /// \p First and that is the last too, and 0 if that is in doubt.
  int signOn(const Integer &First, const Integer &Last);
  /// Doubles the precision.
  bool sharpen() { return approximate(2 * Precision); }

private:
  /// Σ Coefficients[j]·kʲ·Ratioᵏ, doubled for a complex pair; Ratio is θ/ρ.
  struct Term {
    std::vector<Ball> Coefficients;
    Ball Ratio, Modulus;
  };

  Tail classify();
  Tail classifyMixed(const std::vector<size_t> &Waves);
  Tail classifyRim(size_t Wave);
  std::optional<int> compareWithWave(size_t Wave);
  bool approximate(size_t Bits);
  bool prepareFor(const Integer &Step);
  const Root &root(size_t I) const { return Spec->root(Poles[I].Eigenvalue); }

  Spectrum *Spec;
  std::vector<Pole> Poles;
  Budget *Work;
  bool Thorough;
  /// Whether each pole has the modulus of ρ.
  std::vector<bool> Level;
  std::vector<Term> Terms;
  /// A lower bound on the lead plus its waves, where their angles matter.
  std::optional<Ball> Floor;
  /// On the rim of a wave with no other terms: no later value is zero.
  std::optional<Integer> LastZero;
  size_t Precision = 0, Coefficients = 0;
  Tail Behaviour = Tail::Unknown;
  bool Settles = false;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_SEQUENCE_H
