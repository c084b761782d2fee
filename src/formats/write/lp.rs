//! The LP file of a model in standard form, in the subset that HiGHS and dimod both read.

use super::algebraic::{column_names, number, spell};
use super::rows::{
    Comparison, OBJECTIVE_NAME, Side, comparisons, linear_coefficients, linear_terms,
    quadratic_terms,
};
use crate::model::{Domain, Model, Polynomial, Sense};

/// The length beyond which a line is wrapped.
const LINE_LENGTH: usize = 100;

pub(super) fn write(model: &Model, notes: &mut Vec<String>) -> Vec<u8> {
    let names = column_names(model, notes);
    let mut file = LpFile { model, names: &names, text: String::new(), line_start: 0 };
    file.objective();
    file.line("Subject To");
    for row in comparisons(model, spell) {
        file.row(&row);
    }
    file.bounds();
    file.declare("Binary", |domain| domain == Domain::Binary);
    file.declare("General", |domain| domain != Domain::Binary && domain.step().is_some());
    file.line("End\n");
    file.text.into_bytes()
}

struct LpFile<'a> {
    model: &'a Model,
    names: &'a [String],
    text: String,
    line_start: usize,
}

impl LpFile<'_> {
    fn objective(&mut self) {
        let objective = self.model.objective();
        self.line(match self.model.sense() {
            Sense::Minimize => "Minimize",
            Sense::Maximize => "Maximize",
        });
        self.line(&format!(" {OBJECTIVE_NAME}:"));
        // A file declares its variables by using them, so zeros are written too.
        for (cost, name) in linear_coefficients(objective, self.names.len()).iter().zip(self.names)
        {
            self.term(*cost, name);
        }
        self.products(objective, 2.0, "] / 2");
        if objective.constant() != 0.0 {
            self.term(objective.constant(), "");
        }
    }

    fn row(&mut self, row: &Comparison) {
        let names = self.names;
        self.line(&format!(" {}:", row.name));
        for (var, coefficient) in linear_terms(row.body()) {
            self.term(coefficient, &names[var.index()]);
        }
        // A row needs a variable on its left side.
        if row.body().degree() == 0
            && let Some(name) = names.first()
        {
            self.term(0.0, name);
        }
        self.products(row.body(), 1.0, "]");
        let relation = if row.side == Side::Equal { "=" } else { row.side.operator() };
        self.piece(&format!("{relation} {}", number(row.limit)));
    }

    fn bounds(&mut self) {
        self.line("Bounds");
        for (variable, name) in self.model.variables().iter().zip(self.names) {
            if variable.domain != Domain::Binary {
                let (lower, upper) = variable.domain.bounds();
                self.line(&format!(" {} <= {name} <= {}", number(lower), number(upper)));
            }
        }
    }

    /// A section that lists the variables of one type, if there are any.
    fn declare(&mut self, heading: &str, belongs: fn(Domain) -> bool) {
        let columns = self.model.variables().iter().zip(self.names);
        let mut listed = columns.filter(|(variable, _)| belongs(variable.domain)).peekable();
        if listed.peek().is_some() {
            self.line(&format!("{heading}\n"));
        }
        for (_, name) in listed {
            self.piece(name);
        }
    }

    /// The terms of degree 2, each times `factor`, in a bracket that ends with `closing`.
    fn products(&mut self, polynomial: &Polynomial, factor: f64, closing: &str) {
        if polynomial.degree() != 2 {
            return;
        }
        self.piece("+ [");
        for (u, v, coefficient) in quadratic_terms(polynomial) {
            let first = &self.names[u.index()];
            let second = &self.names[v.index()];
            let product =
                if u == v { format!("{first} ^ 2") } else { format!("{first} * {second}") };
            self.term(factor * coefficient, &product);
        }
        self.piece(closing);
    }

    fn term(&mut self, coefficient: f64, factors: &str) {
        let sign = if coefficient < 0.0 { '-' } else { '+' };
        self.piece(format!("{sign} {} {factors}", number(coefficient.abs())).trim_end());
    }

    /// Adds text that is not broken across lines.
    fn piece(&mut self, piece: &str) {
        if self.text.len() - self.line_start + piece.len() > LINE_LENGTH {
            self.line("  ");
        }
        self.text.push(' ');
        self.text.push_str(piece);
    }

    fn line(&mut self, start: &str) {
        self.line_start = self.text.len();
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(start);
    }
}
