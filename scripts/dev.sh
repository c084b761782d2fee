#!/usr/bin/env bash
# Serves a development build of the site, and rebuilds and reloads it whenever a source changes.
# Flags go to `trunk serve`, as in `dev.sh --port 8081`.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"
cd "$ROOT"

# The script that reloads the page is inline, and Trunk fills it in only as it serves it.
# A content security policy would block it.
export ANNEALAB_NO_POLICY=1
run_trunk serve --locked --dist target/served --public-url / "$@"
