//! A list of pairs of labels, each with a number: the edges of a graph, or the entries of a QUBO.
//!
//! Unless the user says which, a list that pairs labels with themselves is a QUBO, and one that
//! does not is a graph.

use rustc_hash::FxHashMap;

use super::matrix::Matrix;
use super::{ProblemKind, graph, lookalikes};
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit, LimitExceeded};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

/// Labels below this number are looked up in an array, which is quicker than hashing them.
const SMALL_NUMBERS: i64 = 1 << 22;

/// What the file's own words suggest, such as the header `source,target` or the name `Q`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Hint {
    #[default]
    None,
    Edges,
    Entries,
    /// A table with no header, which dimod's COO files are if their labels are numbers.
    BareTable,
}

#[derive(Default)]
pub struct Pairs {
    pub hint: Hint,
    pub is_weighted: bool,
    /// In the order of their first use.
    labels: Vec<Label>,
    position_of_number: Vec<Option<u32>>,
    position_of_other: FxHashMap<Label, Option<u32>>,
    edges: Vec<Edge>,
}

impl Pairs {
    pub fn new(hint: Hint) -> Self {
        Self { hint, ..Self::default() }
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The position of a label, which is added if it is new.
    pub fn add_label(&mut self, label: Label) -> Result<usize, LimitExceeded> {
        let slot = match label {
            Label::Int(number @ 0..SMALL_NUMBERS) => {
                if self.position_of_number.len() <= number as usize {
                    self.position_of_number.resize(number as usize + 1, None);
                }
                &mut self.position_of_number[number as usize]
            }
            _ => match self.position_of_other.get(&label) {
                Some(&Some(position)) => return Ok(position as usize),
                _ => self.position_of_other.entry(label.clone()).or_default(),
            },
        };
        let position = *slot.get_or_insert(self.labels.len() as u32) as usize;
        if position == self.labels.len() {
            Limit::VARIABLES.check(position + 1)?;
            self.labels.push(label);
        }
        Ok(position)
    }

    /// A pair with no number weighs 1.
    pub fn add(&mut self, u: Label, v: Label, weight: Option<f64>) -> Result<(), LimitExceeded> {
        let edge =
            Edge { u: self.add_label(u)?, v: self.add_label(v)?, weight: weight.unwrap_or(1.0) };
        self.is_weighted |= weight.is_some();
        self.edges.push(edge);
        Limit::TERMS.check(self.edges.len())
    }

    /// The problem that the user chose, or else the likeliest one.
    pub fn reading(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        match ProblemKind::chosen(options) {
            Some(ProblemKind::Qubo) => return self.into_qubo(options),
            Some(_) => return self.into_graph(options),
            None if !self.is_weighted => return self.into_graph(options),
            None => {}
        }
        let loops = self.edges.iter().filter(|edge| edge.u == edge.v).count();
        let has_few_loops = 2 * loops < self.labels.len();
        // Such a QUBO is least with every bit off, so nobody asks for it.
        let is_trivial_qubo = loops == 0
            && self.edges.len() > 1
            && self.edges.iter().all(|edge| edge.weight > 0.0)
            && options.vartype.is_none()
            && options.sense.is_none();
        let is_coo = self.is_coo();
        let (is_graph, is_doubtful) = match self.hint {
            _ if is_trivial_qubo => (true, true),
            Hint::Edges => (has_few_loops, true),
            Hint::Entries => (false, false),
            Hint::BareTable if is_coo => (false, loops == 0),
            Hint::BareTable | Hint::None => (loops == 0, has_few_loops),
        };
        if is_graph {
            return self.into_graph(options);
        }
        let mut reading = self.into_qubo(options)?;
        if is_doubtful {
            reading.warn(
                "This could also be a graph's edges and their weights; read as a QUBO's entries. \
                 Use --as maxcut to change that.",
            );
        }
        Ok(reading)
    }

    fn is_coo(&self) -> bool {
        self.hint == Hint::BareTable
            && self.labels.iter().all(|label| matches!(label, Label::Int(_)))
    }

    /// The graph's problem that the user chose, or else max-cut.
    pub fn into_graph(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let listed = self.edges.len();
        let lookalikes = lookalikes::warning(&self.labels);
        let mut graph =
            Graph { weights: vec![1.0; self.labels.len()], labels: self.labels, edges: self.edges };
        // Distances may differ by direction, and a QUBO's entries all add.
        if matches!(ProblemKind::chosen(options), Some(ProblemKind::Tour | ProblemKind::Qubo)) {
            return graph::reading(graph, options);
        }
        graph::remove_repeats(&mut graph);
        let has_repeats = graph.edges.len() < listed;
        let has_parallel_edges = graph::has_parallel_edges(&graph);
        let mut reading = graph::guessed_reading(graph, options)?;
        reading.warnings.extend(lookalikes);
        if has_repeats {
            reading.warn("An edge that is listed again with the same weight was counted once.");
        }
        if has_parallel_edges {
            reading.warn("Where an edge is listed with different weights, they were added.");
        }
        Ok(reading)
    }

    /// The same for lists of neighbours, which may name each edge from both of its ends.
    pub fn into_graph_of_neighbours(
        mut self,
        options: &ReadOptions,
    ) -> Result<Reading, Diagnostic> {
        if ProblemKind::chosen(options) != Some(ProblemKind::Tour) {
            let mut graph = Graph { edges: self.edges, ..Graph::default() };
            graph::remove_repeats(&mut graph);
            self.edges = graph.edges;
        }
        self.into_graph(options)
    }

    /// Each pair is a term, and a label paired with itself is a linear one.
    pub fn into_qubo(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let is_bare = self.hint == Hint::BareTable;
        let lookalikes = lookalikes::warning(&self.labels);
        let kind = if self.is_coo() { "dimod COO" } else { "table of QUBO entries" };
        let vartype = options.vartype.unwrap_or_default();
        let mut reading = Reading::of_bqm(kind, &self.into_matrix().into_bqm(vartype))?;
        reading.warnings.extend(lookalikes);
        if is_bare {
            reading.doubt_vartype(options);
        } else {
            reading.offer_vartype(vartype);
        }
        reading.offer_sense(options);
        ProblemKind::Qubo.offer_among_graph_problems(&mut reading);
        Ok(reading)
    }

    /// The matrix with these entries. Labels that are all numbers are put in ascending order.
    pub fn into_matrix(self) -> Matrix {
        let graph = Graph { labels: self.labels, weights: Vec::new(), edges: self.edges };
        let mut matrix = Matrix::of_graph(graph);
        if matrix.labels.iter().all(|label| matches!(label, Label::Int(_))) {
            let mut sorted: Vec<(Label, usize)> = matrix.labels.drain(..).zip(0..).collect();
            sorted.sort_unstable();
            let mut new_position = vec![0; sorted.len()];
            for (label, old_position) in sorted {
                new_position[old_position] = matrix.labels.len() as u32;
                matrix.labels.push(label);
            }
            for entry in &mut matrix.entries {
                entry.u = new_position[entry.u as usize];
                entry.v = new_position[entry.v as usize];
            }
        }
        matrix
    }
}

/// What three rows of three numbers are.
#[derive(Clone, Copy, PartialEq)]
pub enum ThreeRows {
    /// The first two columns cannot be labels.
    OnlyMatrix,
    /// It is symmetric or triangular, or has a diagonal of zeros.
    LikelyMatrix,
    Unclear,
    LikelyPairs,
}

impl ThreeRows {
    pub fn of(rows: [[f64; 3]; 3]) -> Self {
        let mut labels: Vec<f64> = rows.iter().flat_map(|&[u, v, _]| [u, v]).collect();
        if labels.iter().any(|label| *label < 0.0 || label.fract() != 0.0) {
            return Self::OnlyMatrix;
        }
        let above = [rows[0][1], rows[0][2], rows[1][2]];
        let below = [rows[1][0], rows[2][0], rows[2][1]];
        let diagonal = [rows[0][0], rows[1][1], rows[2][2]];
        if above == below || [above, below, diagonal].contains(&[0.0; 3]) {
            return Self::LikelyMatrix;
        }
        let mut ends = rows.map(|[u, v, _]| [u.min(v), u.max(v)]).to_vec();
        ends.sort_by(|first, second| first.partial_cmp(second).expect("the labels are numbers"));
        ends.dedup();
        labels.sort_by(f64::total_cmp);
        labels.dedup();
        let counts_up = labels[0] <= 1.0 && labels.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let has_weights = rows.iter().any(|&[.., value]| value < 0.0 || value.fract() != 0.0);
        if has_weights || (counts_up && ends.len() == 3) {
            Self::LikelyPairs
        } else {
            Self::Unclear
        }
    }
}
