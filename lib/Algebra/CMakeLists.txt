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
