//! LP and MPS files of a model in standard form, in the subset that HiGHS and dimod both read.

use std::fmt::Write;

use super::rows::{Comparison, Names, comparisons};
use crate::model::{Domain, Model, Polynomial, Sense, Term};

/// A name that no reader takes for a number, a keyword or an operator.
fn spell(name: &str) -> String {
    let letter = |c: char| match c {
        '[' => '(',
        ']' => ')',
        _ if c.is_ascii_alphanumeric() || "_.,()#@".contains(c) => c,
        _ => '_',
    };
    let name: String = name.chars().take(200).map(letter).collect();
    let keywords = "min max minimize maximize minimise maximise minimum maximum st s.t. st. subject such bound bounds free bin binary \
                    binaries gen general generals integer integers semi semis sos pwlobj end name rows columns rhs ranges marker \
                    objsense objsens quadobj qmatrix qsection qcmatrix endata";
    let lower = name.to_ascii_lowercase();
    let is_reserved = keywords.split_whitespace().any(|word| word == lower)
        || lower.starts_with("inf")
        || lower.starts_with("nan");
    if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && !is_reserved {
        name
    } else {
        format!("x{name}")
    }
}

fn column_names(model: &Model, notes: &mut Vec<String>) -> Vec<String> {
    let mut taken = Names::default();
    let names: Vec<String> =
        model.declared().map(|label| taken.distinct(spell(&label.to_string()))).collect();
    if let Some((label, name)) =
        model.declared().zip(&names).find(|(label, name)| label.to_string() != **name)
    {
        notes.push(format!(
            "Some names are respelled to suit the format, such as {label} as {name}."
        ));
    }
    names
}

/// The shortest digits that read back as the same number.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

fn of_degree(polynomial: &Polynomial, degree: usize) -> impl Iterator<Item = &Term> {
    polynomial.terms().iter().filter(move |term| term.vars().len() == degree)
}

/// The objective's coefficient of every variable, since a file declares them by using them.
fn costs(model: &Model) -> Vec<f64> {
    let mut costs = vec![0.0; model.variables().len()];
    of_degree(model.objective(), 1)
        .for_each(|term| costs[term.vars()[0].index()] = term.coefficient);
    costs
}

/// Text whose lines wrap between pieces.
struct Wrapped(String, usize);

impl Wrapped {
    fn line(&mut self, start: &str) {
        self.1 = self.0.len();
        self.0.extend([if self.0.is_empty() { "" } else { "\n" }, start]);
    }

    fn piece(&mut self, piece: &str) {
        if self.0.len() - self.1 + piece.len() > 100 {
            self.line("  ");
        }
        self.0.extend([" ", piece]);
    }

    fn term(&mut self, coefficient: f64, factors: &str) {
        self.piece(
            format!(
                "{} {} {factors}",
                if coefficient < 0.0 { '-' } else { '+' },
                number(coefficient.abs())
            )
            .trim_end(),
        );
    }

    fn bracket(&mut self, polynomial: &Polynomial, names: &[String], factor: f64, close: &str) {
        if polynomial.degree() == 2 {
            self.piece("+ [");
            for term in of_degree(polynomial, 2) {
                let [u, v] = [0, 1].map(|end| &names[term.vars()[end].index()]);
                self.term(
                    factor * term.coefficient,
                    &if u == v { format!("{u} ^ 2") } else { format!("{u} * {v}") },
                );
            }
            self.piece(close);
        }
    }
}

