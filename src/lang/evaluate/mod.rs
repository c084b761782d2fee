//! From expressions to values. Each file adds the methods for one kind of expression to the
//! [`Evaluator`].

mod arithmetic;
mod comparison;
mod evaluator;
mod expressions;
mod indexing;
mod logic;
mod loops;
mod names;
mod shortcut;

pub use arithmetic::Sum;
pub use comparison::takes_case;
pub use evaluator::Evaluator;
pub use loops::independent_loops;
