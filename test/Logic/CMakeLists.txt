ant_add_unittest(Logic
  SOURCES
    SolverTest.cpp
  LINK ANTLogic)
