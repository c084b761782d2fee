//! Problems on a [`Graph`]. Each variable has its vertex's label, and a set of vertices is the
//! list of their positions.

use super::{Edge, Graph, Problem, chosen, dot, ensure, is_subset, with_bits};
use crate::model::{Limit, Model, ModelError, Polynomial, Term, Var};
use annealab_kernels::order::sort_by;

fn vertex_bits(graph: &Graph) -> Result<(Model, Vec<Var>), ModelError> {
    graph.check()?;
    with_bits(graph.labels.iter().cloned())
}

/// An edge is cut where x + y − 2xy = 1.
fn cut(graph: &Graph, sides: &[Var]) -> Polynomial {
    let (mut degrees, mut terms) = (vec![0.0; sides.len()], Vec::with_capacity(graph.edges.len()));
    for &Edge { u, v, weight } in graph.edges.iter().filter(|edge| edge.u != edge.v) {
        degrees[u] += weight;
        degrees[v] += weight;
        terms.push(Term::new(-2.0 * weight, [sides[u], sides[v]]));
    }
    dot(degrees, sides).into_terms().into_iter().chain(terms).collect()
}

/// Whether `test` holds for each edge, given which of its ends are in the set.
fn every_edge(graph: &Graph, set: &[usize], test: fn(bool, bool) -> bool) -> bool {
    let mut inside = vec![false; graph.labels.len()];
    is_subset(set, inside.len()) && {
        set.iter().for_each(|&vertex| inside[vertex] = true);
        graph.edges.iter().all(|edge| test(inside[edge.u], inside[edge.v]))
    }
}

/// Choose one side so that the edges that leave it weigh the most.
#[derive(Clone, Debug, PartialEq)]
pub struct MaxCut(pub Graph);

impl MaxCut {
    /// The weight of the edges that leave a side.
    pub fn cut_size(&self, side: &[usize]) -> f64 {
        let side: rustc_hash::FxHashSet<usize> = side.iter().copied().collect();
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
        let (count, joined) = (self.0.labels.len(), self.0.pairs());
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

/// Colour the vertices, neighbours differently, with the fewest colours. An answer lists each
/// vertex's colour, from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Colouring {
    /// The graph.
    pub graph: Graph,
    /// The colours on offer.
    pub colours: usize,
}

impl Colouring {
    /// Offers as many colours as a greedy colouring, busiest vertex first, needs.
    pub fn new(graph: Graph) -> Result<Self, ModelError> {
        graph.check()?;
        let mut neighbours = vec![Vec::new(); graph.labels.len()];
        for (u, v) in graph.pairs() {
            neighbours[u].push(v);
            neighbours[v].push(u);
        }
        let mut order: Vec<usize> = (0..neighbours.len()).collect();
        sort_by(&mut order, |&vertex| -(neighbours[vertex].len() as f64));
        let (mut colouring, mut colours) = (vec![usize::MAX; order.len()], 1);
        for vertex in order {
            let taken: rustc_hash::FxHashSet<usize> =
                neighbours[vertex].iter().map(|&other| colouring[other]).collect();
            colouring[vertex] =
                (0..colours).find(|colour| !taken.contains(colour)).unwrap_or(colours);
            colours = colours.max(colouring[vertex] + 1);
        }
        Ok(Self { graph, colours })
    }
}

impl Problem for Colouring {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let (Self { graph, colours }, pairs) = (self, self.graph.pairs());
        graph.check()?;
        ensure(
            pairs.iter().all(|(u, v)| u != v),
            "a vertex that is joined to itself has no colour",
        )?;
        Limit::TERMS.check(
            ((pairs.len() + graph.labels.len()) as u64).saturating_mul(2 * *colours as u64),
        )?;
        let mut model = Model::new();
        let takes: Vec<Vec<Var>> = graph
            .labels
            .iter()
            .map(|label| model.discrete(label.clone(), 0..*colours))
            .collect::<Result<_, _>>()?;
        // Colour c counts once it or a later one is used, so an optimum uses the first ones.
        let mut counted = Vec::new();
        for colour in (0..*colours).rev() {
            let uses: Polynomial =
                takes.iter().map(|cases| cases[colour]).chain(counted.last().copied()).sum();
            counted.push(model.indicator(format!("used[{colour}]"), uses.at_least(1.0))?);
        }
        model.minimize(counted.into_iter().sum::<Polynomial>())?;
        for (u, v) in pairs {
            let same: Polynomial =
                takes[u].iter().zip(&takes[v]).map(|(&a, &b)| Term::new(1.0, [a, b])).collect();
            model.require(graph.name("edge", (u, v)), same.at_most(0.0))?;
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        let vertices = point.chunks(self.colours).take(self.graph.labels.len());
        vertices.map(|cases| chosen(cases).first().copied().unwrap_or(self.colours)).collect()
    }

    fn is_valid(&self, colouring: &Vec<usize>) -> bool {
        colouring.len() == self.graph.labels.len()
            && colouring.iter().all(|&colour| colour < self.colours)
            && self.graph.edges.iter().all(|edge| colouring[edge.u] != colouring[edge.v])
    }
}
