find_package(Threads REQUIRED)

ant_add_unittest(Report
  SOURCES
    FindingTest.cpp
    JSONReportTest.cpp
    WordingTest.cpp
  LINK ANTReport Threads::Threads)
target_compile_definitions(ReportTests PRIVATE ANT_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/Inputs")
