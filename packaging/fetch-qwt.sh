#!/usr/bin/env bash
# usage: fetch-qwt.sh SHA256 FILE
# Gets Qwt's release tarball from the machine's Debian mirror, without root and without touching apt's state.
set -euo pipefail
checksum=$1 destination=$2

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$state"/{lists/partial,cache,none}

# shellcheck disable=SC2016 # This is apt's own variable.
uri='$(REPO_URI)'
mirror=$(apt-get indextargets --format "$uri" 'Origin: Debian' 'Label: Debian' | sed -n 1p)
if [[ -z $mirror ]]; then # Container images drop the package lists, which name each source's origin.
    mirror=$(apt-get indextargets --no-release-info --format "$uri" | grep -E '/debian/?$' | sed -n 1p)
fi

private=(-qq -o Dir::Etc::sourcelist="$state/sources.list" -o Dir::Etc::sourceparts="$state/none"
    -o Dir::State::lists="$state/lists" -o Dir::Cache="$state/cache" -o Acquire::Retries=2)
cd "$state"
for suite in forky sid; do
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >sources.list
    if apt-get "${private[@]}" update && apt-get "${private[@]}" source --download-only --tar-only qwt; then
        for tarball in qwt_*.orig.tar.*; do
            if sha256sum --check --status <<<"$checksum  $tarball"; then
                mkdir -p "$(dirname "$destination")"
                mv "$tarball" "$destination"
                exit 0
            fi
        done
    fi
done
exit 1
