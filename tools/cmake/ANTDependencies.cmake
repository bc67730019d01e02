# Finds LLVM, Clang, FLINT and Z3, as the targets ant_llvm, ant_clang, ant_flint
# and ant_z3.

set(ANT_LLVM_VERSION 19 CACHE STRING "The major version of LLVM to build for")
set(ANT_LLVM_ROOT "/usr/lib/llvm-${ANT_LLVM_VERSION}")

add_library(ant_llvm INTERFACE)
target_include_directories(ant_llvm SYSTEM INTERFACE "${ANT_LLVM_ROOT}/include")
target_link_libraries(ant_llvm INTERFACE "${ANT_LLVM_ROOT}/lib/libLLVM.so")

add_library(ant_clang INTERFACE)
target_link_libraries(ant_clang INTERFACE "${ANT_LLVM_ROOT}/lib/libclang-cpp.so" ant_llvm)

add_library(ant_flint INTERFACE)
target_link_libraries(ant_flint INTERFACE calcium antic flint-arb flint mpfr gmp)

add_library(ant_z3 INTERFACE)
target_link_libraries(ant_z3 INTERFACE z3)
