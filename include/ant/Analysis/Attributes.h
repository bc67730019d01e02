//===- Attributes.h - What a producer of IR can add -------------*- C++ -*-===//
///
/// \file
/// A producer that compiles only a part of a program says with these what it
/// has left out, and what it knows that IR does not show.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_ATTRIBUTES_H
#define ANT_ANALYSIS_ATTRIBUTES_H

#include <cstddef>
#include <cstdint>

namespace ant {

/// The program defines this function, but its body was left out, or callers
/// must act as if it were. Unlike an opaque call's, its results are not for a
/// witness to choose, and it may hide an exit.
inline constexpr const char *BodyOmittedAttribute = "ant-body-omitted";
/// Beside BodyOmittedAttribute: the body neither throws nor ends the program.
inline constexpr const char *AlwaysReturnsAttribute = "ant-returns";
/// On a definition: it is there as a caller or callee; its loops get no result.
inline constexpr const char *ContextOnlyAttribute = "ant-context-only";

/// On a definition: only the program calls it, but its callers were left out.
/// So no witness may choose its inputs.
inline constexpr const char *CallersOmittedAttribute = "ant-callers-omitted";
/// On a definition: its linkage is external only because users were left out.
inline constexpr const char *WasLocalAttribute = "ant-was-local";
/// On a call that a history makes, which must not be inlined.
inline constexpr const char *HistoryAttribute = "ant-history";
/// On a definition: the branch between the condition and the body of each
/// `while` and `for` bears TestMetadata, and no other does. Without it, those
/// branches are told from the order of the blocks.
inline constexpr const char *TestsMarkedAttribute = "ant-tests-marked";
inline constexpr const char *TestMetadata = "ant.test";
/// On a variable: the program has settled its contents, which were left out.
/// So no witness may choose them.
inline constexpr const char *FixedAttribute = "ant-fixed";
/// On a variable whose contents were left out: only the program can name it.
/// The value is the number that it starts as, or empty if that is not known.
inline constexpr const char *InitialValueAttribute = "ant-initial";
/// On a variable whose contents were left out: the program may have put the
/// address of one of its functions in it.
inline constexpr const char *MayHoldCodeAttribute = "ant-may-hold-code";

/// On a declaration: a system header declares it. A witness chooses its result
/// only as far as LibraryTable.def allows.
inline constexpr const char *SystemAttribute = "ant-system";
/// On a parameter of a function outside the program: it points or refers to
/// `const`.
inline constexpr const char *ConstAttribute = "ant-const";
/// On a function outside the program: it takes a format like printf's. The
/// value is the index of that parameter.
inline constexpr const char *PrintsAttribute = "ant-prints";

/// On the load of an object's virtual table for a call: the class through which
/// it is called, by the identifier that a table's `!type` has for it.
inline constexpr const char *ClassMetadata = "ant.class";
/// On a definition: the plain names, with commas between, of the classes that
/// it converts objects to. Such an object is more than its calls show.
inline constexpr const char *UpcastsAttribute = "ant-upcasts";

/// On the load of an integer field: what the program is seen to store there.
/// Its operands are a FieldValues::Kind, and for Constants the least and the
/// greatest, each as an i64. Only a witness heeds it.
inline constexpr const char *FieldMetadata = "ant.field";
struct FieldValues {
  enum Kind : uint8_t {
    /// Only the callers fill it in.
    Free,
    /// What a caller passes, or whatever other files store.
    Passed,
    Constants,
    Computed,
  };
  Kind Are = Free;
  int64_t Least = 0, Greatest = 0;
};

/// Without AnalysisOptions::IsDeep, a witness is run through so many levels of
/// callees that were not inlined.
inline constexpr unsigned CalleeLevels = 2;

/// The analysis looks at a local function's callers, and at theirs, this deep.
inline constexpr unsigned CallerLevels = 6;

/// The levels left above a function that has \p Levels and so many callers. A
/// chain is followed further than a tree, whose cost multiplies.
inline unsigned levelsAbove(unsigned Levels, size_t Callers) {
  unsigned Cost = Callers == 1 ? 1 : Callers <= 3 ? 3 : CallerLevels;
  return Levels > Cost ? Levels - Cost : 0;
}

} // namespace ant

#endif // ANT_ANALYSIS_ATTRIBUTES_H
