# What find_package(ANT) loads: the targets ANT::Plugin and ANT::Engine, and the
# function ant_enable.

if(CMAKE_VERSION VERSION_LESS 3.21)
  set(ANT_FOUND FALSE)
  set(ANT_NOT_FOUND_MESSAGE "ANT needs CMake 3.21 or later.")
  return()
endif()
cmake_policy(VERSION 3.21)

include("${CMAKE_CURRENT_LIST_DIR}/ANTExports.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ANTEnable.cmake")
