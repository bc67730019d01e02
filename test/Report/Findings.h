//===- Findings.h - Findings for the tests of the reports -------*- C++ -*-===//

#ifndef ANT_TEST_REPORT_FINDINGS_H
#define ANT_TEST_REPORT_FINDINGS_H

#include "ant/Report/Finding.h"

namespace ant::test {

/// The loop at sum.c:3:3, with a verdict and no evidence.
inline Finding loop(Verdict Outcome, const std::string &Function = "sum") {
  Finding F;
  F.Result.Place = {"sum.c", 3, 3};
  F.Result.Function = F.Result.Symbol = Function;
  F.Result.Outcome = Outcome;
  return F;
}

/// `for (int i = 0; i < n; i += step)`.
inline Finding steppedLoop(const std::string &Function = "sum") {
  Finding F = loop(Verdict::MayDiverge, Function);
  F.Result.Precondition = "n <= 0 || step > 0";
  F.Result.Exact = true;
  F.Result.Witness = {{{"n", "1", 0}, {"step", "0", 1}}};
  return F;
}

} // namespace ant::test

#endif // ANT_TEST_REPORT_FINDINGS_H
