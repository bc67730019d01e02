file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")

ant_add_layer(Installation SOURCES Installation.cpp LINK ANTReport)
target_include_directories(ANTInstallation PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(ANTInstallation PRIVATE
  ANT_VERSION="${PROJECT_VERSION}"
  ANT_BIN_TO_LIB="${bin_to_lib}"
  ANT_LLVM_BIN="${ANT_LLVM_ROOT}/bin")
