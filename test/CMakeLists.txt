find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(Algebra)
add_subdirectory(Logic)
add_subdirectory(Engine)
