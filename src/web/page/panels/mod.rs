//! The panels that work with the laboratory: the QAOA, Atoms and Job tabs, and Hardware.

mod atoms;
mod details;
mod handles;
mod hardware;
mod job;
mod qaoa;
mod training;

pub(crate) use atoms::Atoms;
pub(crate) use hardware::Hardware;
pub(crate) use job::JobDetails;
pub(crate) use qaoa::Qaoa;
