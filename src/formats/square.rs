//! A square matrix from any format, and what it is taken as: a QUBO, a graph or distances.

use super::{ReadOptions, Reading, graphs};
use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

pub(super) struct Square {
    pub labels: Vec<Label>,
    /// The entries that are not zero.
    pub entries: Vec<Coupling>,
}

impl Square {
    /// A matrix of zeros, if it is square.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Diagnostic> {
        if rows != columns {
            return Err(Diagnostic::new(format!(
                "expected a square matrix, found {rows} by {columns}"
            )));
        }
        Limit::VARIABLES.check(rows)?;
        Ok(Self { labels: (0..rows).map(Label::from).collect(), entries: Vec::new() })
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) -> Result<(), Diagnostic> {
        if !value.is_finite() {
            return Err(Diagnostic::new(format!(
                "expected a finite number in row {}, column {}, found {value}",
                row + 1,
                column + 1
            )));
        }
        self.entries.extend((value != 0.0).then_some(Coupling {
            u: row as u32,
            v: column as u32,
            bias: value,
        }));
        Ok(Limit::TERMS.check(self.entries.len())?)
    }

    /// Unless the user says otherwise, the energy xᵀQx, so both triangles add.
    pub fn interpret(self, format: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        match options.problem.as_deref().map(graphs::canonical).transpose()? {
            None | Some("qubo") => {
                Ok(self.energy(format, options)?.offering("as", &graphs::PROBLEMS, "qubo"))
            }
            Some("tsp") => {
                let size = self.labels.len();
                super::tour::check_size(size)?;
                let mut distances = vec![vec![0.0; size]; size];
                self.entries
                    .iter()
                    .for_each(|entry| distances[entry.u as usize][entry.v as usize] += entry.bias);
                Ok(super::tour::reading(distances, Vec::new())?.offering(
                    "as",
                    &graphs::PROBLEMS,
                    "tsp",
                ))
            }
            Some(_) => {
                let edges = self.entries.iter().map(|entry| Edge {
                    u: entry.u as usize,
                    v: entry.v as usize,
                    weight: entry.bias,
                });
                let edges = edges.filter(|edge| edge.u != edge.v).collect();
                let graph =
                    Graph { weights: vec![1.0; self.labels.len()], labels: self.labels, edges };
                graphs::interpret(graphs::without_repeats(graph).0, options, false)
            }
        }
    }

    fn energy(mut self, format: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let (vartype, mut linear) =
            (options.vartype.unwrap_or_default(), vec![0.0; self.labels.len()]);
        self.entries.retain(|entry| {
            linear[entry.u as usize] += if entry.u == entry.v { entry.bias } else { 0.0 };
            entry.u != entry.v
        });
        let has_diagonal = linear.iter().any(|&bias| bias != 0.0);
        let is_like_a_graph = !has_diagonal
            && vartype == Vartype::Binary
            && !self.entries.is_empty()
            && self.entries.iter().all(|entry| entry.bias > 0.0)
            && options.problem.is_none()
            && options.sense.is_none();
        Ok(Reading::of_bqm(format, &Bqm::new(vartype, self.labels, linear, self.entries, 0.0))?
            .warn_if(vartype == Vartype::Spin && has_diagonal, "The diagonal was read as the fields h, not as a constant.")
            .warn_if(is_like_a_graph, "With no diagonal and no negative entry this may be a graph or distances; read as a QUBO. Take it as another problem to change that.")
            .offering_vartype(vartype)
            .offering_sense(options))
    }
}
