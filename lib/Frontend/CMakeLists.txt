# A new file is found by itself. docs/architecture.md gives the folders' order.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)

# ANTAnalysis is not linked: see LoopAnalyzer.h.
ant_add_layer(Frontend SOURCES ${sources} LINK ANTReport ANTProject ant_clang)
target_include_directories(ANTFrontend PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
