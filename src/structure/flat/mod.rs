//! Flattens a model into the arrays that the local search reads.
//!
//! Constraints that the search's moves keep by themselves are left out, and variables that the
//! others decide are turned into definitions. This stands here, and not with the search, because
//! the compiler also uses it: a feasible point lets it lower its penalty weights.

mod choices;
mod definitions;
mod flattened;
mod flattener;

pub(crate) use flattened::{Flattened, tidied};
