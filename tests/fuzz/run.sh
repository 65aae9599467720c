#!/usr/bin/env bash
# usage: run.sh [SECONDS [TARGET...]]
# Fuzzes the readers (project, expression, paste, mat) under the sanitizers, for SECONDS each. Not part of the tests.
# The corpus and any finding are kept in build/fuzz.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../packaging/common.sh"
seconds=${1:-60}
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=(project expression paste mat)

install_missing build fuzz
build=$build/fuzz
configure -DTAUSMITH_GUI=OFF -DTAUSMITH_SANITIZE=ON -DTAUSMITH_FUZZ=ON \
    -DCMAKE_CXX_COMPILER="$(command -v clang++-16 || command -v clang++)" -DCMAKE_BUILD_TYPE=None
build_targets fuzz-readers

cd "$build"
mkdir -p corpus/{project,expression,paste,mat}
cp -f "$root"/tests/engine/cases/data/*.tausmith corpus/project
cp -f "$root"/tests/engine/exchange/data/*.mat corpus/mat
count=0
while read -r target seed; do
    count=$((count + 1))
    printf '%b' "$seed" >"corpus/$target/seed$count"
done <"$root/tests/fuzz/seeds.txt"

for target in "${targets[@]}"; do
    TAUSMITH_FUZZ_TARGET=$target bin/fuzz-readers -max_total_time="$seconds" -max_len=4096 -timeout=30 \
        -verbosity=0 -print_final_stats=1 -artifact_prefix="$target-" "corpus/$target"
done
