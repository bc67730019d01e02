//===- Orbit.cpp - What happens to one point ------------------------------===//

#include "Orbit.h"

namespace ant::engine {

using Tail = Sequence::Tail;

/// Up to here running the loop is cheaper than evaluating closed forms.
static constexpr int64_t StepsToRun = 128;
/// How far to look for an exit that may not exist, and cannot be ruled out.
static constexpr int64_t StepsToHope = 4096;

bool Orbit::advanceTo(size_t Count, bool StopAtExit) {
  for (; Steps < Count && !(Exit && StopAtExit); ++Steps) {
    if (!Loop.payForStep(State, Work))
      return false;
    if (Steps > 0)
      State = Loop.update() * State;
    for (size_t G = 0; G < Values.size(); ++G) {
      const GuardRow &Guard = Loop.guards()[G];
      if (Steps == 0)
        Values[G].reserve(Loop.size());
      Values[G].push_back(dot(Guard.Row, State));
      if (!Exit && !Guard.accepts(Values[G].back().sign()))
        Exit = Steps;
    }
  }
  return true;
}

std::vector<Sequence::Pole> Orbit::polesOf(size_t Guard, const Spectrum &Spec,
                                           size_t Period, size_t Residue) {
  IntegerVector Samples;
  Samples.reserve(Spec.annihilator().degree());
  for (size_t K = 0; K < Spec.annihilator().degree(); ++K)
    Samples.push_back(Values[Guard][Period * K + Residue]);
  return Sequence::polesOf(Spec, Samples, Work);
}

bool Orbit::fit(size_t Guard) {
  Spectrum *Spec = Loop.spectrum(1, Work);
  if (!Spec || !advanceTo(Loop.size(), false))
    return false;
  std::vector<Sequence::Pole> Poles = polesOf(Guard, *Spec, 1, 0);
  std::vector<size_t> Present;
  Present.reserve(Poles.size());
  for (const Sequence::Pole &P : Poles)
    Present.push_back(P.Eigenvalue);
  Integer Wanted = Spec->needsPeriod(Present) ? Spec->period(Present) : 1;
  bool CanUnroll = Wanted > 1 && Wanted <= MaxPeriod;
  // Even with a long period, the lead may be clear without unrolling it.
  if (!CanUnroll || Wanted > 4 * Loop.size()) {
    Sequence Whole(*Spec, std::move(Poles), Work, !CanUnroll);
    if (!CanUnroll || Whole.settles() || Whole.tail() == Tail::Negative) {
      Tracks.push_back({Guard, 1, 0, std::move(Whole)});
      return !Work.exhausted();
    }
  }
  size_t Period = *Wanted.toInt64();
  Spec = Loop.spectrum(Wanted, Work);
  if (!Spec || !advanceTo(Period * Spec->annihilator().degree(), false))
    return false;
  for (size_t Residue = 0; Residue < Period && !Work.exhausted(); ++Residue)
    Tracks.push_back(
        {Guard, Period, Residue,
         Sequence(*Spec, polesOf(Guard, *Spec, Period, Residue), Work)});
  return !Work.exhausted();
}

std::optional<bool> Orbit::fitAll() {
  bool Complete = true;
  for (size_t G = 0; G < Values.size() && Complete; ++G)
    Complete = fit(G);
  for (const Track &T : Tracks) {
    Tail End = T.Values.tail();
    if (End == Tail::Negative ||
        (End == Tail::Zero && Loop.guards()[T.Guard].Strict))
      return false;
    Complete &= End != Tail::Unknown;
  }
  return Complete ? std::optional(true) : std::nullopt;
}

std::optional<bool> Orbit::inAnt() { return fitAll(); }

std::optional<Integer> Orbit::firstFailure(Track &T, const Integer &First,
                                           const Integer &Last) {
  if (First > Last || Work.exhausted())
    return std::nullopt;
  int Sign = T.Values.signOn(First, Last);
  if (Sign > 0)
    return std::nullopt;
  if (First < Last) {
    Integer Middle = floorDiv(First + Last, 2);
    std::optional<Integer> Found = firstFailure(T, First, Middle);
    return Found ? Found : firstFailure(T, Middle + 1, Last);
  }
  Integer Step = First * T.Period + T.Residue;
  const GuardRow &Guard = Loop.guards()[T.Guard];
  for (unsigned Try = 0; Sign == 0 && Try < 2 && T.Values.sharpen(); ++Try)
    Sign = T.Values.signOn(First, Last);
  if (Sign == 0) {
    std::optional<IntegerMatrix> Jump = power(Loop.update(), Step, Work);
    if (!Jump)
      return std::nullopt;
    Sign = dot(Guard.Row * *Jump, Start).sign();
  }
  return Guard.accepts(Sign) ? std::nullopt : std::optional(Step);
}

Fate Orbit::findExit(std::optional<bool> InAnt) {
  // Each round clears the steps below twice Done, or finds the exit there.
  for (Integer Done = Steps; !Exit && !Work.exhausted(); Done *= 2) {
    auto Index = [](const Track &T, const Integer &Step) {
      return ceilDiv(Step - T.Residue, T.Period);
    };
    Tracks.erase(std::remove_if(Tracks.begin(), Tracks.end(),
                                [&](Track &T) {
                                  return T.Values.tail() == Tail::Zero ||
                                         T.Values.isPositiveFrom(
                                             Index(T, Done));
                                }),
                 Tracks.end());
    if (Tracks.empty())
      return {Fate::Kind::RunsForever, {}};
    if (Done * 2 <= StepsToRun) {
      advanceTo(2 * Steps, true);
      continue;
    }
    if (InAnt != false && Done > StepsToHope &&
        std::none_of(Tracks.begin(), Tracks.end(),
                     [](const Track &T) { return T.Values.settles(); }))
      break;
    Integer End = Done * 2;
    for (Track &T : Tracks)
      End = firstFailure(T, Index(T, Done), Index(T, End) - 1).value_or(End);
    if (End < Done * 2)
      return {Fate::Kind::Exits,
              Work.exhausted() ? std::nullopt : std::optional(End)};
  }
  if (Exit)
    return {Fate::Kind::Exits, Integer(*Exit)};
  return {InAnt == false ? Fate::Kind::Exits : Fate::Kind::Unknown, {}};
}

Fate Orbit::fate() {
  advanceTo(std::max<size_t>(Loop.size(), 16), true);
  // The spectrum may be past the budget where the exit is not.
  if (!Exit) {
    Budget Share(Work, 2);
    if (!Loop.spectrum(1, Share)) {
      advanceTo(SIZE_MAX, true);
      return Exit ? Fate{Fate::Kind::Exits, Integer(*Exit)} : Fate{};
    }
  }
  return findExit(Exit ? std::nullopt : fitAll());
}

bool Orbit::runsForever() {
  advanceTo(Loop.size(), true);
  return !Exit && fitAll() == true &&
         findExit(true).Outcome == Fate::Kind::RunsForever;
}

std::optional<bool> Orbit::isUnbounded() {
  Spectrum *Spec = Loop.spectrum(1, Work);
  if (!Spec || !advanceTo(Loop.size(), false))
    return std::nullopt;
  size_t One = Spec->indexOf(Loop.scale());
  for (size_t Guard = 0; Guard < Values.size(); ++Guard)
    for (const Sequence::Pole &P : polesOf(Guard, *Spec, 1, 0)) {
      std::optional<int> Order = Spec->compareModulus(P.Eigenvalue, One, Work);
      if (Order > 0 || (Order == 0 && P.Top.size() > 1))
        return true;
    }
  return Work.exhausted() ? std::nullopt : std::optional(false);
}

} // namespace ant::engine
