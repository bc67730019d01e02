# Finds what ANT is built and tested with, and names all that is missing in one
# message. Defines the targets ant_llvm, ant_llvm_support, ant_clang, ant_flint
# and ant_z3.

set(versions 19 20 21 22)
list(JOIN versions "|" supported)
list(JOIN versions ", " choices)

# ant_read_define(VARIABLE HEADER MACRO) gives the number that a header defines.
function(ant_read_define variable header name)
  set(line "")
  if(EXISTS "${header}")
    file(STRINGS "${header}" line REGEX "^#define ${name} +[0-9]+")
  endif()
  string(REGEX REPLACE "^#define ${name} +([0-9]+).*" "\\1" line "${line}")
  set(${variable} "${line}" PARENT_SCOPE)
endfunction()

# Inside another project, the plugin is for that project's compiler.
set(v "${ANT_LLVM_VERSION}")
set(near_compiler "")
if(NOT PROJECT_IS_TOP_LEVEL AND "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    MATCHES "^Clang (${supported})\\.")
  if(NOT v AND NOT ANT_LLVM_ROOT)
    set(v ${CMAKE_MATCH_1})
  endif()
  cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH near_compiler)
endif()
if(v AND NOT v MATCHES "^(${supported})$")
  message(FATAL_ERROR "ANT_LLVM_VERSION is '${v}', but must be one of ${choices}.")
endif()

# Distributions differ in whether llvm-config has the version in its name.
function(ant_ask_llvm_config wanted)
  list(JOIN wanted "|" pattern)
  list(TRANSFORM wanted PREPEND llvm-config-)
  foreach(name IN LISTS wanted ITEMS llvm-config)
    unset(program)
    find_program(program ${name} HINTS ${near_compiler} NO_CACHE)
    if(program)
      execute_process(COMMAND "${program}" --version --prefix OUTPUT_VARIABLE answer ERROR_QUIET)
      if(answer MATCHES "^(${pattern})\\.[^\n]*\n([^\n]+)")
        set(ANT_LLVM_ROOT "${CMAKE_MATCH_2}" PARENT_SCOPE)
        return()
      endif()
    endif()
  endforeach()
endfunction()
if(NOT ANT_LLVM_ROOT AND v)
  ant_ask_llvm_config(${v})
elseif(NOT ANT_LLVM_ROOT)
  ant_ask_llvm_config("${versions}")
endif()

ant_read_define(major "${ANT_LLVM_ROOT}/include/llvm/Config/llvm-config.h" LLVM_VERSION_MAJOR)
if(major AND NOT major MATCHES "^(${supported})$")
  message(FATAL_ERROR "${ANT_LLVM_ROOT} holds LLVM ${major}, but ANT needs one of ${choices}.")
elseif(major AND v AND NOT major EQUAL v)
  message(FATAL_ERROR "${ANT_LLVM_ROOT} holds LLVM ${major}, not ${v}. "
    "Set ANT_LLVM_ROOT or ANT_LLVM_VERSION so that they agree.")
elseif(major)
  set(v ${major})
elseif(NOT v)
  list(GET versions 0 v)
endif()
# What was found is not cached, so that another LLVM can be named later.
set(ANT_LLVM_VERSION "" CACHE STRING "The major version of LLVM to build for; empty for any")
set(ANT_LLVM_VERSION ${v})
if(NOT ANT_LLVM_ROOT)
  set(ANT_LLVM_ROOT "/usr/lib/llvm-${v}")
endif()
# For tools/run.sh.
set(ANT_LLVM_BIN "${ANT_LLVM_ROOT}/bin" CACHE INTERNAL "")

set(missing "")
set(packages "")
macro(ant_lack what package)
  list(APPEND missing "${what}")
  list(APPEND packages ${package})
endmacro()

# ant_find(file|library|path|program VARIABLE WHAT PACKAGE ARGUMENT...) searches,
# and notes the words and the Debian package if that fails. Nothing is cached, so
# one build directory can change its version of LLVM; -DVARIABLE= overrides the
# search.
macro(ant_find kind variable what package)
  cmake_language(CALL find_${kind} ${variable} ${ARGN} NO_CACHE)
  if(NOT ${variable})
    ant_lack("${what}" ${package})
  endif()
