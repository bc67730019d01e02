# ANTAnalysis is not linked: see LoopAnalyzer.h.
ant_add_layer(Frontend
  SOURCES
    Consumer.cpp
    Describer.cpp
    EditorCache.cpp
    Findings.cpp
    Fingerprint.cpp
    FixIts.cpp
    LoopEffects.cpp
    Matching.cpp
    NoLint.cpp
    PlainLoops.cpp
    Preamble.cpp
    PrivateIR.cpp
    Program.cpp
    Runner.cpp
    Summary.cpp
    Traversal.cpp
  LINK ANTReport ant_clang)
