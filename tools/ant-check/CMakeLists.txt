set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Page.html)
file(READ Page.html page)
configure_file(Page.h.in Page.h @ONLY)

add_executable(ant-check
  Baseline.cpp
  Database.cpp
  Display.cpp
  Flags.cpp
  HTMLFormat.cpp
  Main.cpp
  Options.cpp
  Paths.cpp
  Plan.cpp
  Reproducer/CText.cpp
  Reproducer/CallCode.cpp
  Reproducer/CellCode.cpp
  Reproducer/Program.cpp
  Reproducer/Reproducer.cpp
  Reproducer/SceneCode.cpp
  Reproducer/Script.cpp
  Results.cpp
  Run/Cache.cpp
  Run/Compiler.cpp
  Run/Pack.cpp
  Run/Process.cpp
  Run/Progress.cpp
  Run/Refusals.cpp
  Run/Runner.cpp
  SARIFFormat.cpp
  Source.cpp
  TextFormat.cpp)
ant_target_defaults(ant-check)
target_include_directories(ant-check PRIVATE "${CMAKE_CURRENT_BINARY_DIR}"
  "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ant-check PRIVATE ANTInstallation ANTProject)
add_dependencies(ant-check ANT)
