//! Colourings: choices among the same options, of which the ones that are joined must differ.

use std::sync::Arc;

use annealab_kernels::lists::Lists;

use super::basics::Structure;
use super::choices::Choice;

/// The pairs that long `all_different`s may be spelled out into.
const MOST_EDGES: u64 = 10_000_000;

pub(crate) struct Colouring {
    pub(super) vertices: Vec<Choice>,
    /// The colour of each vertex that the model fixes to one.
    pins: Vec<Option<usize>>,
    pub colours: usize,
    /// The edges of the model. The graph has more, between vertices that are fixed to differ.
    pub edges: usize,
    /// Each vertex's neighbours.
    pub graph: Arc<Lists<u32>>,
}

impl Colouring {
    /// `None` if the choices that must differ are no more than the model's permutations.
    pub fn find(structure: &Structure) -> Option<Self> {
        let choices = &structure.choices.list;
        let colours = choices[structure.all_different.first()?.choices[0]].options();
        let sets = structure
            .all_different
            .iter()
            .filter(|set| choices[set.choices[0]].options() == colours);
        let pairs = |count: usize| count as u64 * (count as u64 - 1) / 2;
        let all_pairs: u64 = sets.clone().map(|set| pairs(set.choices.len())).sum();
        let pairs_in_permutations: u64 =
            structure.permutations.iter().map(|permutation| pairs(permutation.items.len())).sum();
        if all_pairs <= pairs_in_permutations || all_pairs > MOST_EDGES {
            return None;
        }

        // A vertex with no edge is in no set, but still needs a colour.
        let members: Vec<usize> =
            (0..choices.len()).filter(|&choice| choices[choice].options() == colours).collect();
        let vertex = |choice: usize| members.partition_point(|&member| member < choice) as u32;
        let vertices: Vec<Choice> = members.iter().map(|&choice| choices[choice].clone()).collect();
        let pins: Vec<Option<usize>> =
            vertices.iter().map(|vertex| vertex.taken(|var| structure.pinned[var])).collect();
        let mut edges = Vec::new();
        for set in sets {
            for (position, &choice) in set.choices.iter().enumerate() {
                edges.extend(
                    set.choices[..position]
                        .iter()
                        .map(|&other| [vertex(choice.min(other)), vertex(choice.max(other))]),
                );
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let own_edges = edges.len();
        let pinned: Vec<u32> =
            (0..pins.len() as u32).filter(|&vertex| pins[vertex as usize].is_some()).collect();
        if pairs(pinned.len().max(1)) <= MOST_EDGES {
            for (position, &vertex) in pinned.iter().enumerate() {
                let rivals = pinned[..position]
                    .iter()
                    .filter(|&&other| pins[other as usize] != pins[vertex as usize]);
                edges.extend(rivals.map(|&other| [other, vertex]));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let ends = edges.iter().flat_map(|&[u, v]| [(u as usize, v), (v as usize, u)]);
        Some(Self {
            graph: Arc::new(Lists::new(vertices.len(), ends)),
            edges: own_edges,
            vertices,
            pins,
            colours,
        })
    }

    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.vertices.iter().flat_map(Choice::vars).copied()
    }

    /// Gives each class of vertices a colour: that of a pinned member, or else the lowest left.
    pub fn write(&self, classes: &[u32], point: &mut [f64]) {
        let mut class_colours = vec![None; self.colours];
        let mut is_taken = vec![false; self.colours];
        for (&class, &pin) in classes.iter().zip(&self.pins) {
            if let Some(colour) =
                pin.filter(|&colour| !is_taken[colour] && class_colours[class as usize].is_none())
            {
                class_colours[class as usize] = pin;
                is_taken[colour] = true;
            }
        }
        let mut unused = (0..self.colours).filter(|&colour| !is_taken[colour]);
        let class_colours: Vec<usize> = class_colours
            .into_iter()
            .filter_map(|colour| colour.or_else(|| unused.next()))
            .collect();
        for ((vertex, &class), pin) in self.vertices.iter().zip(classes).zip(&self.pins) {
            vertex.write(pin.unwrap_or(class_colours[class as usize]), point);
        }
    }

    pub fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        self.vertices.iter().map(|vertex| Some(vertex.read(point)? as u32)).collect()
    }
}
