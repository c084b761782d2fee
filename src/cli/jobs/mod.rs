//! The jobs that were submitted from this machine: their stored records, and `annealab jobs`.

mod command;
pub(super) mod store;

pub(super) use command::{Args, print_report, run};
