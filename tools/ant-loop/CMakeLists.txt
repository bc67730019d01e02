add_library(ANTLoopReaders STATIC
  ExpressionReader.cpp
  JSONReader.cpp
  Lexer.cpp
  Number.cpp
  Reader.cpp
  Source.cpp
  WhileReader.cpp)
ant_target_defaults(ANTLoopReaders)
target_include_directories(ANTLoopReaders INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ANTLoopReaders PUBLIC ANTEngine ant_llvm_support)

add_executable(ant-loop
  Main.cpp
  Plot.cpp
  Point.cpp
  Printer.cpp
  Slice.cpp)
ant_target_defaults(ant-loop)
set_property(SOURCE Main.cpp PROPERTY COMPILE_DEFINITIONS ANT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ant-loop PRIVATE ANTLoopReaders)
