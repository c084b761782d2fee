//! Writing a model in another tool's format, and saying what that format could not hold.

mod algebraic;
pub(super) mod dimod;
mod dimod_sections;
mod json;
pub(crate) mod latex;
mod lp;
mod matrices;
mod mps;
mod ocean;
mod outputs;
pub(super) mod rows;
mod writer;

pub(crate) use json::qci_entries;
pub(crate) use outputs::OUTPUTS;
pub use outputs::write_format;
pub use writer::{Written, write};
