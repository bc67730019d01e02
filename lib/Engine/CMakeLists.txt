ant_add_layer(Engine
  SOURCES
    AffineLoop.cpp
    AntPrinter.cpp
    AntSet.cpp
    Cone.cpp
    Descent.cpp
    Engine.cpp
    Expansion.cpp
    Explain.cpp
    Orbit.cpp
    Precondition.cpp
    RealWitness.cpp
    Sequence.cpp
    System.cpp
    Torus.cpp
    Witness.cpp
  LINK ANTLogic)
