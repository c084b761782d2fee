//! Azure Quantum: one workspace in front of the machines of IonQ, Quantinuum, Rigetti and Pasqal.
//!
//! A job's input is uploaded to the workspace's blob storage, the job is created with links to it,
//! and its output is downloaded from there.

mod api;
mod jobs;
pub(super) mod machines;
mod storage;

pub(super) use jobs::{Payload, cancel, fetch, find, list, poll, prepare, query, submit};
