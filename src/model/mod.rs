//! What a problem is: variables, polynomials, constraints, QUBO and Ising forms, and samples.
//!
//! A *point* is a `&[f64]` with one value for each variable of a [`Model`], by [`Var::index`].

mod allowance;
mod analysis;
mod answer;
mod bqm;
mod computed;
mod condition;
mod constraint;
mod copies;
mod definition;
mod domain;
mod error;
mod evaluation;
mod expression;
mod implied_bounds;
mod label;
mod limits;
mod operators;
mod optima;
mod optimisation_model;
mod permutation;
mod polynomial;
mod samples;
mod sense;
mod symmetry;
mod term;
pub(crate) mod tolerance;
mod variable;

pub use analysis::ModelKind;
pub use answer::Value;
pub use bqm::{Bqm, Coupling, Vartype};
pub use condition::{Condition, Relation};
pub use constraint::{Constraint, SoftCost, Strength};
pub(crate) use definition::{Axis, Definition, Table};
pub use domain::Domain;
pub use error::ModelError;
pub use evaluation::Evaluation;
pub use expression::Expression;
pub use label::Label;
pub use limits::{Limit, LimitExceeded};
pub use optimisation_model::Model;
pub(crate) use permutation::Permutation;
pub use polynomial::Polynomial;
pub use samples::{Sample, SampleSet, State};
pub use sense::Sense;
pub use term::Term;
pub use variable::{Algebra, Discrete, Encoding, Role, Var, Variable};
