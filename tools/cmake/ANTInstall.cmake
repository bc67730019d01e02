# `cmake --install` and the Debian package.

include(CMakePackageConfigHelpers)

# Debian's package `ant` is Apache Ant.
set(package ant-termination)

install(TARGETS ant-check clang-ant clang++-ant ant-clangd ant-loop)
# The two plugins open the other modules from their own directory.
install(TARGETS ANTClang ANTCore ANTTidy ANTTidyChecks
  LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(TARGETS ANT ANTEngineShared EXPORT ANTExports
  LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}"
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

# Engine.h and all that it includes.
foreach(header IN ITEMS Algebra/Integer Algebra/Rational Algebra/RealAlgebraic
    Engine/AffineLoop Engine/Engine Engine/Verdict Logic/Formula)
  cmake_path(GET header PARENT_PATH layer)
  install(FILES include/ant/${header}.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ant/${layer}")
endforeach()

set(cmake_directory "${CMAKE_INSTALL_LIBDIR}/cmake/ANT")
write_basic_package_version_file(ANTConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT ANTExports NAMESPACE ANT:: DESTINATION "${cmake_directory}")
install(FILES
  tools/cmake/ANTConfig.cmake
  tools/cmake/ANTEnable.cmake
  "${PROJECT_BINARY_DIR}/ANTConfigVersion.cmake"
  DESTINATION "${cmake_directory}")

foreach(source IN ITEMS ant-check/ant-check.1 clang-ant/clang-ant.1
    clang-ant/clang++-ant.1 ant-clangd/ant-clangd.1 ant-loop/ant-loop.1 plugin/ant-termination.7)
  cmake_path(GET source FILENAME page)
  set(filled "${PROJECT_BINARY_DIR}/man/${page}")
  configure_file(tools/${source} "${filled}" @ONLY)
  # CMake's own archives hold the time, so no two packages would be the same.
  execute_process(COMMAND gzip -9nkf "${filled}" COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH ".$" section ${page})
  install(FILES "${filled}.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man${section}")
endforeach()
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/${package}" OPTIONAL)
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/${package}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME ${package})
set(CPACK_PACKAGE_CONTACT "The ANT project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finds C and C++ loops that may never terminate")
set(CPACK_PACKAGE_DESCRIPTION
"A plugin for Clang, opt, clang-tidy and clangd ${ANT_LLVM_VERSION} that says whether a loop
ends, under which condition, and with which inputs it hangs. With it come
ant-check for whole projects, and ant-loop and a C++ library for affine loops.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/ANTPackageModes.cmake")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS clang-${ANT_LLVM_VERSION})
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "clang-tidy-${ANT_LLVM_VERSION}, clangd-${ANT_LLVM_VERSION}, llvm-${ANT_LLVM_VERSION}")
include(CPack)
