ant_add_unittest(Logic
  SOURCES
    FormulaTest.cpp
    SolverTest.cpp
  LINK ANTLogic)
