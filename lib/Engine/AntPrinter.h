//===- AntPrinter.h - The ANT set in print ----------------------*- C++ -*-===//

#ifndef ANT_LIB_ENGINE_ANTPRINTER_H
#define ANT_LIB_ENGINE_ANTPRINTER_H

#include "Bounds.h"
#include "ant/Engine/Engine.h"

namespace ant::engine {

/// \p Names are those of the system's variables.
struct AntNotation {
  std::vector<std::string> Names;
  bool Integers;
  bool Smtlib;
};

/// In SMT-LIB: the commands that follow the declarations of the variables.
std::string printSet(const Formula &Set, const AntNotation &How);
AntDescription printLadders(const std::vector<Ladder> &Ladders,
                            const AntNotation &How);

/// `r1`, `r2`, …, unless a variable has that name.
std::string rootName(size_t Number, const std::vector<std::string> &Names);

/// A form whose entries are in the field of \p Theta, which is called \p Name.
std::string printForm(const PolynomialVector &Form, const Root &Theta,
                      const std::string &Name,
                      const std::vector<std::string> &Names);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_ANTPRINTER_H
