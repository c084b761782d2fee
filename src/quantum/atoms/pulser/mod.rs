//! Pulser's JSON for a sequence, which it calls the abstract representation.

mod read;
mod samples;
mod schedule;
mod schema;
mod write;

pub(super) use write::write;
