//! Weighted graphs, and the QUBO that a graph can stand for.

use super::shared::ensure;
use crate::model::{Bqm, Coupling, Label, ModelError, Vartype};

/// An undirected edge between the vertices at two positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// One end.
    pub u: usize,
    /// The other.
    pub v: usize,
    /// Its weight.
    pub weight: f64,
}

/// An undirected graph with weights on its vertices and edges.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    /// The name of each vertex.
    pub labels: Vec<Label>,
    /// The weight of each vertex.
    pub weights: Vec<f64>,
    /// The edges. Parallel ones add.
    pub edges: Vec<Edge>,
}

impl Graph {
    /// Vertices `0..vertices` of weight 1, and `(u, v, weight)` for each edge.
    pub fn new(vertices: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        let edges = edges.into_iter().map(|(u, v, weight)| Edge { u, v, weight }).collect();
        Self {
            labels: (0..vertices).map(Label::from).collect(),
            weights: vec![1.0; vertices],
            edges,
        }
    }

    /// The model whose linear biases are the vertices' weights, and whose couplings the edges'.
    pub fn to_bqm(&self, vartype: Vartype) -> Result<Bqm, ModelError> {
        self.check()?;
        let coupling =
            |edge: &Edge| Coupling { u: edge.u as u32, v: edge.v as u32, bias: edge.weight };
        let couplings = self.edges.iter().map(coupling).collect();
        Ok(Bqm::new(vartype, self.labels.clone(), self.weights.clone(), couplings, 0.0))
    }

    /// Checks that the weights and the edges fit the vertices.
    pub(super) fn check(&self) -> Result<(), ModelError> {
        ensure(self.weights.len() == self.labels.len(), "each vertex needs one weight")?;
        let is_inside = |edge: &Edge| edge.u.max(edge.v) < self.labels.len();
        ensure(self.edges.iter().all(is_inside), "an edge names a vertex that the graph lacks")
    }

    /// The joined pairs, each once with its lower end first, sorted.
    pub(super) fn pairs(&self) -> Vec<(usize, usize)> {
        let mut pairs: Vec<_> =
            self.edges.iter().map(|edge| (edge.u.min(edge.v), edge.u.max(edge.v))).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// A constraint's name, such as `edge[3,7]`.
    pub(super) fn name(&self, rule: &str, (u, v): (usize, usize)) -> String {
        format!("{rule}[{},{}]", self.labels[u], self.labels[v])
    }
}

/// The graph of the biases. The offset is left behind.
impl From<&Bqm> for Graph {
    fn from(bqm: &Bqm) -> Self {
        let edge =
            |pair: &Coupling| Edge { u: pair.u as usize, v: pair.v as usize, weight: pair.bias };
        let edges = bqm.couplings().iter().map(edge).collect();
        Self { labels: bqm.labels().to_vec(), weights: bqm.linear().to_vec(), edges }
    }
}
