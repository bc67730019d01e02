//===- Orbit.h - What happens to one point ----------------------*- C++ -*-===//
///
/// \file
/// This is the checker for rational witnesses. It knows nothing of the ANT set:
/// it runs the loop, fits a closed form to the values that each guard takes,
/// bounds the step from which the lead wins for good, and checks the steps
/// before that.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_ORBIT_H
#define ANT_LIB_ENGINE_ORBIT_H

#include "Sequence.h"
#include "System.h"
#include "ant/Engine/Engine.h"

namespace ant::engine {

class Orbit {
public:
  Orbit(System &Loop, IntegerVector Start, unsigned MaxPeriod, Budget &Work)
      : Loop(Loop), Start(Start), State(std::move(Start)),
        Values(Loop.guards().size()), MaxPeriod(MaxPeriod), Work(Work) {}

  /// An orbit answers one of these.
  std::optional<bool> inAnt();
  Fate fate();
  bool runsForever();
  /// Whether the value of some guard is unbounded.
  std::optional<bool> isUnbounded();

private:
  /// The values of a guard at the steps Period·k + Residue.
  struct Track {
    size_t Guard, Period, Residue;
    Sequence Values;
  };

  bool advanceTo(size_t Count, bool StopAtExit);
  std::vector<Sequence::Pole> polesOf(size_t Guard, const Spectrum &Spec,
                                      size_t Period, size_t Residue);
  bool fit(size_t Guard);
  std::optional<bool> fitAll();
  Fate findExit(std::optional<bool> InAnt);
  std::optional<Integer> firstFailure(Track &T, const Integer &First,
                                      const Integer &Last);

  System &Loop;
  IntegerVector Start, State;
  /// By guard and step, for the first Steps steps.
  IntegerMatrix Values;
  size_t Steps = 0;
  std::optional<size_t> Exit;
  std::vector<Track> Tracks;
  unsigned MaxPeriod;
  Budget &Work;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_ORBIT_H
