add_executable(ant-clangd Launcher.cpp)
ant_target_defaults(ant-clangd)
target_link_libraries(ant-clangd PRIVATE ANTInstallation)
add_dependencies(ant-clangd ANT)
