//! The laboratory's side of the tabs Explain, Watch and Compare.

mod cards;
mod contenders;
mod explainer;
mod formulas;
mod matrix;
mod numbers;
mod recording;
mod size;
mod sources;
mod spectrum;
mod states;
#[cfg(all(test, not(feature = "web")))]
mod tests;

pub(crate) use contenders::contenders;
pub(crate) use explainer::Explainer;
pub(crate) use recording::record;
pub(crate) use size::compile_for_tab;
