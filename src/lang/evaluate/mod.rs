//! From expressions to values. Each file adds the methods for one kind of expression to the
//! [`Evaluator`].

mod arithmetic;
mod arrays;
mod cases;
mod chains;
mod collections;
mod comparison;
mod evaluator;
mod expressions;
mod formulas;
mod gathering;
mod indexing;
mod logic;
mod lookups;
mod loops;
mod membership;
mod names;
mod shared;
mod shortcut;
mod texts;

pub use arithmetic::{Sum, compute};
pub use collections::{check_text_length, new_text};
pub use evaluator::Evaluator;
pub use loops::{Pass, Step, independent_loops};
pub use names::Names;
pub use shared::Cases;
pub use texts::written;
