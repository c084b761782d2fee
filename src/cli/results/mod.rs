//! A run's results: printing them, saving them, and starting from earlier ones.

mod answer;
mod layout;
mod output;
mod start;
mod summary;

pub(super) use output::OutputFlags;
pub(super) use start::starting_values;
