#!/usr/bin/env bash
# Installs what building the site needs, with --highs also HiGHS for the command, and with --browser
# the browsers for the tests. Whatever is already there is left alone.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"
cd "$ROOT"

TRUNK_VERSION=0.21.14
BINDGEN_VERSION=$(sed -n 's/^wasm-bindgen = .*"=\([0-9.]*\)".*/\1/p' Cargo.toml)

wasm_target() {
  with_wasm has_wasm_std rustc && return
  say "Adding the $WASM_TARGET target"
  rustup target add "$WASM_TARGET" && return
  can_apt || fail "rustup could not add $WASM_TARGET. Check the network, or install that target
the way Rust was installed here. On Debian, running this as root builds it from Debian's packages."
  scripts/debian-wasm.sh
}

# Usage: cargo_tool COMMAND VERSION CRATE [FLAG...]
# Unoptimised, these tools compile in a third of the time and still run for only seconds.
cargo_tool() {
  local command=$1 version=$2 crate=$3
  shift 3
  [[ $("$command" --version 2>/dev/null) == *" $version" ]] && return
  say "Installing $crate $version into $CACHE (a few minutes, once)"
  CARGO_PROFILE_DEV_DEBUG=0 cargo install --quiet --force --debug --root "$CACHE" "$@" "$crate@$version"
}

# Without --locked: this crate's lock file names versions that some registries do not serve.
bindgen() { cargo_tool wasm-bindgen "$BINDGEN_VERSION" wasm-bindgen-cli; }

# Trunk runs offline here, so it needs neither TLS nor its update check.
bundler() { cargo_tool trunk "$TRUNK_VERSION" trunk --locked --no-default-features; }

node_packages() {
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing the Node packages"
  npm ci --no-audit --no-fund
  cp package-lock.json node_modules/.installed
}

browser() {
  if ! node tests/browser/browsers.js firefox && can_apt; then
    say "Installing Firefox"
    apt_install firefox-esr || say "Without Firefox, its test is skipped"
  fi
  node tests/browser/browsers.js chromium && return
  say "Installing Chromium"
  if can_apt && apt_install chromium fonts-dejavu-core; then return; fi
  playwright-core install chromium || fail "install Chrome or Chromium, or set CHROMIUM to its path"
}

for tool in cargo node npm; do
  command -v "$tool" >/dev/null || fail "$tool is missing: Annealab needs Rust, Node and Python"
done
wasm_target
node_packages
both bindgen bundler
if [[ ${1:-} == --highs ]]; then scripts/highs.sh; fi
if [[ ${1:-} == --browser ]]; then browser; fi
