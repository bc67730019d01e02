ant_add_unittest(LoopReader SOURCES ReaderTest.cpp LINK ANTLoopReaders)

# The fuzzers need Clang, and are built only when asked for by name.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()

get_target_property(directory ANTLoopReaders SOURCE_DIR)
get_target_property(sources ANTLoopReaders SOURCES)
list(TRANSFORM sources PREPEND "${directory}/")
set(sanitize -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

add_library(ANTLoopFuzzed OBJECT EXCLUDE_FROM_ALL ${sources})
ant_target_defaults(ANTLoopFuzzed)
set_target_properties(ANTLoopFuzzed PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(ANTLoopFuzzed PUBLIC "${directory}")
target_compile_options(ANTLoopFuzzed PUBLIC ${sanitize} -O1 -gline-tables-only -UNDEBUG)
target_link_options(ANTLoopFuzzed PUBLIC ${sanitize})
target_link_libraries(ANTLoopFuzzed PUBLIC ANTEngine ant_llvm_support)

foreach(reader While JSON)
  string(TOLOWER "ant-fuzz-${reader}" fuzzer)
  add_executable(${fuzzer} EXCLUDE_FROM_ALL Fuzzer.cpp)
  ant_target_defaults(${fuzzer})
  target_compile_definitions(${fuzzer} PRIVATE ANT_MAKE_READER=make${reader}Reader)
  target_link_libraries(${fuzzer} PRIVATE ANTLoopFuzzed)
endforeach()
