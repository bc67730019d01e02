ant_add_layer(Algebra
  SOURCES
    Integer.cpp
    Rational.cpp
  LINK ant_flint)
