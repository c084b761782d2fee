//! Graph colouring. Each variable has its vertex's label, and a case for each colour.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::shared::{chosen, ensure};
use super::{Graph, Problem};
use crate::model::{Limit, Model, ModelError, Polynomial, Term, Var};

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
        order.sort_by_key(|&vertex| Reverse(neighbours[vertex].len()));
        let mut colouring = vec![None; order.len()];
        let mut colours = 1;
        for vertex in order {
            let taken: FxHashSet<usize> =
                neighbours[vertex].iter().filter_map(|&other| colouring[other]).collect();
            let colour = (0..colours).find(|colour| !taken.contains(colour)).unwrap_or(colours);
            colouring[vertex] = Some(colour);
            colours = colours.max(colour + 1);
        }
        Ok(Self { graph, colours })
    }
}

impl Problem for Colouring {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let Self { graph, colours } = self;
        let pairs = graph.pairs();
        graph.check()?;
        ensure(
            pairs.iter().all(|(u, v)| u != v),
            "a vertex that is joined to itself has no colour",
        )?;
        let edges_and_vertices = (pairs.len() + graph.labels.len()) as u64;
        Limit::TERMS.check(edges_and_vertices.saturating_mul(2 * *colours as u64))?;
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
