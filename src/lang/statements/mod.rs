//! What each statement does to the model.

mod definitions;
mod execute;
mod rules;
mod show;
mod variables;
