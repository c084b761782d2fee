//! Links HiGHS for the feature `highs`, and sets `cfg(has_shared)` where the public instances and
//! reference vectors lie in `../shared`.
//!
//! Only tests read the latter: those that need the files are marked
//! `#[cfg_attr(not(has_shared), ignore = "needs ../shared")]`, and so show as skipped without them.
//! After adding the folder to a checkout that was already built, run `touch build.rs`.

use std::env;
use std::path::{Path, PathBuf};

/// The release that `scripts/highs.sh` builds, and whose C interface `milp/highs/ffi.rs` declares.
const HIGHS_VERSION: &str = "1.16.0";

/// One path in each part of `../shared` that the tests read.
const NEEDED: [&str; 4] = [
    "../shared/cases/expected.json",
    "../shared/instances/index.json",
    "../shared/providers/vectors",
    "../shared/quantum/vectors",
];

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_shared)");
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_HIGHS").is_some() {
        link_highs();
    }
    if NEEDED.iter().all(|path| Path::new(path).exists()) {
        println!("cargo::rustc-cfg=has_shared");
        // Only paths that exist are watched, because Cargo rebuilds every time for a missing one.
        for path in NEEDED {
            println!("cargo::rerun-if-changed={path}");
        }
    }
}

fn link_highs() {
    let folder = variable("HIGHS_LIB_DIR")
        .or_else(|| Some(cache()?.join(format!("highs-{HIGHS_VERSION}"))))
        .filter(|folder| folder.join("libhighs.a").exists());
    let Some(folder) = folder else {
        println!(
            "cargo::error=the feature `highs` needs libhighs.a: run scripts/highs.sh, \
             or set HIGHS_LIB_DIR to the folder that holds HiGHS {HIGHS_VERSION}"
        );
        return;
    };
    let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static=highs");
    println!("cargo::rustc-link-lib=static=highs_extras");
    println!("cargo::rustc-link-lib={}", if is_apple { "c++" } else { "stdc++" });
}

/// The cache of `scripts/env.sh`.
fn cache() -> Option<PathBuf> {
    variable("ANNEALAB_CACHE")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("annealab")))
        .or_else(|| Some(variable("HOME")?.join(".cache/annealab")))
}

fn variable(name: &str) -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
