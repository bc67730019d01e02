//===- Premises.h - What a model takes for granted --------------*- C++ -*-===//
///
/// \file
/// A model that sees through calls can be told to leave some writes out, and to
/// give some calls a fixed result. Its callees' models are told the same. What
/// it proves holds only under the assumptions that justify this.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_PREMISES_H
#define ANT_LIB_ANALYSIS_MODEL_PREMISES_H

#include "ant/Logic/Term.h"

namespace llvm {
class CallBase;
class Instruction;
class MemoryLocation;
} // namespace llvm

namespace ant {

class FunctionModel;

class Premises {
public:
  virtual ~Premises() = default;

  /// Whether \p Writer is taken to leave \p Place alone. It may not ask a
  /// model.
  virtual bool spares(const llvm::Instruction & /*Writer*/,
                      const llvm::MemoryLocation & /*Place*/) {
    return false;
  }
  /// What \p Call returns, if that is otherwise \p Usual.
  virtual Term resultOf(FunctionModel & /*Model*/,
                        const llvm::CallBase & /*Call*/, Term Usual) {
    return Usual;
  }
  /// Whether the premises hold during \p Call, so that its summary may be used.
  virtual bool holdDuring(const llvm::CallBase & /*Call*/) const {
    return true;
  }
  /// Whether the streams of the C++ library have only so much to read.
  virtual bool endsStreams() = 0;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_PREMISES_H
