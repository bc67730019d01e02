ant_add_layer(Algebra
  SOURCES
    Ball.cpp
    Inequalities.cpp
    Integer.cpp
    Matrix.cpp
    Polynomial.cpp
    Rational.cpp
    RealAlgebraic.cpp
    Root.cpp
    Spectrum.cpp
    SumPrinter.cpp
    ThreadCaches.cpp
  LINK ant_flint)

# Guesses on doubles must come out alike on every processor.
set_property(SOURCE Matrix.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