endmacro()

set(in_llvm PATHS "${ANT_LLVM_ROOT}" NO_DEFAULT_PATH PATH_SUFFIXES bin include lib lib64)
# A prefix that has LLVM and the other libraries has them built for each other.
set(beside_llvm HINTS "${ANT_LLVM_ROOT}/include" "${ANT_LLVM_ROOT}/lib")

set(what "LLVM ${v}: headers, and the shared library libLLVM")
ant_find(file ANT_LLVM_CONFIG_H "${what}" llvm-${v}-dev llvm/Config/llvm-config.h ${in_llvm})
ant_find(library ANT_LLVM_LIBRARY "${what}" llvm-${v}-dev NAMES LLVM LLVM-${v} ${in_llvm})
find_library(ANT_LLVM_SUPPORT_LIBRARY libLLVMSupport.a ${in_llvm} NO_CACHE)
find_library(ANT_LLVM_DEMANGLE_LIBRARY libLLVMDemangle.a ${in_llvm} NO_CACHE)
ant_find(path ANT_CLANG_INCLUDE_DIR "Clang ${v}: headers" libclang-${v}-dev
  clang/AST/Decl.h ${in_llvm})
ant_find(file ANT_TIDY_CHECK_H "clang-tidy ${v}: headers" libclang-${v}-dev
  clang-tidy/ClangTidyCheck.h ${in_llvm})
ant_find(library ANT_CLANG_LIBRARY "Clang ${v}: the shared library libclang-cpp"
  libclang-cpp${v}-dev clang-cpp ${in_llvm})

set(what "FLINT 3, or FLINT 2.9 with Arb: headers and library")
ant_find(path ANT_FLINT_INCLUDE_DIR "${what}" libflint-dev flint/flint.h ${beside_llvm})
set(beside_flint HINTS "${ANT_FLINT_INCLUDE_DIR}" "${ANT_FLINT_INCLUDE_DIR}/../lib")
ant_find(library ANT_FLINT_LIBRARY "${what}" libflint-dev flint ${beside_flint})
set(flint_includes "${ANT_FLINT_INCLUDE_DIR}")
set(flint_libraries "${ANT_FLINT_LIBRARY}")
ant_read_define(flint_major "${ANT_FLINT_INCLUDE_DIR}/flint/flint.h" __FLINT_VERSION)
ant_read_define(flint_minor "${ANT_FLINT_INCLUDE_DIR}/flint/flint.h" __FLINT_VERSION_MINOR)
set(flint "${flint_major}.${flint_minor}")
if(flint_major AND flint VERSION_LESS 2.9)
  ant_lack("FLINT 2.9 or later, in place of the ${flint} in ${ANT_FLINT_INCLUDE_DIR}" "")
elseif(flint_major EQUAL 2)
  # FLINT 3 has Arb in it.
  set(what "Arb, which FLINT ${flint} needs beside it: headers and library")
  ant_find(path ANT_ARB_INCLUDE_DIR "${what}" libflint-arb-dev acb.h ${beside_flint}
    PATH_SUFFIXES arb)
  ant_find(library ANT_ARB_LIBRARY "${what}" libflint-arb-dev NAMES flint-arb arb ${beside_flint})
  list(APPEND flint_includes "${ANT_ARB_INCLUDE_DIR}")
  list(PREPEND flint_libraries "${ANT_ARB_LIBRARY}")
endif()
ant_find(library ANT_MPFR_LIBRARY "MPFR: headers and library" libmpfr-dev mpfr ${beside_flint})
ant_find(library ANT_GMP_LIBRARY "GMP: headers and library" libgmp-dev gmp ${beside_flint})
ant_find(path ANT_Z3_INCLUDE_DIR "Z3: headers and library" libz3-dev z3.h ${beside_llvm}
  PATH_SUFFIXES z3)
ant_find(library ANT_Z3_LIBRARY "Z3: headers and library" libz3-dev z3 ${beside_llvm})

set(advice "Name another LLVM (${choices}) with -DANT_LLVM_VERSION=N or -DANT_LLVM_ROOT=PREFIX, "
  "and a prefix of the other libraries with -DCMAKE_PREFIX_PATH=PREFIX.")
