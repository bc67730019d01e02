ant_add_layer(Algebra
  SOURCES
    Integer.cpp
  LINK ant_flint)
