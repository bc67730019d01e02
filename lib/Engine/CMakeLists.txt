ant_add_layer(Engine
  SOURCES
    AffineLoop.cpp
  LINK ANTLogic)
