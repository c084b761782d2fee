//! Large neighbourhood search: most variables are held at a good point's values, and a solver
//! finds the best values for the rest.

mod choice;
mod continuous;
mod fixing;
mod search;
mod with_highs;

pub(super) use continuous::prepare as prepare_continuous;
pub(super) use search::prepare;
pub(super) use with_highs::prepare as prepare_with_highs;
