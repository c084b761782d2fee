//! From expressions to values. Each file adds the methods for one kind of expression to the
//! [`Evaluator`].

mod arithmetic;
mod cases;
mod comparison;
mod evaluator;
mod expressions;
mod formulas;
mod indexing;
mod logic;
mod lookups;
mod loops;
mod names;
mod shared;
mod shortcut;

pub use arithmetic::{Sum, compute};
pub use evaluator::Evaluator;
pub use loops::{Step, independent_loops};
pub use names::Names;
pub use shared::Cases;
