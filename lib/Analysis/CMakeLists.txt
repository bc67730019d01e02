ant_add_layer(Analysis
  SOURCES
    Counted.cpp
    Obstacle.cpp
    Passes.cpp
    Program.cpp
    Termination.cpp
  LINK ANTEngine ANTLogic ant_llvm)
