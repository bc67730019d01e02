//===- SourceNames.h - Terms in the programmer's words ----------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_SOURCENAMES_H
#define ANT_LIB_ANALYSIS_EXPLAIN_SOURCENAMES_H

#include "IR/DebugTypes.h"
#include "Model/FunctionModel.h"
#include "Rules/TermUtils.h"

#include "llvm/ADT/MapVector.h"

namespace llvm {
class DILocalVariable;
class DbgVariableRecord;
} // namespace llvm

namespace ant {

/// A C expression.
struct Named {
  Named(std::string Text = "", const llvm::DIType *Type = nullptr,
        const llvm::DILocalVariable *Variable = nullptr)
      : Text(std::move(Text)), Type(Type), Variable(Variable) {}

  /// Whether it spells what the programmer did not write, such as a private
  /// field of the standard library.
  bool isPrivate() const;
  /// Whether it means the whole of one machine value.
  bool isPlain() const { return Fields.empty() && !IsHalf; }
  /// Whether a person would sooner use a local variable that has its value.
  bool isClumsy() const;
  Named member(llvm::StringRef Field, const llvm::DIType *FieldType) const;
  Named element(const Named &Index, const llvm::DIType *ElementType) const;
  Named pointee() const;

  std::string Text;
  /// Null without debug information.
  const llvm::DIType *Type;
  /// Set if the text is a local variable or a parameter, or a field of one.
  const llvm::DILocalVariable *Variable;
  /// It goes through a union, where another member may be the one in use.
  bool Ambiguous = false;
  /// Whether a compiler would give it the value that it names.
  bool Compiles = true;
  /// It casts a pointer, since no declaration gives the memory that type.
  bool IsCast = false;
  /// It is a sum or a product, in parentheses that a comparison does not need.
  bool IsArithmetic = false;

  /// Set if the machine value packs several of the programmer's: bit-fields, or
  /// a record that is passed in a register. They are in the order of their
  /// bits.
  std::vector<Named> Fields;
  /// The machine value is half of an integer that is passed in two registers.
  bool IsHalf = false;
  /// Where such a field or half lies, in bits.
  unsigned Offset = 0, Bits = 0;
};

/// Takes names from debug information, and else from the IR.
///
/// Where the model and the programmer count in different values, a term is
/// first rewritten over *stand-ins*: new variables that have a name, such as
/// `flags->step` for five bits of a load, or `v.size()` for the distance
/// between two pointers.
class SourceNames {
public:
  struct Binding {
    const llvm::Value *Held;
    const llvm::BasicBlock *Block;
  };
  /// What one walk over the function finds. It holds no terms.
  struct Index {
    llvm::DenseMap<const llvm::Value *, Named> Values, Objects;
    /// Each variable's values, in the order of the code.
    llvm::MapVector<const llvm::DILocalVariable *, std::vector<Binding>>
        Bindings;
    /// The pointers that are read with `*`.
    llvm::SetVector<const llvm::Value *> Starred;
  };

  /// A variable that is in scope at a loop, and what it holds there.
  struct Local {
    Named Name;
    const llvm::Value *Held;
  };

  /// Fills \p Shared unless the names of another model have done so.
  SourceNames(FunctionModel &Model, std::optional<Index> &Shared);

  /// From now on, names may use what the variables hold when \p L is entered.
  void standAt(const llvm::Loop &L);
  llvm::ArrayRef<Local> locals() const { return Locals; }

  /// For a symbol, a load or a stand-in, if it has a plain name that is not
  /// private.
  std::optional<Named> name(Term Leaf);
  /// The same, whatever the name is like.
  std::optional<Named> lookUp(Term Leaf);
  /// The variable that is given \p V.
  std::optional<Named> variableOf(const llvm::Value &V) const;
  /// Also for a value that no variable holds, such as the result of a call.
  std::optional<Named> nameOfValue(const llvm::Value &V);
  /// For the memory that it reads.
  std::optional<Named> nameOfLoad(const llvm::LoadInst &Load);
  /// For the address of a local or a global.
  std::optional<Named> nameOfObject(const llvm::Value &V);
  /// The value of the kind of \p Info at so many bytes behind a pointer, or
  /// inside an object.
  std::optional<Named> through(const Named &Pointer, LinearForm Offset,
                               const Symbol &Info, bool WithStar);
  std::optional<Named> descend(const Named &Object, LinearForm Offset,
                               const Symbol &Info);
  /// The record that the code casts the address \p V to, which \p Pointer
  /// names.
  std::optional<Named> overlayOf(const llvm::Value &V, const Named &Pointer);
  /// Knows the stand-ins too.
  const Symbol &symbol(Term Leaf) const;
  /// Whether the name still has the leaf's value when \p L is entered.
  bool holdsAt(Term Leaf, const llvm::Loop &L);

