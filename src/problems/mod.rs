//! Well-known problems, each a [`Problem`] that formulates its own
//! [`Model`](crate::model::Model), and random data sets.
//!
//! ```
//! use annealab::problems::{NumberPartitioning, Problem};
//!
//! let problem = NumberPartitioning { numbers: vec![3.0, 1.0, 2.0] };
//! assert_eq!(problem.brute_force_all()?, [vec![0], vec![1, 2]]);
//! # Ok::<(), annealab::model::ModelError>(())
//! ```

mod assignment;
mod colouring;
mod dataset;
mod graph;
mod graph_problems;
mod logic;
mod problem;
mod selection;
mod shared;

pub use assignment::{JobSequencing, Qap, Tsp};
pub use colouring::Colouring;
pub use dataset::{DataSet, Instance, Recipe, Solution};
pub use graph::{Edge, Graph};
pub use graph_problems::{Clique, GraphPartitioning, IndependentSet, MaxCut, VertexCover};
pub use logic::{AlternatingSectorsChain, Clause, MaxSat};
pub use problem::Problem;
pub use selection::{Bilp, Knapsack, NumberPartitioning, SetCover};
