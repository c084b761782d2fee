#!/usr/bin/env bash
# Builds HiGHS as a static library in the cache, once, where build.rs finds it for the feature `highs`.
#
# The source is the copy in the highs-sys crate. That crate's own build is not used: it needs
# libclang, and would compile HiGHS again for each profile and each checkout.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"

if has_highs || [[ -n ${ANNEALAB_NO_HIGHS:-} ]]; then exit; fi

if ! command -v c++ >/dev/null || ! command -v make >/dev/null; then
  can_apt || fail "HiGHS needs a C++ compiler and make. Install them, or set ANNEALAB_NO_HIGHS=1 to go without."
  apt_install g++ make
fi
cmake=$(command -v cmake || echo "$(dirname "$("$ROOT/scripts/venv.sh" highs)")/cmake")

say "Building HiGHS $HIGHS_VERSION into $HIGHS_FOLDER (a few minutes, once)"
mkdir -p "$HIGHS_FOLDER"
work=$(mktemp -d "$HIGHS_FOLDER/build.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

mkdir src
touch src/lib.rs
cat >Cargo.toml <<TOML
[package]
name = "highs-source"
edition = "2024"
[workspace]
[dependencies]
highs-sys = { version = "=$HIGHS_VERSION", default-features = false }
TOML
cargo vendor --quiet vendor >/dev/null

# Compiling many files as one saves reading the same headers for each.
"$cmake" -S vendor/highs-sys/HiGHS -B build --log-level=ERROR \
  -DCMAKE_BUILD_TYPE=Release -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O2 -DNDEBUG -w -ffunction-sections" \
  -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=20 -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
  -D{BUILD_SHARED_LIBS,BUILD_SHARED_EXTRAS_LIB,BUILD_CXX_EXE,BUILD_EXAMPLES,BUILD_TESTING}=OFF \
  -D{ZLIB,CMAKE_INTERPROCEDURAL_OPTIMIZATION}=OFF >/dev/null
"$cmake" --build build --target highs --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
# The library comes last, since it is the sign that all is done.
cp vendor/highs-sys/HiGHS/LICENSE.txt "$HIGHS_FOLDER/"
mv build/lib*/libhighs_extras.a build/lib*/libhighs.a "$HIGHS_FOLDER/"
