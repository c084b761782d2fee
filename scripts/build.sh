#!/usr/bin/env bash
# Builds the site into dist/, the npm package into target/npm/, and the command.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"
cd "$ROOT"

site() {
  # Trunk takes only `true` or `false` for NO_COLOR, and stops at the customary 1.
  with_wasm env -u NO_COLOR trunk build --release --locked
  rm -rf target/npm
  tsc --project www
  cp dist/{worker,lab}.js dist/{worker,lab}_bg.wasm www/package.json LICENSE target/npm/
  cp docs/javascript.md target/npm/README.md
}

native() {
  cargo build --release --locked
}

say "Building the site, the npm package and the command"
both site native
