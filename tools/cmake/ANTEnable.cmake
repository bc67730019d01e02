# ant_enable(<target> [LEVEL certain|likely|pedantic|unproved] [REMARKS]
#            [REPORT <path>] [EFFORT build|deep] [SOLVER z3] [TRACE <function>]
#            [ENTRY <function>...] [ASSUME <assumption>...])
#
# Loads the plugin when the target's C and C++ files are compiled. A compiler
# that cannot load it gets one warning, and builds as before.
function(ant_enable target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "REMARKS" "EFFORT;LEVEL;REPORT;SOLVER;TRACE"
    "ASSUME;ENTRY")
  if(NOT TARGET "${target}")
    message(FATAL_ERROR "ant_enable: '${target}' is not a target.")
  elseif(DEFINED ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "ant_enable: unknown argument '${ARG_UNPARSED_ARGUMENTS}'; "
      "it takes ASSUME, EFFORT, ENTRY, LEVEL, REMARKS, REPORT, SOLVER and TRACE.")
  elseif(ARG_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "ant_enable: ${ARG_KEYWORDS_MISSING_VALUES} needs a value.")
  endif()

  set(flags "-fplugin=$<TARGET_FILE:ANT::Plugin>")
  if(DEFINED ARG_LEVEL)
    string(TOLOWER "${ARG_LEVEL}" level)
    if(NOT level MATCHES "^(certain|likely|pedantic|unproved)$")
      message(FATAL_ERROR "ant_enable: LEVEL is '${ARG_LEVEL}', but must be "
        "certain, likely, pedantic or unproved.")
    endif()
    list(APPEND flags "-fplugin-arg-ant-level=${level}")
  endif()
  if(ARG_REMARKS)
    list(APPEND flags -fplugin-arg-ant-remarks)
  endif()
  if(DEFINED ARG_REPORT)
    cmake_path(ABSOLUTE_PATH ARG_REPORT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND flags "-fplugin-arg-ant-report=${ARG_REPORT}")
  endif()

  if(DEFINED ARG_TRACE)
    list(APPEND flags "-fplugin-arg-ant-trace=${ARG_TRACE}")
  endif()
  # One flag for each, since a comma would end the generator expression below.
  foreach(function IN LISTS ARG_ENTRY)
    list(APPEND flags "-fplugin-arg-ant-entry=${function}")
  endforeach()
  foreach(assumption IN LISTS ARG_ASSUME)
    if(NOT assumption MATCHES "^(acyclic|finite-input|no-interference)$")
      message(FATAL_ERROR "ant_enable: ASSUME has '${assumption}', but takes "
        "acyclic, finite-input and no-interference.")
    endif()
    list(APPEND flags "-fplugin-arg-ant-assume=${assumption}")
  endforeach()
  if(DEFINED ARG_EFFORT)
    string(TOLOWER "${ARG_EFFORT}" effort)
    if(NOT effort MATCHES "^(build|deep)$")
      message(FATAL_ERROR "ant_enable: EFFORT is '${ARG_EFFORT}', but must be build or deep.")
    endif()
    list(APPEND flags "-fplugin-arg-ant-effort=${effort}")
  endif()
  if(DEFINED ARG_SOLVER)
    string(TOLOWER "${ARG_SOLVER}" solver)
    if(NOT solver STREQUAL "z3")
      message(FATAL_ERROR "ant_enable: SOLVER is '${ARG_SOLVER}', but must be z3.")
    endif()
    list(APPEND flags -fplugin-arg-ant-solver=z3)
  endif()

  get_target_property(llvm ANT::Plugin ANT_LLVM_VERSION)
  foreach(language IN ITEMS C CXX)
    set(id "${CMAKE_${language}_COMPILER_ID}")
    set(version "${CMAKE_${language}_COMPILER_VERSION}")
    get_property(warned GLOBAL PROPERTY ANT_WARNED_${language})
    if(id STREQUAL "Clang" AND version MATCHES "^${llvm}\\.")
      foreach(flag IN LISTS flags)
        target_compile_options(${target} PRIVATE
          "$<$<COMPILE_LANGUAGE:${language}>:${flag}>")
      endforeach()
      # Ninja waits for a custom target before it compiles, but not for a library.
      if(NOT TARGET ant-plugin-ready)
        add_custom_target(ant-plugin-ready)
        add_dependencies(ant-plugin-ready ANT::Plugin)
      endif()
      add_dependencies(${target} ant-plugin-ready)
    elseif(id AND NOT warned)
      set_property(GLOBAL PROPERTY ANT_WARNED_${language} TRUE)
      message(WARNING "ant_enable: ${language} files are not checked, since the plugin "
        "needs Clang ${llvm} and their compiler is ${id} ${version}. "
        "ant-check works with any compiler's build.")
    endif()
  endforeach()
endfunction()
