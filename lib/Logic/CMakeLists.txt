ant_add_layer(Logic
  SOURCES
    Formula.cpp
  LINK ANTAlgebra ant_z3)