if(ANT_BUILD_TESTS)
  set(missing_to_build "${missing}")
  ant_find(program ANT_CLANG "clang ${v}" clang-${v} clang ${in_llvm})
  ant_find(program ANT_CLANG_TIDY "clang-tidy ${v}" clang-tidy-${v} clang-tidy ${in_llvm})
  ant_find(program ANT_CLANGD "clangd ${v}" clangd-${v} clangd ${in_llvm})
  ant_find(program ANT_FILECHECK "LLVM's FileCheck" llvm-${v}-tools FileCheck
    ${in_llvm} libexec/llvm)
  ant_find(file ANT_LIT "LLVM's lit" llvm-${v}-tools NAMES lit.py lit
    HINTS "${ANT_LLVM_ROOT}/build/utils/lit" "${ANT_LLVM_BIN}" ENV PATH)
  # The Python that lit was installed for.
  get_filename_component(beside_lit "${ANT_LIT}" DIRECTORY)
  ant_find(program ANT_PYTHON "Python 3" python3 python3 HINTS "${beside_lit}" /usr/bin)
  list(APPEND CMAKE_PREFIX_PATH "${ANT_LLVM_ROOT}")
  find_package(GTest QUIET)
  if(NOT GTest_FOUND)
    ant_lack("GoogleTest: headers and library" libgtest-dev)
  endif()
  if(NOT missing_to_build)
    set(advice "Only the tests need these: -DANT_BUILD_TESTS=OFF builds without.")
  endif()
endif()

if(missing)
  list(REMOVE_DUPLICATES missing)
  list(JOIN missing "\n  " missing)
  find_program(apt apt-get NO_CACHE)
  set(command "")
  if(apt AND packages)
    list(REMOVE_DUPLICATES packages)
    list(JOIN packages " " packages)
    set(command "If your release has them, this installs them:\n  sudo apt-get install ${packages}\n")
  endif()
  message(FATAL_ERROR "ANT needs these, and cannot find them:\n  ${missing}\n${command}" ${advice}
    " docs/install.md shows how to get everything without the distribution's packages.")
endif()
message(STATUS "ANT: LLVM ${v} in ${ANT_LLVM_ROOT}, FLINT ${flint}")

# ant_add_dependency(NAME INCLUDE-DIRECTORY LIBRARY...)
function(ant_add_dependency name include)
  add_library(${name} INTERFACE)
  target_include_directories(${name} SYSTEM INTERFACE ${include})
  target_link_libraries(${name} INTERFACE ${ARGN})
endfunction()

ant_add_dependency(ant_llvm "${ANT_LLVM_ROOT}/include" "${ANT_LLVM_LIBRARY}")
ant_add_dependency(ant_clang "${ANT_CLANG_INCLUDE_DIR}" "${ANT_CLANG_LIBRARY}" ant_llvm)
# g++ 12 sees a null `this` in clang/AST/ExternalASTSource.h once it is inlined.
target_compile_options(ant_clang INTERFACE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-nonnull>)
# A class that derives from LLVM's can have type information only if that has.
execute_process(COMMAND "${ANT_LLVM_BIN}/llvm-config" --has-rtti
  OUTPUT_VARIABLE has_rtti ERROR_QUIET)
if(has_rtti MATCHES "^NO")
  target_compile_options(ant_llvm INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti>)
endif()
# LLVM's support library alone and static, for programs that must start quickly.
# Nothing that links ant_llvm may link it too.
if(ANT_LLVM_SUPPORT_LIBRARY AND ANT_LLVM_DEMANGLE_LIBRARY)
  set(support "${ANT_LLVM_SUPPORT_LIBRARY}" "${ANT_LLVM_DEMANGLE_LIBRARY}")
else()
  set(support "${ANT_LLVM_LIBRARY}")
endif()
ant_add_dependency(ant_llvm_support "${ANT_LLVM_ROOT}/include" ${support})
ant_add_dependency(ant_flint "${flint_includes}"
  ${flint_libraries} "${ANT_MPFR_LIBRARY}" "${ANT_GMP_LIBRARY}")
ant_add_dependency(ant_z3 "${ANT_Z3_INCLUDE_DIR}" "${ANT_Z3_LIBRARY}")
