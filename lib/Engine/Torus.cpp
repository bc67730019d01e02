//===- Torus.cpp - A constant plus waves ----------------------------------===//

#include "Torus.h"

#include <complex>

namespace ant::engine {

std::optional<Ball> lowerBound(const Ball &Lead, const std::vector<Wave> &Waves,
                               const Root &, Budget &) {
  Ball Margin = Lead;
  for (const Wave &W : Waves)
    Margin -= W.Amplitude.abs();
  if (Margin.sign() > 0)
    return Margin;
  return std::nullopt;
}

bool dipsBelowZero(const Ball &Lead, const std::vector<Wave> &Waves,
                   const Root &Rho, Budget &Work) {
  // Floats only propose a step; balls decide.
  auto Guess = [](const Ball &B) {
    return std::complex<double>(B.toDouble(), B.imaginary().toDouble());
  };
  std::vector<Ball> Ratios;
  std::vector<std::complex<double>> Values, Turns;
  for (const Wave &W : Waves) {
    Ratios.push_back(W.Lambda.ball(Lead.precision()) /
                     Rho.ball(Lead.precision()));
    Values.push_back(Guess(W.Amplitude / Lead));
    Turns.push_back(Guess(Ratios.back()));
  }
  Budget Share(Work, 8);
  for (int64_t Step = 0; Share.spend(4 * Waves.size()); ++Step) {
    double Sum = 1;
    for (size_t I = 0; I < Waves.size(); ++I) {
      Sum += Values[I].real();
      Values[I] *= Turns[I];
    }
    if (Sum > 0 || !Share.balls(64 * Waves.size(), Lead.precision()))
      continue;
    Ball Exact = Lead;
    for (size_t I = 0; I < Waves.size(); ++I)
      Exact += (Waves[I].Amplitude * Ratios[I].pow(Step)).real();
    if (Exact.sign() < 0)
      return true;
  }
  return false;
}

} // namespace ant::engine
