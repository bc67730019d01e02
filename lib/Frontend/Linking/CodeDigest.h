//===- CodeDigest.h - Whether two units have the same code ------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LINKING_CODEDIGEST_H
#define ANT_LIB_FRONTEND_LINKING_CODEDIGEST_H

#include "ant/Project/Encoding.h"

#include "llvm/ADT/DenseMap.h"

namespace llvm {
class Constant;
class Function;
class GlobalValue;
class Type;
} // namespace llvm

namespace ant::frontend {

/// Hashes what code does. Places, names of types and visibility do not count.
class CodeDigests {
public:
  uint64_t of(const llvm::Type &Ty);
  uint64_t ofDefinition(const llvm::GlobalValue &Global);

private:
  uint64_t of(const llvm::Constant &Value);
  void addBody(const llvm::Function &F, Encoder &Out);

  llvm::DenseMap<const void *, uint64_t> Known;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LINKING_CODEDIGEST_H
