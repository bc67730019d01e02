//===- Point.cpp - Points on the command line -----------------------------===//

#include "Point.h"
#include "Number.h"
#include "Source.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace ant;
using llvm::createStringError;
using llvm::Expected;
using llvm::StringRef;

bool ant::isInput(const AffineLoop &Loop, size_t Variable) {
  auto Reads = [&](const RationalVector &Row) {
    return !Row[Variable].isZero();
  };
  return llvm::any_of(Loop.A, Reads) ||
         llvm::any_of(Loop.Guards, [&](const Guard &G) { return Reads(G.F); });
}

Expected<size_t> ant::findVariable(const AffineLoop &Loop, StringRef Name) {
  std::vector<std::string> Names = Loop.names();
  auto Found = llvm::find(Names, Name.trim());
  if (Found == Names.end())
    return createStringError("the loop has no variable " + quoted(Name.trim()) +
                             ", only " + llvm::join(Names, ", "));
  return Found - Names.begin();
}

static Expected<RationalVector> parseNamed(const AffineLoop &Loop,
                                           llvm::ArrayRef<StringRef> Parts) {
  RationalVector Point(Loop.size());
  std::vector<bool> Given(Loop.size());
  for (StringRef Part : Parts) {
    if (!Part.contains('='))
      return createStringError("expected NAME=VALUE, but found " +
                               quoted(Part));
    auto [Name, Text] = Part.split('=');
    Expected<size_t> Index = findVariable(Loop, Name);
    if (!Index)
      return Index.takeError();
    if (Given[*Index])
      return createStringError(quoted(Name.trim()) + " is given twice");
    Given[*Index] = true;
    if (llvm::Error Failure = parseNumber(Text).moveInto(Point[*Index]))
      return Failure;
  }
  for (size_t I = 0; I < Loop.size(); ++I)
    if (!Given[I] && isInput(Loop, I))
      return createStringError(quoted(Loop.names()[I]) + " has no value");
  return Point;
}

Expected<RationalVector> ant::parsePoint(const AffineLoop &Loop,
                                         StringRef Text) {
  llvm::SmallVector<StringRef> Parts;
  Text.trim(" ()[]").split(Parts, ',');
  RationalVector Point;
  if (Text.contains('=')) {
    if (llvm::Error Failure = parseNamed(Loop, Parts).moveInto(Point))
      return Failure;
  } else {
    for (StringRef Part : Parts)
      if (llvm::Error Failure =
              parseNumber(Part).moveInto(Point.emplace_back()))
        return Failure;
  }
  if (std::optional<std::string> Why = Loop.validate(Point))
    return createStringError(*Why);
  return Point;
}
