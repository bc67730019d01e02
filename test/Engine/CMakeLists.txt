ant_add_unittest(Engine
  SOURCES
    PropertyTest.cpp
    RandomLoops.cpp
    Support.cpp
  LINK ANTEngine)
