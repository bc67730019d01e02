# A new file is found by itself.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
ant_add_layer(Project SOURCES ${sources} LINK ant_llvm)
