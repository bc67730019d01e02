# A project that uses ANT, from an installation or from ANT_URL.
cmake_minimum_required(VERSION 3.21)
project(Consumer C CXX)

if(ANT_URL)
  include(FetchContent)
  FetchContent_Declare(ANT GIT_REPOSITORY "${ANT_URL}" GIT_TAG "${ANT_TAG}")
  FetchContent_MakeAvailable(ANT)
else()
  find_package(ANT 0.1 REQUIRED)
endif()

add_library(loops STATIC count.c stride.cpp)
ant_enable(loops ${ANT_ARGUMENTS})

add_executable(verifier verifier.cpp)
target_link_libraries(verifier PRIVATE ANT::Engine)
