//! What each statement does to the model.

mod definitions;
mod execute;
mod names;
mod pictures;
mod rules;
mod schedule;
mod show;
mod variables;

pub use schedule::Machines;
