#!/usr/bin/env bash
# Prints the path of Azurite's blob server, which it installs into the cache if need be.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"

program=$CACHE/azurite/node_modules/.bin/azurite-blob
[[ -x $program ]] || npm install --silent --no-audit --no-fund --prefix "$CACHE/azurite" azurite@3.37.0 >&2
echo "$program"
