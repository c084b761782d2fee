//! What a [`Model`](crate::model::Model) is made of, found from its content alone.
//!
//! The same problem in other words gets the same structure: a permutation may be declared as one,
//! or be rows and columns of bits, or variables that all differ. The searches use what is found to
//! choose their moves. They prove nothing by it, and the model judges every point that they find,
//! so a wrong match can cost time but never a wrong answer.

// What the others build on.
mod all_different;
mod basics;
mod choices;
mod exclusions;
mod implied_definitions;
mod permutation;
mod rows;
mod slack;
mod union_find;

// The model as the local search reads it.
mod flat;

pub(crate) use basics::Structure;
pub(crate) use flat::{Flattened, tidied};
pub(crate) use rows::{has_whole_energies, inclusive_limits};
