#!/usr/bin/env bash
# Makes the pictures of the README and the manual from the program itself.
# Usage: packaging/pictures.sh [BUILD_FOLDER]
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tausmith=${1:-$root/build}/bin/tausmith
projects=$root/projects
images=$root/resources/docs/images
mkdir -p "$images"

QT_SCALE_FACTOR=2 "$tausmith" "$projects/paper-design.tausmith" --design --screenshot "$images/window.png"
"$tausmith" "$projects/paper-neutral.tausmith" --plot "$images/sigma-1-2.png"
"$tausmith" "$projects/paper-neutral.tausmith" --slider tau1=0.99 --plot "$images/sigma-0.99-2.png"
"$tausmith" "$projects/hidden-peak.tausmith" --slider tau1=0.99 --plot "$images/hidden-peak.png"
