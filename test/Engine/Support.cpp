//===- Support.cpp - What the engine's tests share ------------------------===//

#include "Support.h"
#include "ant/Logic/Solver.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

namespace ant::test {

static std::vector<std::string> split(const std::string &Text, char Separator) {
  std::vector<std::string> Parts;
  std::istringstream Stream(Text);
  for (std::string Part; std::getline(Stream, Part, Separator);)
    if (Part.find_first_not_of(' ') != std::string::npos)
      Parts.push_back(Part.substr(Part.find_first_not_of(' ')));
  return Parts;
}

/// Adds Sign times a sum to \p Form; returns the comparison in it, if any.
static std::string addSum(const std::string &Text,
                          const std::vector<std::string> &Names,
                          Assignment &Form) {
  Form.Coefficients.resize(Names.size());
  std::string Comparison;
  int64_t Side = 1, Sign = 1;
  for (std::string Token : split(Text, ' ')) {
    if (Token == "+" || Token == "-") {
      Sign = Token == "+" ? 1 : -1;
      continue;
    }
    if (Token[0] == '<' || Token[0] == '>') {
      Comparison = Token;
      Side = -1;
      Sign = 1;
      continue;
    }
    Rational Factor = Side * Sign;
    if (Token[0] == '-') {
      Factor = -Factor;
      Token.erase(0, 1);
    }
    Rational *Target = &Form.Constant;
    for (const std::string &Part : split(Token, '*'))
      if (auto Name = std::find(Names.begin(), Names.end(), Part);
          Name != Names.end())
        Target = &Form.Coefficients[Name - Names.begin()];
      else
        Factor *= Rational::parse(Part).value();
    *Target += Factor;
  }
  return Comparison;
}

AffineLoop parseLoop(const std::string &Variables, const std::string &Guards,
                     const std::string &Body, Domain Over) {
  std::vector<std::string> Names = split(Variables, ' ');
  AffineLoop Loop = AffineLoop::identity(Names.size(), Over);
  Loop.Names = Names;
  for (const std::string &Text : split(Guards, ',')) {
    Assignment Form;
    std::string Comparison = addSum(Text, Names, Form);
    Rational Sign = Comparison[0] == '>' ? 1 : -1;
    for (Rational &X : Form.Coefficients)
      X *= Sign;
    Loop.Guards.push_back(
        {Form.Coefficients, -Sign * Form.Constant, Comparison.size() == 1});
  }
  for (const std::string &Text : split(Body, ';')) {
    std::vector<std::string> Sides = split(Text, '=');
    std::vector<std::string> Targets = split(Sides[0], ',');
    std::vector<Assignment> Statement(Targets.size());
    for (size_t I = 0; I < Targets.size(); ++I) {
      Statement[I].Variable =
          std::find(Names.begin(), Names.end(), split(Targets[I], ' ')[0]) -
          Names.begin();
      addSum(split(Sides[1], ',')[I], Names, Statement[I]);
    }
    Loop.append(Statement);
  }
  return Loop;
}

std::optional<RationalVector> rationalWitness(Engine &E) {
  if (!E.decide().Witness)
    return std::nullopt;
  RationalVector Point;
  for (const RealAlgebraic &X : *E.decide().Witness) {
    if (!X.rational())
      return std::nullopt;
    Point.push_back(*X.rational());
  }
  return Point;
}

/// The rows, each followed by its constant, times one positive number.
static std::vector<std::vector<mpz_class>>
toIntegers(std::vector<RationalVector> Rows, const RationalVector &Constants) {
  mpz_class Common = 1;
  for (size_t I = 0; I < Rows.size(); ++I) {
    Rows[I].push_back(Constants[I]);
    for (const Rational &X : Rows[I])
      Common = lcm(Common, mpq_class(X.str()).get_den());
  }
  std::vector<std::vector<mpz_class>> Result(Rows.size());
  for (size_t I = 0; I < Rows.size(); ++I)
    for (const Rational &X : Rows[I])
      Result[I].emplace_back(mpq_class(X.str()) * Common);
  return Result;
}

Interpreter::Interpreter(const AffineLoop &Loop, const RationalVector &Start)
    : State(toIntegers({Start}, {1})[0]), Natural(Loop.Over == Domain::Nat) {
  std::vector<RationalVector> Rows = Loop.A;
  RationalVector Constants = Loop.C;
  Rows.emplace_back(Loop.size());
  Constants.emplace_back(1);
  Update = toIntegers(Rows, Constants);
  for (const Guard &G : Loop.Guards)
    Guards.emplace_back(toIntegers({G.F}, {-G.B})[0], G.Strict);
}

static mpz_class product(const std::vector<mpz_class> &A,
                         const std::vector<mpz_class> &B) {
  mpz_class Sum;
  for (size_t I = 0; I < A.size(); ++I)
    mpz_addmul(Sum.get_mpz_t(), A[I].get_mpz_t(), B[I].get_mpz_t());
  return Sum;
}

bool Interpreter::guardHolds() const {
  for (const auto &[Form, Strict] : Guards)
    if (sgn(product(Form, State)) < (Strict ? 1 : 0))
      return false;
  return !Natural || std::all_of(State.begin(), State.end(),
                                 [](const mpz_class &X) { return X >= 0; });
}

std::optional<size_t> Interpreter::firstFailure(size_t From, size_t To) {
  for (size_t Step = 0; Step < To; ++Step) {
    if (Step == History.size()) {
      History.push_back(guardHolds());
      Row Next;
      for (const Row &Form : Update)
        Next.push_back(product(Form, State));
      State = std::move(Next);
    }
    if (Step >= From && !History[Step])
      return Step;
  }
  return std::nullopt;
}

bool isSatisfiable(const std::string &Script, const std::string &Assertion) {
  std::string Query = Script + "(assert " + Assertion + ")\n";
  Answer Result = SolverContext().checkScript(Query);
  EXPECT_NE(Result, Answer::OutOfBudget) << Query;
  return Result == Answer::Sat;
}

} // namespace ant::test
