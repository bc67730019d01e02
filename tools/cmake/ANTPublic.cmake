# What other projects use, by the same names through FetchContent and through
# find_package: ANT::Plugin, ANT::Engine and ant_enable.

include(ANTEnable)

set_target_properties(ANT PROPERTIES
  EXPORT_NAME Plugin
  EXPORT_PROPERTIES ANT_LLVM_VERSION
  ANT_LLVM_VERSION ${ANT_LLVM_VERSION})
add_library(ANT::Plugin ALIAS ANT)

# Shared, so that its users need neither FLINT's nor Z3's development files.
add_library(ANTEngineShared SHARED
  $<TARGET_OBJECTS:ANTAlgebra> $<TARGET_OBJECTS:ANTLogic> $<TARGET_OBJECTS:ANTEngine>)
ant_target_defaults(ANTEngineShared)
target_link_libraries(ANTEngineShared PRIVATE ant_flint ant_z3)
target_link_options(ANTEngineShared PRIVATE LINKER:-z,defs LINKER:-Bsymbolic-functions)
set_target_properties(ANTEngineShared PROPERTIES
  EXPORT_NAME Engine
  LINKER_LANGUAGE CXX
  OUTPUT_NAME ANTEngine
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_library(ANT::Engine ALIAS ANTEngineShared)
