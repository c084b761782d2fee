//! QUBO and Ising optimisation: state a problem, solve it, get a checked answer in your own names.
//!
//! ```
//! use annealab::{formats, run};
//!
//! let triangle = formats::read(b"3 3\n1 2 1\n2 3 1\n1 3 1\n", &Default::default())?;
//! let mut settings = run::Settings::default();
//! settings.reads = Some(16);
//! // Only a time limit needs a real clock.
//! let report = run::solve(triangle, &settings, &|| 0.0)?;
//! assert_eq!(report.objective, Some(2.0));
//! # Ok::<(), annealab::text::Refusal>(())
//! ```
//!
//! Each module uses only those listed before it; `docs/architecture.md` has the map.

#![cfg_attr(
    not(any(feature = "cli", feature = "web")),
    expect(dead_code, unused_imports, reason = "some helpers serve only the command and the page")
)]

pub mod model;

pub mod text;

mod lang;

mod structure;

pub mod compile;

pub mod problems;

pub mod formats;

mod solve;

pub mod quantum;

#[cfg(any(feature = "cli", feature = "web"))]
#[doc(hidden)]
pub mod providers;

pub mod run;

#[cfg(any(feature = "cli", feature = "web"))]
mod examples;

// The page's state needs no browser, and is tested natively.
#[cfg(any(feature = "web", all(test, feature = "cli")))]
#[doc(hidden)]
pub mod web;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
