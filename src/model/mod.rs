//! What a problem is: variables, polynomials, constraints, QUBO and Ising forms, and samples.
//!
//! A *point* is a `&[f64]` with one value for each variable of a [`Model`], by [`Var::index`].

mod analysis;
mod bqm;
mod constraint;
mod error;
mod evaluation;
mod expression;
mod implied;
mod label;
mod limits;
mod operators;
mod optima;
#[cfg(feature = "web")]
mod packed;
mod permutation;
mod polynomial;
mod program;
mod samples;
pub(crate) mod tolerance;
mod variable;

pub use analysis::ModelKind;
pub use bqm::{Bqm, Coupling, Vartype};
pub use constraint::{Condition, Constraint, Relation, SoftCost, Strength};
pub use error::ModelError;
pub use evaluation::{Evaluation, Value};
pub use expression::Expression;
pub use label::Label;
pub use limits::{Limit, LimitExceeded};
#[cfg(feature = "web")]
pub(crate) use packed::Packed;
pub(crate) use permutation::Permutation;
pub use polynomial::{Polynomial, Term};
pub use program::{Discrete, Model, Sense};
pub use samples::{Sample, SampleSet, State};
pub use variable::{Algebra, Domain, Encoding, Role, Var, Variable};
