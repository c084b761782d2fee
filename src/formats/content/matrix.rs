//! A square matrix from any format, and what it is taken as: a QUBO, a graph or distances.

use super::{ProblemKind, graph};
use crate::formats::{ReadOptions, Reading, tour};
use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

pub struct Matrix {
    pub labels: Vec<Label>,
    /// Row, column and value. Zeros may be left out, and repeats add.
    pub entries: Vec<Coupling>,
}

impl Matrix {
    /// A matrix of zeros with its variables numbered from 0, if it is square.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Diagnostic> {
        if rows != columns {
            let message = format!("expected a square matrix, found {rows} by {columns}");
            return Err(Diagnostic::new(message));
        }
        Limit::VARIABLES.check(rows)?;
        Ok(Self { labels: (0..rows).map(Label::from).collect(), entries: Vec::new() })
    }

    /// The matrix with an entry for each edge.
    pub fn of_graph(graph: Graph) -> Self {
        let entry = |edge: Edge| Coupling { u: edge.u as u32, v: edge.v as u32, bias: edge.weight };
        Self { labels: graph.labels, entries: graph.edges.into_iter().map(entry).collect() }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) -> Result<(), Diagnostic> {
        if !value.is_finite() {
            let place = format!("row {}, column {}", row + 1, column + 1);
            let message = format!("expected a finite number in {place}, found {value}");
            return Err(Diagnostic::new(message));
        }
        if value != 0.0 {
            self.entries.push(Coupling { u: row as u32, v: column as u32, bias: value });
        }
        Ok(Limit::TERMS.check(self.entries.len())?)
    }

    /// The problem that the user chose, or else a QUBO. `kind` names the format.
    pub fn reading(self, kind: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        match ProblemKind::chosen(options) {
            None | Some(ProblemKind::Qubo) => self.into_qubo(kind, options),
            Some(ProblemKind::Tour) => self.into_tour(),
            Some(_) => self.into_graph(options),
        }
    }

    /// The energy xᵀQx, so both triangles add. The diagonal is linear, for spins too.
    pub fn into_bqm(mut self, vartype: Vartype) -> Bqm {
        let mut linear = vec![0.0; self.labels.len()];
        for entry in self.entries.iter().filter(|entry| entry.u == entry.v) {
            linear[entry.u as usize] += entry.bias;
        }
        self.entries.retain(|entry| entry.u != entry.v);
        Bqm::new(vartype, self.labels, linear, self.entries, 0.0)
    }

    pub fn has_diagonal(&self) -> bool {
        self.entries.iter().any(|entry| entry.u == entry.v && entry.bias != 0.0)
    }

    fn is_triangular(&self) -> bool {
        self.entries.iter().all(|entry| entry.u <= entry.v)
            || self.entries.iter().all(|entry| entry.u >= entry.v)
    }

    fn into_qubo(self, kind: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let vartype = options.vartype.unwrap_or_default();
        let has_diagonal = self.has_diagonal();
        let is_positive =
            !self.entries.is_empty() && self.entries.iter().all(|entry| entry.bias > 0.0);
        let mut reading = Reading::of_bqm(kind, &self.into_bqm(vartype))?;
        if vartype == Vartype::Spin && has_diagonal {
            reading.warn("The diagonal was read as the fields h, not as a constant.");
        }
        if vartype == Vartype::Binary && is_positive && !has_diagonal {
            doubt_qubo(&mut reading, options);
        }
        reading.offer_vartype(vartype);
        reading.offer_sense(options);
        ProblemKind::Qubo.offer_among_graph_problems(&mut reading);
        Ok(reading)
    }

    /// One filled triangle gives the distances both ways, as on a road map's chart.
    fn into_tour(self) -> Result<Reading, Diagnostic> {
        let cities = self.labels.len();
        tour::check_size(cities)?;
        let is_triangular = self.is_triangular();
        let mut distances = vec![vec![0.0; cities]; cities];
        for &Coupling { u, v, bias } in &self.entries {
            distances[u as usize][v as usize] += bias;
            if is_triangular && u != v {
                distances[v as usize][u as usize] += bias;
            }
        }
        let mut reading = tour::reading(distances, Vec::new())?;
        // A full matrix often has a large dummy there, but a triangle may lack its diagonal.
        if is_triangular && self.has_diagonal() {
            reading.warn(
                "The triangle's diagonal was left out, as each city's distance to itself. If it \
                 holds distances, add a diagonal of zeros.",
            );
        }
        ProblemKind::Tour.offer_among_graph_problems(&mut reading);
        Ok(reading)
    }

    fn into_graph(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let has_diagonal = self.has_diagonal();
        let edges = self.entries.iter().filter(|entry| entry.u != entry.v);
        let edges = edges
            .map(|entry| Edge { u: entry.u as usize, v: entry.v as usize, weight: entry.bias })
            .collect();
        let mut graph = Graph { weights: vec![1.0; self.labels.len()], labels: self.labels, edges };
        graph::remove_repeats(&mut graph);
        let is_unsymmetric = graph::has_parallel_edges(&graph);
        let mut reading = graph::reading(graph, options)?;
        if has_diagonal {
            reading.warn("The matrix's diagonal is no part of a graph, and was left out.");
        }
        if is_unsymmetric {
            reading.warn("The matrix is not symmetric: where two entries differ, they were added.");
        }
        Ok(reading)
    }
}

/// Warns of a QUBO with only positive products, whose least value is 0 with every bit off.
pub fn doubt_qubo(reading: &mut Reading, options: &ReadOptions) {
    if options.problem.is_none() && options.sense.is_none() {
        reading.warn(
            "With no diagonal and no negative entry this matrix may be a graph or distances; read \
             as a QUBO. Use --as maxcut, tsp or another to change that.",
        );
    }
}
