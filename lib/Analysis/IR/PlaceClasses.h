//===- PlaceClasses.h - Which accesses may meet -----------------*- C++ -*-===//
///
/// \file
/// Steensgaard's unification (POPL 1996) over a whole module, with fields. All
/// the places that one pointer may lead to form a class, which has one type. A
/// class is *open* once anything may get at it in another way: by a cast, a
/// copy of bytes, or code outside the module. So are the records around it, its
/// fields, and what it points to. Of any other class, every store is known.
///
/// After `p = flag ? &a.step : &b.step;` both fields are one class, and
/// `read(fd, &a, n)` opens it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_PLACECLASSES_H
#define ANT_LIB_ANALYSIS_IR_PLACECLASSES_H

#include "llvm/ADT/DenseMap.h"

#include <deque>
#include <map>
#include <vector>

namespace llvm {
class CallBase;
class Constant;
class Instruction;
class LoadInst;
class Module;
class StoreInst;
class Type;
class Value;
} // namespace llvm

namespace ant {

class PlaceClasses {
public:
  explicit PlaceClasses(llvm::Module &M);

  /// A class of integers that is not open.
  struct Closed {
    std::vector<llvm::LoadInst *> Loads;
    std::vector<llvm::StoreInst *> Stores;
    /// What its places may start as.
    std::vector<const llvm::Constant *> Initial;
  };
  std::vector<Closed> closedIntegers();

private:
  struct Class : Closed {
    /// The class that it has been merged into.
    Class *Leader = nullptr;
    /// Of one element, if they lie in an array.
    llvm::Type *Shape = nullptr;
    std::map<unsigned, Class *> Fields;
    Class *Target = nullptr;
    std::vector<Class *> Records;
    /// The lengths of the `memset` and `memcpy` that start here.
    std::vector<uint64_t> Spans;
    bool IsOpen = false, IsZeroed = false;
  };

  static Class &find(Class &Any);
  Class &classOf(const llvm::Value *Pointer);
  Class &accessed(const llvm::Value *Pointer, llvm::Type *As);
  Class &fieldOf(Class &Record, unsigned Index);
  Class &targetOf(Class &Holder);
  void setShape(Class &Places, llvm::Type *Shape);
  void merge(Class &First, Class &Second);
  void open(const llvm::Value *Any);
  void addInitial(Class &Places, const llvm::Constant &Value);
  void addStep(const llvm::Value &Address);
  bool addCall(const llvm::CallBase &Call);
  void add(llvm::Instruction &I);
  void spread();

  llvm::Module &M;
  std::deque<Class> Classes;
  /// For each pointer, and for what each function returns.
  llvm::DenseMap<const llvm::Value *, Class *> ByPointer, ByResult;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_PLACECLASSES_H
