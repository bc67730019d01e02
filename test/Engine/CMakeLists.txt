ant_add_unittest(Engine
  SOURCES
    EngineTest.cpp
    OrbitTest.cpp
    PaperTest.cpp
    PropertyTest.cpp
    RandomLoops.cpp
    Support.cpp
  LINK ANTEngine)
