find_package(Threads REQUIRED)

ant_add_unittest(Report
  SOURCES
    FindingTest.cpp
    JSONReportTest.cpp
    WordingTest.cpp
  LINK ANTReport Threads::Threads)
