ant_add_unittest(Algebra
  SOURCES
    AlgebraTest.cpp
  LINK ANTAlgebra)
