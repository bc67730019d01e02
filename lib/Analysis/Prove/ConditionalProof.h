//===- ConditionalProof.h - A proof that names assumptions ------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_PROVE_CONDITIONALPROOF_H
#define ANT_LIB_ANALYSIS_PROVE_CONDITIONALPROOF_H

#include "Model/LoopInquiry.h"
#include "Rules/Ranking.h"
#include "ant/Analysis/Assumption.h"

#include <memory>
#include <optional>

namespace ant {

struct ConditionalProof {
  Proof Argument;
  /// It holds only under these, which may be none.
  AssumptionSet Assumes{};
  /// Set if the ranks are terms of a model that the rule has made for itself.
  std::shared_ptr<FunctionModel> OwnModel{};
};

using ConditionalRule = std::optional<ConditionalProof>(LoopInquiry &);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_PROVE_CONDITIONALPROOF_H
