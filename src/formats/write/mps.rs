//! The free MPS file of a model in standard form.

use super::algebraic::{column_names, number, spell};
use super::rows::{
    Comparison, OBJECTIVE_NAME, Side, comparisons, linear_coefficients, linear_terms,
    quadratic_terms,
};
use crate::model::{Model, Polynomial, Sense};

pub(super) fn write(model: &Model, notes: &mut Vec<String>) -> Vec<u8> {
    let names = column_names(model, notes);
    let rows = comparisons(model, spell);
    let mut file = MpsFile { model, names: &names, rows: &rows, text: String::new() };
    file.line("NAME annealab");
    if model.sense() == Sense::Maximize {
        file.line("OBJSENSE\n    MAX");
    }
    file.rows();
    file.columns();
    file.right_hand_sides();
    file.bounds();
    // The objective is ½xᵀQx, and a row is xᵀQx.
    file.matrix("QMATRIX", model.objective(), 1.0);
    for row in &rows {
        file.matrix(&format!("QCMATRIX {}", row.name), row.body(), 0.5);
    }
    file.line("ENDATA");
    file.text.into_bytes()
}

struct MpsFile<'a> {
    model: &'a Model,
    names: &'a [String],
    rows: &'a [Comparison<'a>],
    text: String,
}

impl MpsFile<'_> {
    fn rows(&mut self) {
        self.line(&format!("ROWS\n N {OBJECTIVE_NAME}"));
        for row in self.rows {
            let kind = match row.side {
                Side::AtLeast => 'G',
                Side::Equal => 'E',
                Side::AtMost => 'L',
            };
            self.line(&format!(" {kind} {}", row.name));
        }
    }

    fn columns(&mut self) {
        // A file declares its variables by using them, so each has a cost, even of zero.
        let costs = linear_coefficients(self.model.objective(), self.names.len());
        let mut columns: Vec<Vec<(&str, f64)>> =
            costs.into_iter().map(|cost| vec![(OBJECTIVE_NAME, cost)]).collect();
        for row in self.rows {
            for (var, coefficient) in linear_terms(row.body()) {
                columns[var.index()].push((&row.name, coefficient));
            }
        }
        self.line("COLUMNS");
        let mut is_among_integers = false;
        for ((variable, name), entries) in
            self.model.variables().iter().zip(self.names).zip(columns)
        {
            let is_integer = variable.domain.step().is_some();
            if is_integer != is_among_integers {
                self.marker(if is_integer { "INTORG" } else { "INTEND" });
                is_among_integers = is_integer;
            }
            for (row, coefficient) in entries {
                self.entry(name, row, coefficient);
            }
        }
        if is_among_integers {
            self.marker("INTEND");
        }
    }

    fn right_hand_sides(&mut self) {
        self.line("RHS");
        let limits = self.rows.iter().map(|row| (row.name.as_str(), row.limit));
        let offset = (OBJECTIVE_NAME, -self.model.objective().constant());
        for (row, value) in limits.chain([offset]) {
            if value != 0.0 {
                self.entry("RHS", row, value);
            }
        }
    }

    /// Both bounds of every variable, since readers disagree on the defaults.
    fn bounds(&mut self) {
        self.line("BOUNDS");
        for (variable, name) in self.model.variables().iter().zip(self.names) {
            let (lower, upper) = variable.domain.bounds();
            for (bound, kind, infinite_kind) in [(lower, "LO", "MI"), (upper, "UP", "PL")] {
                if bound.is_finite() {
                    self.line(&format!(" {kind} BOUNDS {name} {}", number(bound)));
                } else {
                    self.line(&format!(" {infinite_kind} BOUNDS {name}"));
                }
            }
        }
    }

    /// Both triangles of the symmetric matrix that has `factor` times each product's coefficient.
    fn matrix(&mut self, heading: &str, polynomial: &Polynomial, factor: f64) {
        if polynomial.degree() != 2 {
            return;
        }
        let mut entries = Vec::new();
        for (u, v, coefficient) in quadratic_terms(polynomial) {
            let value = factor * coefficient;
            if u == v {
                entries.push((u.index(), u.index(), 2.0 * value));
            } else {
                entries.push((u.index(), v.index(), value));
                entries.push((v.index(), u.index(), value));
            }
        }
        entries.sort_by_key(|&(row, column, _)| (row, column));
        self.line(heading);
        let names = self.names;
        for (row, column, value) in entries {
            self.entry(&names[row], &names[column], value);
        }
    }

    fn marker(&mut self, kind: &str) {
        self.line(&format!("    MARKER 'MARKER' '{kind}'"));
    }

    fn entry(&mut self, first: &str, second: &str, value: f64) {
        self.line(&format!("    {first} {second} {}", number(value)));
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }
}
