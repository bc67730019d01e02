# Finds what ANT is built and tested with, and names all that is missing in one
# message. Defines the targets ant_llvm, ant_llvm_support, ant_clang, ant_flint
# and ant_z3.

# Inside another project, the plugin is for that project's compiler.
set(default 19)
if(NOT PROJECT_IS_TOP_LEVEL AND "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    MATCHES "^Clang 22\\.")
  set(default 22)
endif()
set(ANT_LLVM_VERSION ${default} CACHE STRING "The major version of LLVM to build for")
set_property(CACHE ANT_LLVM_VERSION PROPERTY STRINGS 19 22)
if(NOT ANT_LLVM_VERSION MATCHES "^(19|22)$")
  message(FATAL_ERROR "ANT_LLVM_VERSION is '${ANT_LLVM_VERSION}', but must be 19 or 22.")
endif()

set(missing "")
set(v ${ANT_LLVM_VERSION})

# ant_find(file|library|path|program VARIABLE PACKAGE ARGUMENT...) searches, and
# notes the Debian package if that fails. Nothing is cached, so one build
# directory can change its version of LLVM; -DVARIABLE= overrides the search.
macro(ant_find kind variable package)
  cmake_language(CALL find_${kind} ${variable} ${ARGN} NO_CACHE)
  if(NOT ${variable})
    list(APPEND missing ${package})
  endif()
endmacro()

if(NOT ANT_LLVM_ROOT)
  find_program(llvm_config NAMES llvm-config-${v} NO_CACHE)
  if(llvm_config)
    execute_process(COMMAND "${llvm_config}" --prefix
      OUTPUT_VARIABLE ANT_LLVM_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
  else()
    set(ANT_LLVM_ROOT "/usr/lib/llvm-${v}")
  endif()
endif()
set(in_llvm PATHS "${ANT_LLVM_ROOT}" NO_DEFAULT_PATH PATH_SUFFIXES bin include lib)

ant_find(file ANT_LLVM_CONFIG_H llvm-${v}-dev llvm/Config/llvm-config.h ${in_llvm})
ant_find(library ANT_LLVM_LIBRARY llvm-${v}-dev LLVM ${in_llvm})
ant_find(library ANT_LLVM_SUPPORT_LIBRARY llvm-${v}-dev LLVMSupport ${in_llvm})
ant_find(library ANT_LLVM_DEMANGLE_LIBRARY llvm-${v}-dev LLVMDemangle ${in_llvm})
ant_find(path ANT_CLANG_INCLUDE_DIR libclang-${v}-dev clang/AST/Decl.h ${in_llvm})
ant_find(library ANT_CLANG_LIBRARY libclang-cpp${v}-dev clang-cpp ${in_llvm})
ant_find(path ANT_FLINT_INCLUDE_DIR libflint-dev flint/fmpz.h)
ant_find(library ANT_ARB_LIBRARY libflint-arb-dev NAMES flint-arb arb)
ant_find(library ANT_FLINT_LIBRARY libflint-dev flint)
ant_find(library ANT_MPFR_LIBRARY libmpfr-dev mpfr)
ant_find(library ANT_GMP_LIBRARY libgmp-dev gmp)
ant_find(path ANT_Z3_INCLUDE_DIR libz3-dev z3.h)
ant_find(library ANT_Z3_LIBRARY libz3-dev z3)

set(advice "")
if(ANT_BUILD_TESTS)
  set(missing_to_build "${missing}")
  ant_find(program ANT_CLANG clang-${v} clang ${in_llvm})
  ant_find(program ANT_CLANG_TIDY clang-tidy-${v} clang-tidy ${in_llvm})
  ant_find(program ANT_CLANGD clangd-${v} clangd ${in_llvm})
  ant_find(program ANT_FILECHECK llvm-${v}-tools FileCheck ${in_llvm})
  ant_find(file ANT_LIT llvm-${v}-tools NAMES lit.py lit ${in_llvm} build/utils/lit)
  ant_find(program ANT_PYTHON python3 python3 HINTS /usr/bin)
  find_package(GTest QUIET)
  if(NOT GTest_FOUND)
    list(APPEND missing libgtest-dev)
  endif()
  if(NOT missing_to_build)
    set(advice "Only the tests need them: -DANT_BUILD_TESTS=OFF builds without.\n")
  endif()
endif()

if(missing)
  list(REMOVE_DUPLICATES missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "ANT needs packages that are missing. On Debian 12, run:\n"
    "  sudo apt-get install ${missing}\n${advice}")
endif()

file(STRINGS "${ANT_LLVM_CONFIG_H}" major REGEX "define LLVM_VERSION_MAJOR ${v}$")
if(NOT major)
  message(FATAL_ERROR "${ANT_LLVM_ROOT} does not hold LLVM ${v}. "
    "Set ANT_LLVM_ROOT or ANT_LLVM_VERSION so that they agree.")
endif()

# ant_add_dependency(NAME INCLUDE-DIRECTORY LIBRARY...)
function(ant_add_dependency name include)
  add_library(${name} INTERFACE)
  target_include_directories(${name} SYSTEM INTERFACE "${include}")
  target_link_libraries(${name} INTERFACE ${ARGN})
endfunction()

ant_add_dependency(ant_llvm "${ANT_LLVM_ROOT}/include" "${ANT_LLVM_LIBRARY}")
ant_add_dependency(ant_clang "${ANT_CLANG_INCLUDE_DIR}" "${ANT_CLANG_LIBRARY}" ant_llvm)
# g++ 12 sees a null `this` in clang/AST/ExternalASTSource.h once it is inlined.
target_compile_options(ant_clang INTERFACE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-nonnull>)
# LLVM's support library alone and static, for programs that must start quickly.
# Nothing that links ant_llvm may link it too.
ant_add_dependency(ant_llvm_support "${ANT_LLVM_ROOT}/include"
  "${ANT_LLVM_SUPPORT_LIBRARY}" "${ANT_LLVM_DEMANGLE_LIBRARY}")
ant_add_dependency(ant_flint "${ANT_FLINT_INCLUDE_DIR}"
  "${ANT_ARB_LIBRARY}" "${ANT_FLINT_LIBRARY}" "${ANT_MPFR_LIBRARY}" "${ANT_GMP_LIBRARY}")
ant_add_dependency(ant_z3 "${ANT_Z3_INCLUDE_DIR}" "${ANT_Z3_LIBRARY}")
