include(GNUInstallDirs)
file(RELATIVE_PATH installed_plugin
  "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/libANT.so")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Page.html)
file(READ Page.html page)
configure_file(Config.h.in Config.h @ONLY)

add_executable(ant-check
  Baseline.cpp
  Database.cpp
  Flags.cpp
  HTMLFormat.cpp
  Main.cpp
  Options.cpp
  Paths.cpp
  Plan.cpp
  Process.cpp
  Progress.cpp
  Reproducer.cpp
  Results.cpp
  Runner.cpp
  SARIFFormat.cpp
  Source.cpp
  TextFormat.cpp)
ant_target_defaults(ant-check)
target_include_directories(ant-check PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(ant-check PRIVATE ANTReport)
add_dependencies(ant-check ANT)
