//! Sets `cfg(has_shared)` where the public instances and reference vectors lie in `../shared`.
//!
//! Only tests read it: those that need the files are marked
//! `#[cfg_attr(not(has_shared), ignore = "needs ../shared")]`, and so show as skipped without them.
//! After adding the folder to a checkout that was already built, run `touch build.rs`.

use std::path::Path;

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
    if NEEDED.iter().all(|path| Path::new(path).exists()) {
        println!("cargo::rustc-cfg=has_shared");
        // Only paths that exist are watched, because Cargo rebuilds every time for a missing one.
        for path in NEEDED {
            println!("cargo::rerun-if-changed={path}");
        }
    }
}
