//! Problems on a [`Graph`]. Each variable has its vertex's label, and a set of vertices is the
//! list of their positions.

use rustc_hash::FxHashSet;

use super::shared::{chosen, dot, is_subset, with_bits};
use super::{Edge, Graph, Problem};
use crate::model::{Limit, Model, ModelError, Polynomial, Term, Var};

/// A model of one bit for each vertex.
fn vertex_bits(graph: &Graph) -> Result<(Model, Vec<Var>), ModelError> {
    graph.check()?;
    with_bits(graph.labels.iter().cloned())
}

/// An edge is cut where x + y − 2xy = 1.
fn cut(graph: &Graph, sides: &[Var]) -> Polynomial {
    let weight = |edge: &Edge| if edge.u == edge.v { 0.0 } else { edge.weight };
    let degrees = &mut vec![0.0; sides.len()][..];
    for edge in &graph.edges {
        degrees[edge.u] += weight(edge);
        degrees[edge.v] += weight(edge);
    }
    let mut terms = dot(degrees.iter().copied(), sides).into_terms();
    let product = |edge: &Edge| Term::of_pair(-2.0 * weight(edge), sides[edge.u], sides[edge.v]);
    terms.extend(graph.edges.iter().map(product));
    terms.into()
}

/// Whether `test` holds for each edge, given which of its ends are in the set.
fn every_edge(graph: &Graph, set: &[usize], test: fn(bool, bool) -> bool) -> bool {
    if !is_subset(set, graph.labels.len()) {
        return false;
    }
    let mut is_inside = vec![false; graph.labels.len()];
    for &vertex in set {
        is_inside[vertex] = true;
    }
    graph.edges.iter().all(|edge| test(is_inside[edge.u], is_inside[edge.v]))
}

/// Choose one side so that the edges that leave it weigh the most.
#[derive(Clone, Debug, PartialEq)]
pub struct MaxCut(pub Graph);

impl MaxCut {
    /// The weight of the edges that leave a side.
    pub fn cut_size(&self, side: &[usize]) -> f64 {
        let side: FxHashSet<usize> = side.iter().copied().collect();
        let cut =
            self.0.edges.iter().filter(|edge| side.contains(&edge.u) != side.contains(&edge.v));
        cut.map(|edge| edge.weight).sum()
    }
}

impl Problem for MaxCut {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, sides) = vertex_bits(&self.0)?;
        model.maximize(cut(&self.0, &sides))?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, side: &Vec<usize>) -> bool {
        is_subset(side, self.0.labels.len())
    }
}

/// Choose half of the vertices, rounded either way, so that the edges that leave weigh the least.
#[derive(Clone, Debug, PartialEq)]
pub struct GraphPartitioning(pub Graph);

impl Problem for GraphPartitioning {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, sides) = vertex_bits(&self.0)?;
        let half = sides.len() as f64 / 2.0;
        model.minimize(cut(&self.0, &sides))?;
        model.require(
            "balance",
            sides.into_iter().sum::<Polynomial>().between(half.floor(), half.ceil()),
        )?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, side: &Vec<usize>) -> bool {
        is_subset(side, self.0.labels.len()) && self.0.labels.len().abs_diff(2 * side.len()) <= 1
    }
}

/// The lightest set of vertices that touches every edge.
#[derive(Clone, Debug, PartialEq)]
pub struct VertexCover(pub Graph);

impl Problem for VertexCover {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (mut model, bits) = vertex_bits(&self.0)?;
        model.minimize(dot(self.0.weights.iter().copied(), &bits))?;
        for (u, v) in self.0.pairs() {
            model.require(self.0.name("edge", (u, v)), (bits[u] + bits[v]).at_least(1.0))?;
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, cover: &Vec<usize>) -> bool {
        every_edge(&self.0, cover, |u, v| u || v)
    }
}

/// The heaviest set of vertices with at most one of each of these pairs.
fn heaviest_without(
    graph: &Graph,
    rule: &str,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Result<Model, ModelError> {
    let (mut model, bits) = vertex_bits(graph)?;
    model.maximize(dot(graph.weights.iter().copied(), &bits))?;
    for (u, v) in pairs {
        model.require(graph.name(rule, (u, v)), (bits[u] + bits[v]).at_most(1.0))?;
    }
    Ok(model)
}

/// The heaviest set of vertices of which no two are joined.
#[derive(Clone, Debug, PartialEq)]
pub struct IndependentSet(pub Graph);

impl Problem for IndependentSet {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        heaviest_without(&self.0, "edge", self.0.pairs().into_iter())
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, set: &Vec<usize>) -> bool {
        every_edge(&self.0, set, |u, v| !(u && v))
    }
}

/// The heaviest set of vertices of which every two are joined.
#[derive(Clone, Debug, PartialEq)]
pub struct Clique(pub Graph);

impl Problem for Clique {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let count = self.0.labels.len();
        let joined = self.0.pairs();
        Limit::TERMS.check((count as u64).pow(2).saturating_sub(2 * joined.len() as u64))?;
        let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
        heaviest_without(
            &self.0,
            "no_edge",
            pairs.filter(|pair| joined.binary_search(pair).is_err()),
        )
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        chosen(point)
    }

    fn is_valid(&self, set: &Vec<usize>) -> bool {
        let joined = self.0.pairs();
        is_subset(set, self.0.labels.len())
            && set
                .iter()
                .all(|&u| set.iter().all(|&v| u >= v || joined.binary_search(&(u, v)).is_ok()))
    }
}
