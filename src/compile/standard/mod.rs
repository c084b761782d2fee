//! A model in the form that LP files and MILP solvers take: plain variables and rows, low degree.
//!
//! Every step returns `None` where no exact rewriting is known, as for `<` on a continuous variable.

mod constraints;
mod form;
mod products;

pub(crate) use form::{Dialect, Standard};
