# The settings that all of ANT's own targets share.

option(ANT_WERROR "Treat warnings as errors" OFF)
option(ANT_ASSERTIONS "Check assertions in every type of build" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
elseif(NOT PROJECT_IS_TOP_LEVEL)
  # The plugin is a tool to the other project: fast whatever its build type, and
  # loadable by a compiler that has no sanitizers.
  add_compile_options(-O2 -DNDEBUG -fno-sanitize=all)
  add_link_options(-fno-sanitize=all)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

function(ant_target_defaults target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${ANT_WERROR}>:-Werror>
    $<$<BOOL:${ANT_ASSERTIONS}>:-UNDEBUG>)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_EXTENSIONS OFF)
endfunction()

# ant_add_layer(Name SOURCES ... LINK ...) makes the static library ANTName.
function(ant_add_layer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_library(ANT${name} STATIC ${ARG_SOURCES})
  ant_target_defaults(ANT${name})
  target_link_libraries(ANT${name} PUBLIC ${ARG_LINK})
endfunction()

# ant_add_unittest(Name SOURCES ... LINK ...) makes and registers a GoogleTest
# program.
function(ant_add_unittest name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_executable(${name}Tests ${ARG_SOURCES})
  ant_target_defaults(${name}Tests)
  set_target_properties(${name}Tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/test")
  target_link_libraries(${name}Tests PRIVATE ${ARG_LINK} GTest::gtest_main)
  # libc++ puts a cxxabi.h among LLVM's headers, which clashes with libstdc++.
  target_compile_definitions(${name}Tests PRIVATE GTEST_HAS_CXXABI_H_=0)
  gtest_discover_tests(${name}Tests DISCOVERY_MODE PRE_TEST)
endfunction()
