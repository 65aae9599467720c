#!/usr/bin/env bash
# usage: lint.sh [FOLDER...]
# Checks the format and lints all code, or only the given folders. Build first: clang-tidy needs the generated files.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing lint
jobs=1
folders=()
for folder in "$@"; do
    folders+=("$(realpath -e --relative-to="$root" "$folder")")
done
if (($# == 0)); then
    jobs=$(job_count)
    folders=(engine gui tests packaging resources .ci)
fi
cd "$root"

status=0
find "${folders[@]}" \( -name '*.cpp' -o -name '*.h' \) -print0 | xargs -0r clang-format --dry-run --Werror || status=1
find "${folders[@]}" \( -name '*.sh' -o -path .ci/run \) -print0 | xargs -0r shellcheck --external-sources || status=1
python3 packaging/tidy.py --jobs "$jobs" "$build" "${folders[@]}" || status=1
((status == 0)) && echo "Format and lint checks passed."
exit "$status"