pub(super) fn lp(model: &Model, notes: &mut Vec<String>) -> Vec<u8> {
    let (names, mut text) = (column_names(model, notes), Wrapped(String::new(), 0));
    text.line(if model.sense() == Sense::Maximize { "Maximize" } else { "Minimize" });
    text.line(" obj:");
    costs(model).into_iter().zip(&names).for_each(|(cost, name)| text.term(cost, name));
    text.bracket(model.objective(), &names, 2.0, "] / 2");
    of_degree(model.objective(), 0).for_each(|term| text.term(term.coefficient, ""));
    text.line("Subject To");
    for Comparison { name, constraint, side, limit } in comparisons(model, spell) {
        let body = &constraint.condition.body;
        text.line(&format!(" {name}:"));
        of_degree(body, 1)
            .for_each(|term| text.term(term.coefficient, &names[term.vars()[0].index()]));
        names
            .first()
            .into_iter()
            .filter(|_| body.degree() == 0)
            .for_each(|name| text.term(0.0, name));
        text.bracket(body, &names, 1.0, "]");
        text.piece(&format!("{} {}", side.mark(), number(limit)));
    }
    let columns = || model.variables().iter().map(|variable| variable.domain).zip(&names);
    text.line("Bounds");
    for ((lower, upper), name) in columns()
        .filter(|column| column.0 != Domain::Binary)
        .map(|(domain, name)| (domain.bounds(), name))
    {
        text.line(&format!(" {} <= {name} <= {}", number(lower), number(upper)));
    }
    for (heading, is_binary) in [("Binary", true), ("General", false)] {
        let mut listed = columns()
            .filter(|column| column.0.step().is_some() && (column.0 == Domain::Binary) == is_binary)
            .peekable();
        listed.peek().into_iter().for_each(|_| text.line(&format!("{heading}\n")));
        listed.for_each(|(_, name)| text.piece(name));
    }
    text.line("End\n");
    text.0.into_bytes()
}

pub(super) fn mps(model: &Model, notes: &mut Vec<String>) -> Vec<u8> {
    let (names, rows) = (column_names(model, notes), comparisons(model, spell));
    let mut text = format!(
        "NAME annealab\n{}ROWS\n N obj\n",
        if model.sense() == Sense::Maximize { "OBJSENSE\n    MAX\n" } else { "" }
    );
    let mut line = |line: String| _ = writeln!(text, "{line}");
    let mut columns: Vec<Vec<(&str, f64)>> =
        costs(model).into_iter().map(|cost| vec![("obj", cost)]).collect();
    for row in &rows {
        line(format!(" {} {}", ['G', 'E', 'L'][row.side as usize], row.name));
        of_degree(&row.constraint.condition.body, 1)
            .for_each(|term| columns[term.vars()[0].index()].push((&row.name, term.coefficient)));
    }
    line("COLUMNS".into());
    let mut is_integer = false;
    for ((variable, name), entries) in model.variables().iter().zip(&names).zip(columns) {
        if std::mem::replace(&mut is_integer, variable.domain.step().is_some()) != is_integer {
            line(format!("    MARKER 'MARKER' '{}'", if is_integer { "INTORG" } else { "INTEND" }));
        }
        entries
            .into_iter()
            .for_each(|(row, value)| line(format!("    {name} {row} {}", number(value))));
    }
    line(format!("{}RHS", if is_integer { "    MARKER 'MARKER' 'INTEND'\n" } else { "" }));
    let sides = rows
        .iter()
        .map(|row| (row.name.as_str(), row.limit))
        .chain([("obj", -model.objective().constant())]);
    sides
        .filter(|side| side.1 != 0.0)
        .for_each(|(row, value)| line(format!("    RHS {row} {}", number(value))));
    line("BOUNDS".into());
    for ((lower, upper), name) in
        model.variables().iter().map(|variable| variable.domain.bounds()).zip(&names)
    {
        for (bound, finite, infinite) in [(lower, "LO", "MI"), (upper, "UP", "PL")] {
            line(if bound.is_finite() {
                format!(" {finite} BOUNDS {name} {}", number(bound))
            } else {
                format!(" {infinite} BOUNDS {name}")
            });
        }
    }
    let quadratics = rows
        .iter()
        .map(|row| (format!("QCMATRIX {}", row.name), &row.constraint.condition.body, 0.5));
    for (heading, body, factor) in [("QMATRIX".to_owned(), model.objective(), 1.0)]
        .into_iter()
        .chain(quadratics)
        .filter(|part| part.1.degree() == 2)
    {
        line(heading);
        let entries = of_degree(body, 2).flat_map(|term| {
            let ([u, v], value) =
                ([0, 1].map(|end| term.vars()[end].index()), factor * term.coefficient);
            if u == v { vec![(u, u, 2.0 * value)] } else { vec![(u, v, value), (v, u, value)] }
        });
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| (entry.0, entry.1));
        entries.into_iter().for_each(|(u, v, value)| {
            line(format!("    {} {} {}", names[u], names[v], number(value)))
        });
    }
    line("ENDATA".into());
    text.into_bytes()
}
