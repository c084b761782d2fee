//! What `crates/python` calls: the command's way of opening and solving a problem, without a
//! terminal. This is not a public API.

mod job;
mod options;
mod parts;

pub use job::{Content, Job, data_text};
pub use parts::Merger;

pub use crate::run::threads::{Finished, cores};
