//! Every tolerance of the library, each with its reason.
//!
//! A tolerance is the difference up to which two floating-point numbers count as the same. The hot
//! loops stand below this module, and keep theirs in `annealab_kernels::tolerance`.

#[cfg(any(feature = "web", test))]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the native tests draw no plots"))]
pub(crate) mod display;
pub(crate) mod feasibility;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod links;
pub(crate) mod proof;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod providers;
pub(crate) mod quantum;
