#!/usr/bin/env bash
# Builds the site into dist/, the npm package into target/npm/, and the command.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"
cd "$ROOT"

say "Building the site"
# Trunk takes only `true` or `false` for NO_COLOR, and stops at the customary 1.
with_wasm env -u NO_COLOR trunk build --release --locked

say "Building the npm package"
rm -rf target/npm
tsc --project www
cp dist/worker.js dist/worker_bg.wasm www/package.json LICENSE target/npm/
cp docs/javascript.md target/npm/README.md

say "Building the command"
cargo build --release --locked
