# shellcheck shell=bash
# What the scripts in tools/ and .ci/run share. All that these functions
# print goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
llvm_versions=(19 20 21 22)
# Empty leaves the choice to CMake, which takes the LLVM that it finds.
llvm=${ANT_LLVM_VERSION:-}
llvm_root=${ANT_LLVM_ROOT:-}
jobs=${ANT_JOBS:-$(nproc)}

fail() {
  echo "${0##*/}: error: $*" >&2
  exit 2
}

is_llvm_version() { [[ $1 != *" "* && " ${llvm_versions[*]} " == *" $1 "* ]]; }

[[ -z $llvm ]] || is_llvm_version "$llvm" ||
  fail "ANT_LLVM_VERSION is '$llvm', but must be one of ${llvm_versions[*]}"
case $llvm in
  "" | 19) build=${ANT_BUILD_DIR:-$root/build} ;;
  *) build=${ANT_BUILD_DIR:-$root/build-$llvm} ;;
esac

# A prefix of the user's own brings its libraries with it.
uses_apt() { [[ -z $llvm_root ]] && command -v apt-get >/dev/null; }
if uses_apt; then llvm=${llvm:-19}; fi

# install_packages STEP... installs what tools/packages.txt lists for the steps,
# if it is missing. Without apt, it is left to CMake to name what is missing.
install_packages() {
  uses_apt || return 0
  local step package file needed=()
  while read -r step package file; do
    [[ " $* " != *" $step "* || -n $file ]] || needed+=("${package//@/$llvm}")
  done <"$root/tools/packages.txt"
  install_with_apt "${needed[@]}"
  needed=()
  while read -r step package file; do
    [[ " $* " != *" $step "* || -z $file || -e $file ]] || needed+=("${package//@/$llvm}")
  done <"$root/tools/packages.txt"
  install_with_apt "${needed[@]}"
}

install_with_apt() {
  local package missing=() sudo=()
  for package; do
    # shellcheck disable=SC2016
    [[ $(dpkg-query -Wf '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      fail "packages are missing; as root, run: apt-get install ${missing[*]}"
    sudo=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive
    apt-get -qq -o DPkg::Lock::Timeout=300)
  # A source that cannot be reached matters only if the installation fails too.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "could not install ${missing[*]}; docs/install.md shows how to do without apt"
}

is_configured() { [[ -f $build/build.ninja || -f $build/Makefile ]]; }

# configure CMAKE-ARGUMENT... keeps the generator and compiler of a build
# directory that has them, and otherwise chooses the fastest.
configure() {
  command -v cmake >/dev/null || fail "ANT needs CMake 3.21 or later, which is missing"
  local first=()
  if [[ ! -f $build/CMakeCache.txt ]]; then
    command -v ninja >/dev/null && first+=(-G Ninja)
    [[ -z ${CMAKE_CXX_COMPILER_LAUNCHER:-} ]] && command -v ccache >/dev/null &&
      first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    if [[ -n ${CXX:-} ]]; then
      :
    elif [[ -n $llvm_root && -x $llvm_root/bin/clang++ ]]; then
      first+=("-DCMAKE_C_COMPILER=$llvm_root/bin/clang" "-DCMAKE_CXX_COMPILER=$llvm_root/bin/clang++")
    elif command -v "clang++-$llvm" >/dev/null; then
      first+=("-DCMAKE_C_COMPILER=clang-$llvm" "-DCMAKE_CXX_COMPILER=clang++-$llvm")
    fi
  fi
  cmake -S "$root" -B "$build" "${first[@]}" "-DANT_LLVM_VERSION=$llvm" \
    ${llvm_root:+"-DANT_LLVM_ROOT=$llvm_root"} "$@" \
    >/dev/null || fail "could not configure $build"
}

# compile [TARGET...]
compile() {
  cmake --build "$build" --parallel "$jobs" --target "${@:-all}" >&2 ||
    fail "the build failed"
}

# run_tests [CTEST-OPTION...]
run_tests() {
  ctest --test-dir "$build" --parallel "$jobs" --output-on-failure --no-tests=error "$@"
}
