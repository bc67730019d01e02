#!/usr/bin/env bash
# Installs what is missing, builds ANT and analyses files.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
  cat <<'END'
usage: tools/run.sh [FILE...] [-- FLAG...]

Installs the apt packages that are missing, builds ANT, and analyses the files,
or a bundled example if none is given. Flags go to the tool that reads the file.

  C and C++               clang with the plugin
  .ll, .bc                opt with the plugin
  .loop, .json, .jsonl    ant-loop

The exit code is 0 if every file was analysed, whatever the verdicts, and 2
otherwise. ANT_LLVM_VERSION (19 to 22), ANT_LLVM_ROOT, ANT_BUILD_DIR and ANT_JOBS
change the defaults.
END
}

files=()
while (($#)); do
  case $1 in
    -h | --help) usage; exit 0 ;;
    --) shift; break ;;
    -*) fail "unknown option '$1'; the tools' flags go after '--'" ;;
    *) [[ -f $1 && -r $1 ]] || fail "cannot read the file '$1'"; files+=("$1") ;;
  esac
  shift
done
((${#files[@]})) ||
  files=("$(realpath --relative-base=. "$root/tools/examples/sum.c")")

install_packages build
if is_configured; then configure; else configure -DANT_BUILD_TESTS=OFF; fi
compile ANT ant-loop

plugin=$build/lib/libANT.so
bin=$(sed -n 's/^ANT_LLVM_BIN:INTERNAL=//p' "$build/CMakeCache.txt")
status=0
for file in "${files[@]}"; do
  case $file in
    *.loop | *.json | *.jsonl)
      "$build/bin/ant-loop" "$@" "$file" || (($? == 1)) ;;
    *.ll | *.bc)
      "$bin/opt" "-load-pass-plugin=$plugin" '-passes=print<ant-termination>' \
        -disable-output "$@" "$file" ;;
    *.c | *.h | *.i | *.C | *.cc | *.cpp | *.cxx | *.c++ | *.hh | *.hpp | *.hxx | *.ii)
      "$bin/clang" "-fplugin=$plugin" -fsyntax-only "$@" "$file" ;;
    *) (fail "cannot tell the language of '$file' from its name; see --help") ;;
  esac || status=2
done
exit $status
