#!/usr/bin/env bash
# Installs what is missing, builds ANT and runs every test. Arguments go to
# ctest: `tools/test.sh -R Analysis` runs the tests whose name matches.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_packages build test
configure -DANT_BUILD_TESTS=ON
compile all
run_tests "$@"
