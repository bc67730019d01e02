ant_add_module(ANTTidyChecks SOURCES Checks.cpp LINK ANTFrontend ANTSiblings)
ant_add_module(ANTTidy SOURCES Loader.cpp LINK ANTSiblings)
add_dependencies(ANTTidy ANTTidyChecks ANTCore)
