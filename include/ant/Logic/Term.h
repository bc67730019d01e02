//===- Term.h - Integer terms and formulas over them ------------*- C++ -*-===//
///
/// \file
/// Terms are built in a normal form and shared, so two terms that differ only
/// in the order or grouping of a sum or a conjunction are the same object.
///
/// An integer term is a constant, an *atom*, or a sum of atoms with integer
/// coefficients. An atom is a variable or an operation that is not linear. A
/// formula compares a sum with a constant, or negates or joins formulas:
///
///   Term X = Terms.variable(), Y = Terms.variable();
///   le(2 * X + 1, 2 * Y) == lt(X, Y)  // Both are x - y <= -1.
///
/// Every operation is total, and means what it means in the integers.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LOGIC_TERM_H
#define ANT_LOGIC_TERM_H

#include "ant/Logic/Interval.h"

#include <functional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace ant {

class TermContext;
struct TermNode;

enum class Op : uint8_t {
  Constant,
  /// value() plus the operands, each times its coefficient.
  Sum,
  Variable,
  /// Operand 1 if operand 0 holds, else operand 2.
  Ite,
  /// Division that rounds down. It is 0 if the divisor is not positive.
  Div,
  /// The remainder of Div. It is the dividend if the divisor is not positive.
  Mod,
  Mul,
  BitAnd,
  /// Two to the power of the operand, which is clamped to 0..MaxExponent.
  PowerOfTwo,
  /// An unknown function, named by the variable in operand 0 and with that
  /// variable's range, at operand 1.
  Apply,
  True,
  /// A boolean variable.
  Flag,
  /// Operand 0 is at most, or equal to, value(). The operand has no constant,
  /// and its coefficients are coprime and begin with a positive one.
  Le,
  Eq,
  Not,
  And,
};

/// A handle, valid for as long as its TermContext. The default is null.
class Term {
public:
  Term() = default;
  explicit Term(const TermNode *Node) : Node(Node) {}
  bool isNull() const { return Node == nullptr; }

  Op op() const;
  /// Counts up in the order of creation.
  unsigned id() const;
  unsigned depth() const;
  TermContext &context() const;
  const std::vector<Term> &operands() const;
  Term operand(unsigned Index) const { return operands()[Index]; }
  const Integer &value() const;
  /// Holds every value that an integer term can take.
  const Interval &range() const;

  bool isFormula() const { return op() >= Op::True; }
  bool isConstant() const { return op() == Op::Constant; }
  bool isSymbol() const { return op() == Op::Variable || op() == Op::Flag; }
  bool isComparison() const { return op() == Op::Le || op() == Op::Eq; }
  bool isTrue() const { return op() == Op::True; }
  bool isFalse() const { return op() == Op::Not && operand(0).isTrue(); }

  /// Such as `x3 + 2*x5 <= 7`, where a symbol goes by its id. What is past some
  /// hundreds of parts is cut off.
  std::string str() const;
  /// For a debugger.
  void dump() const;

  const TermNode *operator->() const { return Node; }
  friend bool operator==(Term A, Term B) { return A.Node == B.Node; }
  friend bool operator!=(Term A, Term B) { return A.Node != B.Node; }
  friend bool operator<(Term A, Term B) { return A.id() < B.id(); }

private:
  const TermNode *Node = nullptr;
};

struct TermNode {
  Op Kind = Op::Constant;
  unsigned Id = 0;
  unsigned Depth = 0;
  TermContext *Context = nullptr;
  std::vector<Term> Operands;
  std::vector<Integer> Coefficients;
  Integer Value;
  Interval Range;
  /// Remembered results of `!` and lemmasFor.
  mutable Term Negation, Lemmas;
  /// The number of the last walk that has passed it; see subtermsOf().
  mutable uint64_t Walk = 0;
};

inline Op Term::op() const { return Node->Kind; }
inline unsigned Term::id() const { return Node->Id; }
inline unsigned Term::depth() const { return Node->Depth; }
inline TermContext &Term::context() const { return *Node->Context; }
inline const std::vector<Term> &Term::operands() const {
  return Node->Operands;
}
inline const Integer &Term::value() const { return Node->Value; }
inline const Interval &Term::range() const { return Node->Range; }

struct TermHash {
  size_t operator()(Term T) const { return T.id(); }
};
template <typename T> using TermMap = std::unordered_map<Term, T, TermHash>;
using TermSet = std::unordered_set<Term, TermHash>;

/// A map for inner loops: it allocates once, and an insertion may move its
/// values.
template <typename T> class TermTable {
public:
  const T *find(Term Key) const {
    if (Slots.empty())
      return nullptr;
    const auto &Slot = Slots[indexOf(Key)];
    return Slot.first.isNull() ? nullptr : &Slot.second;
  }
  T &operator[](Term Key) {
    if (Used * 2 >= Slots.size())
      grow();
    auto &Slot = Slots[indexOf(Key)];
    if (Slot.first.isNull()) {
      Slot = {Key, T()};
      ++Used;
    }
    return Slot.second;
  }
  void clear() {
    for (auto &Slot : Slots)
      Slot.first = Term();
    Used = 0;
  }

private:
  size_t indexOf(Term Key) const {
    size_t Mask = Slots.size() - 1,
           I = (Key.id() * size_t{2654435761} >> 7) & Mask;
    while (Slots[I].first != Key && !Slots[I].first.isNull())
      I = (I + 1) & Mask;
    return I;
  }
  void grow() {
    std::vector<std::pair<Term, T>> Old(std::max<size_t>(32, Slots.size() * 4));
    Old.swap(Slots);
    for (auto &Slot : Old)
      if (!Slot.first.isNull())
        Slots[indexOf(Slot.first)] = std::move(Slot);
  }

  /// Open addressing; its size is a power of two.
  std::vector<std::pair<Term, T>> Slots;
  size_t Used = 0;
};

