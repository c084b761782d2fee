#!/usr/bin/env bash
# Every check: linters, type checkers, Rust tests native and as wasm, Node and browser tests.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"
cd "$ROOT"

say "Linting"
lint=$(dirname "$(scripts/venv.sh lint)")
cargo fmt --all --check
cargo clippy --locked --all-targets -- -D warnings
with_wasm cargo clippy --locked --target "$WASM_TARGET" --no-default-features --features annealab/web \
  --workspace --all-targets -- -D warnings
eslint --max-warnings 0
tsc
"$lint/ruff" check
"$lint/ruff" format --check
"$lint/mypy" --strict --ignore-missing-imports benches
"$lint/shellcheck" scripts/*.sh .ci/run

say "Testing natively"
cargo test --locked

say "Testing the kernel as wasm"
with_wasm cargo test --locked --target "$WASM_TARGET" --package annealab-kernels --lib

say "Testing files against dimod, HiGHS and others"
"$(scripts/venv.sh peers)" -m pytest --quiet -p no:cacheprovider tests/peers

say "Testing the npm package and the page"
node --test --test-concurrency=1 tests/browser/*.test.js
