include(GNUInstallDirs)
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")

add_executable(ant-clangd Launcher.cpp)
ant_target_defaults(ant-clangd)
target_link_libraries(ant-clangd PRIVATE ANTReport)
target_compile_definitions(ant-clangd PRIVATE
  ANT_VERSION="${PROJECT_VERSION}"
  ANT_BIN_TO_LIB="${bin_to_lib}"
  ANT_DEFAULT_CLANGD="${ANT_LLVM_ROOT}/bin/clangd")
add_dependencies(ant-clangd ANT)
