# shellcheck shell=bash
# Sourced by every script: where the tools live, and how to call them.
# Tools are cached outside the checkout so that a second clone does not build them again.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${ANNEALAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/annealab}
WASM_TARGET=wasm32-unknown-unknown
# The rustup name of the toolchain that scripts/debian-wasm.sh registers.
FALLBACK_TOOLCHAIN=annealab-wasm
HIGHS_VERSION=$(sed -n 's/^const HIGHS_VERSION: &str = "\(.*\)";/\1/p' "$ROOT/build.rs")
HIGHS_FOLDER=$CACHE/highs-$HIGHS_VERSION
export ROOT CACHE WASM_TARGET FALLBACK_TOOLCHAIN
export PATH="$CACHE/bin:$ROOT/node_modules/.bin:$PATH"

say() { printf '\033[1m==> %s\033[0m\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Succeeds when the given rustc command has a standard library for wasm32.
has_wasm_std() {
  local dir
  dir=$("$@" --print target-libdir --target "$WASM_TARGET" 2>/dev/null) &&
    compgen -G "$dir/libstd-*.rlib" >/dev/null
}

# Runs a command with a Rust toolchain that can build for the browser.
with_wasm() {
  if has_wasm_std rustc; then
    "$@"
  else
    RUSTUP_TOOLCHAIN=$FALLBACK_TOOLCHAIN "$@"
  fi
}

# Trunk takes only `true` or `false` for NO_COLOR, and stops at the customary 1.
run_trunk() { with_wasm env -u NO_COLOR trunk "$@"; }

# Succeeds when scripts/highs.sh has built HiGHS, and the command should have it.
has_highs() { [[ -z ${ANNEALAB_NO_HIGHS:-} && -f $HIGHS_FOLDER/libhighs.a ]]; }

# Succeeds when Debian packages can be installed without asking for a password.
can_apt() { command -v apt-get >/dev/null && [[ $(id -u) == 0 ]]; }

apt_install() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Runs two functions side by side, and fails if either does. Much of each is on one core.
both() {
  "$1" &
  local first=$! status=0
  "$2" &
  wait $! || status=$?
  wait "$first" && return "$status"
}
