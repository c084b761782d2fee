//! Well-known problems, each a [`Problem`] that formulates its own [`Model`], and random data sets.
//!
//! ```
//! use annealab::problems::{NumberPartitioning, Problem};
//!
//! let problem = NumberPartitioning { numbers: vec![3.0, 1.0, 2.0] };
//! assert_eq!(problem.brute_force_all()?, [vec![0], vec![1, 2]]);
//! # Ok::<(), annealab::model::ModelError>(())
//! ```

mod assignment;
mod dataset;
mod graph;
mod graph_problems;
mod logic;
mod selection;

pub use assignment::{JobSequencing, Qap, Tsp};
pub use dataset::{DataSet, Instance, Recipe, Solution};
pub use graph::{Edge, Graph};
pub use graph_problems::{
    Clique, Colouring, GraphPartitioning, IndependentSet, MaxCut, VertexCover,
};
pub use logic::{AlternatingSectorsChain, Clause, MaxSat};
pub use selection::{Bilp, Knapsack, NumberPartitioning, SetCover};

use crate::model::{Label, Model, ModelError, Polynomial, Term, Var};

/// A problem in its own terms. [`compile`](crate::compile) makes a QUBO of its model, and
/// `Compiled::decode` turns that QUBO's bits into the point that [`Problem::convert`] takes.
pub trait Problem {
    /// An answer in the problem's own terms.
    type Solution;

    /// The problem as a model.
    fn formulate(&self) -> Result<Model, ModelError>;

    /// The answer that a point of the model stands for, valid or not.
    fn convert(&self, point: &[f64]) -> Self::Solution;

    /// Whether an answer keeps the problem's rules. By default every one does.
    fn is_valid(&self, _solution: &Self::Solution) -> bool {
        true
    }

    /// Every optimum, by trying every point.
    fn brute_force_all(&self) -> Result<Vec<Self::Solution>, ModelError> {
        Ok(self.formulate()?.optima()?.iter().map(|point| self.convert(point)).collect())
    }

    /// One optimum, by trying every point; `None` if no answer is valid.
    fn brute_force(&self) -> Result<Option<Self::Solution>, ModelError> {
        Ok(self.brute_force_all()?.into_iter().next())
    }
}

/// A model of one bit for each label.
fn with_bits(
    labels: impl IntoIterator<Item = impl Into<Label>>,
) -> Result<(Model, Vec<Var>), ModelError> {
    let mut model = Model::new();
    let bits = labels.into_iter().map(|label| model.binary(label)).collect::<Result<_, _>>()?;
    Ok((model, bits))
}

fn dot(weights: impl IntoIterator<Item = f64>, vars: &[Var]) -> Polynomial {
    weights.into_iter().zip(vars).map(|(weight, &var)| Term::new(weight, [var])).collect()
}

/// The positions of the bits that are set.
fn chosen(point: &[f64]) -> Vec<usize> {
    (0..point.len()).filter(|&position| point[position] > 0.0).collect()
}

/// Whether these are different positions below `count`.
fn is_subset(positions: &[usize], count: usize) -> bool {
    let mut seen = vec![false; count];
    positions
        .iter()
        .all(|&position| position < count && !std::mem::replace(&mut seen[position], true))
}

fn ensure(holds: bool, what: &'static str) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(ModelError::Malformed(what)) }
}
