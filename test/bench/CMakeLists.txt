add_executable(ant-engine-bench EXCLUDE_FROM_ALL EngineBench.cpp ../Engine/RandomLoops.cpp)
ant_target_defaults(ant-engine-bench)
target_link_libraries(ant-engine-bench PRIVATE ANTEngine)
