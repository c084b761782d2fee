//! Reading problems from files, whose format is detected from the content, and writing them.

mod builder;
mod cnf;
mod coo;
mod dimod;
mod graphs;
pub(crate) mod hybrid_files;
mod lp;
mod market;
mod matrix;
mod mps;
mod npy;
mod opb;
mod options;
mod python;
mod qbsolv;
mod qci;
mod qio;
mod qplib;
mod read;
mod readers;
mod reading;
mod source;
mod square;
mod summary;
mod tour;
mod triples;
mod tsplib;
mod write;

pub(crate) use dimod::vartype_name;
pub use options::ReadOptions;
pub use read::{join, names, read};
#[cfg(feature = "web")]
pub(crate) use reading::Choice;
pub use reading::Reading;
pub(crate) use summary::Summary;
#[cfg(feature = "web")]
pub(crate) use write::latex;
pub(crate) use write::{OUTPUTS, qci_entries};
pub use write::{Written, write, write_format};
