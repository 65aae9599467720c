#!/usr/bin/env bash
# Installs what is missing, builds everything and runs every test. Arguments go to ctest, as in: test.sh -R engine
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing build test
configure -DTAUSMITH_GUI=ON -DTAUSMITH_TESTS=ON ${CI:+-DTAUSMITH_WERROR=ON}
build_targets all
exec ctest --test-dir "$build" --parallel "$(job_count)" --output-on-failure --no-tests=error "$@"
