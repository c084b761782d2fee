#!/usr/bin/env bash
# The fallback for a Debian machine on which `rustup target add` cannot download:
# Debian ships Rust with its library source, so the wasm32 library can be compiled locally.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"

say "Installing Debian's Rust and its library source"
apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web

describe() { /usr/bin/rustc -vV | awk -F': ' -v key="$1" '$1 == key { print $2 }'; }
linker=lld-$(describe 'LLVM version' | cut -d. -f1)
apt_install "$linker"
linker_dir=/usr/lib/rustlib/$(describe host)/bin
mkdir -p "$linker_dir"
ln -sf "$(command -v "$linker")" "$linker_dir/rust-lld"

say "Compiling the standard library for $WASM_TARGET (about a minute)"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset CARGO_TARGET_DIR
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
/usr/bin/cargo init --quiet --lib --vcs none --name placeholder
# Link-time optimisation needs the bitcode. The second flag keeps crates from
# picking up the library's private copies of hashbrown and the like.
RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' /usr/bin/cargo build \
  --quiet --release --target "$WASM_TARGET" -Zbuild-std=std,panic_abort,test

destination=/usr/lib/rustlib/$WASM_TARGET/lib
rm -rf "$destination"
mkdir -p "$destination"
find "target/$WASM_TARGET" -name 'lib*.r[lm]*' -not -name 'libplaceholder*' -exec cp -t "$destination" {} +
rustup toolchain link "$FALLBACK_TOOLCHAIN" /usr
