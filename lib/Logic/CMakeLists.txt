ant_add_layer(Logic
  SOURCES
    Clauses.cpp
    Evaluator.cpp
    Formula.cpp
    FormulaSimplify.cpp
    FormulaSolver.cpp
    IntegerSearch.cpp
    Lemmas.cpp
    RoughSimplex.cpp
    Rounding.cpp
    Search.cpp
    SearchNeeds.cpp
    Simplex.cpp
    Solver.cpp
    Term.cpp
    TermArithmetic.cpp
    TermFormulas.cpp
    TermPrinter.cpp
    Z3Session.cpp
  LINK ANTAlgebra ant_z3)

# Guesses on doubles must come out alike on every processor.
set_property(SOURCE RoughSimplex.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
