//! Reading problems from files, whose format is detected from the content, and writing them.
//!
//! Start at `read`. `detect` picks one of the formats in `registry`, whose reader parses the file
//! into some `content` and returns a [`Reading`].

// The way from bytes to a reading.
#[cfg(any(feature = "web", test))]
mod arrays;
mod comments;
mod content;
mod detect;
#[cfg(any(feature = "web", test))]
mod models_only;
mod options;
#[cfg(any(feature = "cli", feature = "web"))]
mod preview;
mod read;
mod reading;
mod registry;
mod source;
#[cfg(feature = "cli")]
mod summary;
mod tour;
mod unsupported;

// The readers.
mod cnf;
mod dataset;
mod dimod;
mod expanded;
mod graphs;
mod libraries;
mod market;
mod numpy;
mod pastes;
mod programs;
mod qbsolv;
mod qci;
mod qio;
mod tables;
mod tsplib;

// The writers.
pub(crate) mod hybrid_files;
mod write;

pub(crate) use dimod::vartype_name;
#[cfg(feature = "web")]
pub(crate) use models_only::read_if_model;
pub use options::ReadOptions;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use preview::Preview;
pub(crate) use read::read_whole;
pub use read::{join, names, read};
#[cfg(feature = "web")]
pub(crate) use reading::Choice;
pub use reading::Reading;
#[cfg(feature = "cli")]
pub(crate) use summary::Summary;
#[cfg(any(feature = "web", test))]
pub(crate) use write::latex;
pub(crate) use write::{OUTPUTS, qci_entries};
pub use write::{Written, write, write_format};
