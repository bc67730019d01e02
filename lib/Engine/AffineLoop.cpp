//===- AffineLoop.cpp - The loops that the engine decides -----------------===//

#include "ant/Engine/AffineLoop.h"

#include <algorithm>

namespace ant {

const char *domainName(Domain D) {
  switch (D) {
  case Domain::Int:
    return "int";
  case Domain::Nat:
    return "nat";
  case Domain::Rat:
    return "rat";
  case Domain::Real:
    break;
  }
  return "real";
}

std::optional<Domain> parseDomain(std::string_view Name) {
  for (Domain D : {Domain::Int, Domain::Nat, Domain::Rat, Domain::Real})
    if (Name == domainName(D))
      return D;
  return std::nullopt;
}

static Rational dot(const RationalVector &A, const RationalVector &B) {
  Rational Sum;
  for (size_t I = 0; I < A.size(); ++I)
    if (!A[I].isZero())
      Sum += A[I] * B[I];
  return Sum;
}

AffineLoop AffineLoop::identity(size_t Variables, Domain Over) {
  AffineLoop Loop;
  Loop.Over = Over;
  Loop.C.resize(Variables);
  Loop.A.assign(Variables, Loop.C);
  for (size_t I = 0; I < Variables; ++I)
    Loop.A[I][I] = 1;
  return Loop;
}

void AffineLoop::append(const std::vector<Assignment> &Statement) {
  std::vector<Assignment> Composed;
  for (const Assignment &Next : Statement) {
    RationalVector Row(size());
    for (size_t K = 0; K < Next.Coefficients.size(); ++K)
      if (!Next.Coefficients[K].isZero())
        for (size_t J = 0; J < size(); ++J)
          Row[J] += Next.Coefficients[K] * A[K][J];
    Composed.push_back({Next.Variable, std::move(Row),
                        dot(Next.Coefficients, C) + Next.Constant});
  }
  for (Assignment &Result : Composed) {
    A[Result.Variable] = std::move(Result.Coefficients);
    C[Result.Variable] = std::move(Result.Constant);
  }
}

std::vector<std::string> AffineLoop::names() const {
  std::vector<std::string> Result = Names;
  Result.reserve(size());
  while (Result.size() < size())
    Result.push_back("x" + std::to_string(Result.size() + 1));
  return Result;
}

static std::string misfit(const std::string &What, size_t Entries,
                          size_t Variables) {
  return What + " has " + std::to_string(Entries) +
         (Entries == 1 ? " entry" : " entries") + ", but the loop has " +
         std::to_string(Variables) +
         (Variables == 1 ? " variable" : " variables");
}

std::optional<std::string> AffineLoop::validate() const {
  for (size_t I = 0; I < size(); ++I)
    if (A[I].size() != size())
      return misfit("row " + std::to_string(I + 1) + " of A", A[I].size(),
                    size());
  if (C.size() != size())
    return misfit("c", C.size(), size());
  for (size_t I = 0; I < Guards.size(); ++I)
    if (Guards[I].F.size() != size())
      return misfit("row " + std::to_string(I + 1) + " of F",
                    Guards[I].F.size(), size());
  if (!Names.empty() && Names.size() != size())
    return misfit("the list of names", Names.size(), size());
  if (!isDiscrete(Over))
    return std::nullopt;
  for (size_t I = 0; I < size(); ++I)
    for (size_t J = 0; J <= size(); ++J)
      if (const Rational &Entry = J < size() ? A[I][J] : C[I];
          !Entry.isInteger())
        return "the update of '" + names()[I] + "' leaves the domain " +
               domainName(Over) + ": " + Entry.str() + " is not an integer";
  return std::nullopt;
}

std::optional<std::string>
AffineLoop::validate(const RationalVector &Point) const {
  if (Point.size() != size())
    return misfit("the point", Point.size(), size());
  for (size_t I = 0; I < size(); ++I)
    if ((isDiscrete(Over) && !Point[I].isInteger()) ||
        (Over == Domain::Nat && Point[I].sign() < 0))
      return names()[I] + " = " + Point[I].str() + " is outside the domain " +
             domainName(Over);
  return std::nullopt;
}

bool AffineLoop::guardHolds(const RationalVector &Point) const {
  if (Over == Domain::Nat &&
      std::any_of(Point.begin(), Point.end(),
                  [](const Rational &X) { return X.sign() < 0; }))
    return false;
  return std::all_of(Guards.begin(), Guards.end(), [&](const Guard &G) {
    return G.Strict ? dot(G.F, Point) > G.B : dot(G.F, Point) >= G.B;
  });
}

RationalVector AffineLoop::step(const RationalVector &Point) const {
  RationalVector Next = C;
  for (size_t I = 0; I < size(); ++I)
    Next[I] += dot(A[I], Point);
  return Next;
}

} // namespace ant
