//! HiGHS, where the build or the page has it.
//!
//! HiGHS cannot be run a step at a time. It solves each program on a thread or in a
//! Web Worker of its own, while the worker that asked only passes points on, so that a run uses no
//! more cores than it has workers. Each *host* below provides `availability` and `solver`.

#[cfg(not(any(feature = "highs", all(feature = "web", target_arch = "wasm32"))))]
#[path = "absent.rs"]
mod host;
#[cfg(feature = "highs")]
#[path = "native.rs"]
mod host;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
#[path = "web.rs"]
pub(crate) mod host;

#[cfg(feature = "highs")]
mod ffi;
mod gate;
mod job;
#[cfg(any(feature = "highs", all(feature = "web", target_arch = "wasm32")))]
mod task;

pub(in crate::solve) use gate::Gate;
pub(super) use host::solver;
pub(in crate::solve) use job::{Access, Job, Purpose, Time};