  /// Brings in stand-ins for fields, wide integers and the sizes of vectors.
  std::vector<Term> split(const std::vector<Term> &Roots);
  /// Also reads each leaf with the sign of its declaration.
  std::vector<Term> asDeclared(const std::vector<Term> &Roots);
  Term standIn(const Named &Name, unsigned Bits, bool Signed,
               const std::vector<Term> &Origins, const Interval &Range = {});
  /// The model's leaves that a stand-in is made of, or else the leaf itself.
  std::vector<Term> originsOf(Term Leaf) const;

  FunctionModel &Model;

private:
  struct StandIn {
    Named Name;
    Symbol Info;
    std::vector<Term> Origins;
  };

  void bind(const llvm::DbgVariableRecord &Record);
  void bindArguments(const llvm::Value &Held, const Named &Whole,
                     int64_t Offset, unsigned Steps = 0);
  std::optional<Named> partOf(const Named &Whole, int64_t Offset,
                              const llvm::Value &Part);
  std::optional<Named> compose(Term Leaf);

  std::vector<Named> namesOfPointer(Term Pointer);
  bool isDereferenced(Term Pointer);
  /// The value of the given kind at \p Address.
  std::optional<Named> access(Term Address, const Symbol &Info);
  std::optional<Named> throughHolders(Term Pointer, const LinearForm &Offset,
                                      const Symbol &Info);
  std::optional<Named> throughLocals(Term Pointer, const LinearForm &Offset,
                                     const Symbol &Info);
  std::optional<Named> throughCast(Term Pointer, LinearForm Offset,
                                   const Symbol &Info);
  /// What \p Variable holds on every way into \p L, or null.
  const llvm::Value *heldAt(const llvm::DILocalVariable *Variable,
                            const llvm::Loop &L) const;

  /// Looks into at most that many records.
  std::optional<Named> descend(const Named &Object, LinearForm Offset,
                               const Symbol &Info, int &Records);
  std::optional<Named> nameOfIndex(Term Index);
  std::optional<Named> takeIndex(LinearForm &Offset, const Integer &Size);

  Term joinFields(Term Leaf, const Named &Name);
  Term joinHalves(Term Low, const Named &Name, const std::vector<Term> &Leaves);
  Term endOfVector(Term End, const Named &Name,
                   const std::vector<Term> &Leaves);

  Index *Declared;
  std::vector<Local> Locals;
  const llvm::Loop *StoodAt = nullptr;
  TermMap<StandIn> StandIns;
  /// A name is made of others, each of which is asked for several times. These
  /// are the parts of the current one, by their depth in it.
  std::map<std::pair<Term, unsigned>, std::optional<Named>> Composed;
  unsigned Depth = 0;
  static constexpr unsigned MaxDepth = 20, MaxLength = 200;
};

/// The value of the kind of \p Info at so many \p Bytes behind \p Pointer,
/// whose type says nothing of it. \p Index counts the same in such values, if
/// it can.
Named castAccess(const Named &Pointer, const Symbol &Info, const Named &Bytes,
                 const std::optional<Named> &Index);
/// See WitnessValue::Parameter.
std::optional<unsigned> positionOf(const Named &Parameter,
                                   const llvm::Function &F);
/// The function's name without its parameters.
std::string plainName(const llvm::Function &F);
/// \p Value as the integer of \p Bits bits that \p Name declares.
Integer valueAsDeclared(const Integer &Value, const Named &Name, unsigned Bits,
                        bool Signed);
} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_SOURCENAMES_H
