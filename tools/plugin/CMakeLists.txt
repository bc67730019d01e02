# Siblings.h says how these modules find each other.

add_library(ANTSiblings STATIC Siblings.cpp)
ant_target_defaults(ANTSiblings)
target_include_directories(ANTSiblings PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_include_directories(ANTSiblings SYSTEM PUBLIC "${ANT_LLVM_ROOT}/include")
target_link_libraries(ANTSiblings PUBLIC ${CMAKE_DL_LIBS})
set_target_properties(ANTSiblings PROPERTIES CXX_VISIBILITY_PRESET hidden)

# ant_add_module(NAME SOURCES ... LINK ...) makes a library for a host to load.
function(ant_add_module name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_library(${name} MODULE ${ARG_SOURCES})
  ant_target_defaults(${name})
  target_link_libraries(${name} PRIVATE ${ARG_LINK})
  # Each symbol left to the dynamic linker is a search through all of LLVM's.
  target_link_options(${name} PRIVATE
    LINKER:--as-needed LINKER:-Bsymbolic-functions)
endfunction()

ant_add_module(ANTCore SOURCES Core.cpp LINK ANTAnalysis)
target_compile_definitions(ANTCore PRIVATE ANT_VERSION="${PROJECT_VERSION}")

ant_add_module(ANTClang SOURCES ClangPlugin.cpp LINK ANTFrontend ANTSiblings)

# ccache looks at libANT.so alone, so that must change when a sibling does.
add_custom_command(OUTPUT SiblingsDigest.c
  COMMAND "${CMAKE_COMMAND}"
    "-DFILES=$<TARGET_FILE:ANTClang>;$<TARGET_FILE:ANTCore>"
    -DOUTPUT=SiblingsDigest.c -P "${CMAKE_CURRENT_SOURCE_DIR}/Digest.cmake"
  DEPENDS ANTClang ANTCore Digest.cmake
  VERBATIM)
ant_add_module(ANT SOURCES Loader.cpp SiblingsDigest.c LINK ANTSiblings)
