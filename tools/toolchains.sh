#!/usr/bin/env bash
# Builds and tests ANT with each version of LLVM that it supports.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
  cat <<'END'
usage: tools/toolchains.sh [--conda] [VERSION...] [-- CTEST-OPTION...]

Builds ANT with warnings as errors and runs its tests, for each version of LLVM
that is named, or for 19, 20, 21 and 22. A version comes from apt if that has
it. Otherwise, or with --conda, it comes from conda-forge together with FLINT 3
and Z3; that needs micromamba, mamba or conda, and no root.

The builds go into llvm-VERSION or conda-VERSION under build-toolchains/, or
under ANT_BUILD_DIR, and the packages of conda-forge into env-VERSION. The exit
code is 0 if every version passes.
END
}

versions=()
only_conda=false
while (($#)); do
  case $1 in
    -h | --help) usage; exit 0 ;;
    --conda) only_conda=true ;;
    --) shift; break ;;
    *) is_llvm_version "$1" || fail "'$1' is not one of ${llvm_versions[*]}; see --help"
       versions+=("$1") ;;
  esac
  shift
done
((${#versions[@]})) || versions=("${llvm_versions[@]}")
top=$(realpath -m "${ANT_BUILD_DIR:-$root/build-toolchains}")

apt_has() {
  command -v apt-cache >/dev/null &&
    [[ $(LC_ALL=C apt-cache policy "llvm-$1-dev") =~ Candidate:\ [0-9] ]]
}

# create_environment VERSION PREFIX
create_environment() {
  [[ ! -f $2/.complete ]] || return 0
  local manager packages=("clangdev=$1" "llvmdev=$1" "libcxx-devel=$1" gtest lit)
  manager=$(command -v micromamba || command -v mamba || command -v conda) ||
    fail "LLVM $1 is to come from conda-forge, which needs micromamba, mamba or conda"
  # One of them holds ANT to the oldest FLINT 3, and the others to the newest.
  if (($1 == 20)); then packages+=(libflint=3.0 libz3=4); else packages+=(libflint=3 libz3); fi
  command -v cmake >/dev/null || packages+=(cmake)
  command -v ninja >/dev/null || packages+=(ninja)
  "$manager" create --quiet --yes --prefix "$2" --override-channels --channel conda-forge \
    "${packages[@]}" >&2 || fail "could not install ${packages[*]}"
  touch "$2/.complete"
}

# check VERSION CTEST-OPTION...
check() {
  llvm=$1 llvm_root="" build=$top/llvm-$1
  if $only_conda || ! apt_has "$llvm"; then
    llvm_root=$top/env-$llvm build=$top/conda-$llvm
    create_environment "$llvm" "$llvm_root"
    PATH+=:$llvm_root/bin
  fi
  install_packages build test
  configure -DANT_BUILD_TESTS=ON -DANT_WERROR=ON -DANT_ASSERTIONS=ON
  compile all
  run_tests "${@:2}"
}

results=()
status=0
for version in "${versions[@]}"; do
  echo "== LLVM $version"
  if (check "$version" "$@"); then
    results+=("LLVM $version: passed")
  else
    results+=("LLVM $version: FAILED")
    status=1
  fi
done
printf '%s\n' "${results[@]}"
exit $status
