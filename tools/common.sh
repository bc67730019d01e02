# shellcheck shell=bash
# What tools/run.sh, tools/test.sh and .ci/run share. All that these functions
# print goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
llvm=${ANT_LLVM_VERSION:-19}
jobs=${ANT_JOBS:-$(nproc)}

fail() {
  echo "${0##*/}: error: $*" >&2
  exit 2
}

case $llvm in
  19) build=${ANT_BUILD_DIR:-$root/build} ;;
  22) build=${ANT_BUILD_DIR:-$root/build-22} ;;
  *) fail "ANT_LLVM_VERSION is '$llvm', but must be 19 or 22" ;;
esac

# install_packages STEP... installs what tools/packages.txt lists for the steps,
# if it is missing. Without apt, it is left to CMake to name what is missing.
install_packages() {
  command -v apt-get >/dev/null || return 0
  local step package missing=() sudo=()
  while read -r step package; do
    [[ -n $step && " $* " == *" $step "* ]] || continue
    package=${package//@/$llvm}
    # shellcheck disable=SC2016
    [[ $(dpkg-query -Wf '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done <"$root/tools/packages.txt"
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
    fail "could not install ${missing[*]}"
}

is_configured() { [[ -f $build/build.ninja || -f $build/Makefile ]]; }

# configure CMAKE-ARGUMENT... keeps the generator and compiler of a build
# directory that has them, and otherwise chooses the fastest.
configure() {
  local first=()
  if [[ ! -f $build/CMakeCache.txt ]]; then
    command -v ninja >/dev/null && first+=(-G Ninja)
    command -v ccache >/dev/null && first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    [[ -z ${CXX:-} ]] && command -v "clang++-$llvm" >/dev/null &&
      first+=("-DCMAKE_C_COMPILER=clang-$llvm" "-DCMAKE_CXX_COMPILER=clang++-$llvm")
  fi
  cmake -S "$root" -B "$build" "${first[@]}" "-DANT_LLVM_VERSION=$llvm" "$@" \
    >/dev/null || fail "could not configure $build"
}

# compile [TARGET...]
compile() {
  cmake --build "$build" --parallel "$jobs" --target "${@:-all}" >&2 ||
    fail "the build failed"
}