/// An integer term taken apart.
struct LinearForm {
  /// Atoms in the order of their ids, with coefficients that are not zero.
  std::vector<std::pair<Term, Integer>> Summands;
  Integer Constant;

  LinearForm() = default;
  explicit LinearForm(Term T);
  void add(const LinearForm &Other, const Integer &Factor);
  Integer coefficient(Term Atom) const;
};

/// Owns terms. Not for use by two threads at once.
class TermContext {
public:
  TermContext();
  TermContext(const TermContext &) = delete;
  TermContext &operator=(const TermContext &) = delete;

  Term constant(const Integer &Value);
  Term truth(bool Value) const;
  Term variable(const Interval &Range = {});
  Term flag();
  /// A new symbol of the same sort and range.
  Term copyOf(Term Symbol);
  Term sum(const LinearForm &Form);
  Term all(const std::vector<Term> &Formulas);
  Term any(std::vector<Term> Formulas);

  size_t size() const { return Count; }

  // For the functions that make terms. Finding a known one allocates nothing.

  /// An empty node to fill in normal form. Making any term overwrites it.
  TermNode &draft(Op Kind);
  /// The shared term that equals the draft, or null.
  Term findDraft();
  /// After findDraft() has found none.
  Term shareDraft(Interval Range = {});

private:
  friend std::vector<Term> subtermsOf(const std::vector<Term> &Roots);
  struct Slot {
    size_t Hash = 0;
    Term Held;
  };

  TermNode &add(Op Kind);

  static constexpr size_t ChunkSize = 64;
  std::vector<std::vector<TermNode>> Chunks;
  size_t Count = 0, Shared = 0;
  /// Open addressing; its size is a power of two.
  std::vector<Slot> Table;
  TermNode Draft;
  /// Where the draft belongs, and its hash.
  size_t DraftSlot = 0, DraftHash = 0;
  Term True;
  uint64_t Walks = 0;
};

inline constexpr unsigned MaxExponent = 128;
/// Each product of a chain can double the length of a number, so two numbers
/// that are longer than this are never multiplied out.
inline constexpr unsigned MaxFactorBits = 1024;

Term operator+(Term A, Term B);
Term operator-(Term A, Term B);
Term operator*(Term A, Term B);
Term operator-(Term A);
Term operator+(Term A, const Integer &B);
Term operator-(Term A, const Integer &B);
Term operator*(const Integer &A, Term B);
Term divide(Term A, Term B);
Term divide(Term A, const Integer &B);
Term modulo(Term A, Term B);
Term modulo(Term A, const Integer &B);
Term bitAnd(Term A, Term B);
Term powerOfTwo(Term Exponent);
Term applyFunction(Term Function, Term Argument);
/// For two integer terms or two formulas.
Term ite(Term Condition, Term Then, Term Else);

Term le(Term A, Term B);
Term eq(Term A, Term B);
Term le(Term A, const Integer &B);
Term eq(Term A, const Integer &B);
Term operator!(Term A);
Term operator&&(Term A, Term B);
Term operator||(Term A, Term B);
inline Term lt(Term A, Term B) { return !le(B, A); }
inline Term ge(Term A, Term B) { return le(B, A); }
inline Term ge(Term A, const Integer &B) { return !le(A, B - 1); }
inline Term implies(Term A, Term B) { return !A || B; }
Term within(Term A, const Interval &Range);

/// The same operation as \p Original, on other operands.
Term rebuild(Term Original, const std::vector<Term> &Operands);

/// The operands of a conjunction, none for `true`, else the formula itself.
std::vector<Term> conjuncts(Term Formula);

/// For a literal that bounds a sum, the term that it says is at least zero.
/// Null for any other formula.
Term slack(Term Literal);

/// Calls \p Visit once on each subterm, parents first, and descends where it
/// returns true.
void visit(const std::vector<Term> &Roots,
           const std::function<bool(Term)> &Visit);
/// Each subterm once, in no particular order.
std::vector<Term> subtermsOf(const std::vector<Term> &Roots);
/// The variables and flags, in the order of their ids.
std::vector<Term> symbolsOf(const std::vector<Term> &Roots);
/// The number of different subterms.
size_t sizeOf(const std::vector<Term> &Roots);

/// Replaces subterms, and remembers what it has done.
class Rewriter {
public:
  /// Returns the replacement, or null to rewrite the operands instead.
  using Rule = std::function<Term(Term)>;

  Rewriter() = default;
  explicit Rewriter(Rule Replace) : Replace(std::move(Replace)) {}
  void set(Term From, Term To) { Done[From] = To; }
  Term operator()(Term T);
  std::vector<Term> operator()(std::vector<Term> Terms);

private:
  Rule Replace;
  TermTable<Term> Done;
};

} // namespace ant

#endif // ANT_LOGIC_TERM_H
