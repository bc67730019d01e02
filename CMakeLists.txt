cmake_minimum_required(VERSION 3.21)
project(ANT VERSION 0.1.0 LANGUAGES C CXX)

option(ANT_BUILD_TESTS "Build ANT's tests" ${PROJECT_IS_TOP_LEVEL})

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/tools/cmake")
include(GNUInstallDirs)
include(ANTDependencies)
include(ANTTargets)

add_subdirectory(lib)
add_subdirectory(tools)

include(ANTPublic)
if(PROJECT_IS_TOP_LEVEL)
  include(ANTInstall)
else()
  # Inside another project, build only what that project uses.
  set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()

if(ANT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
