# A new file is found by itself. docs/architecture.md gives the folders' order.

# What needs no IR is a library apart, so that its unit tests need no LLVM.
file(GLOB rules CONFIGURE_DEPENDS Support/*.cpp Rules/*.cpp)
ant_add_layer(Rules SOURCES ${rules} LINK ANTEngine)
target_include_directories(ANTRules PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(REMOVE_ITEM sources ${rules})
ant_add_layer(Analysis SOURCES ${sources} LINK ANTRules ANTProject ant_llvm)
