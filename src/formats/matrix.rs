//! A square matrix Q, one row to a line. The energy is xᵀQx, so both triangles add.

use super::lines::Text;
use super::{Parsed, ReadOptions};
use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::text::Diagnostic;

/// What separates cells; `None` is any run of blanks.
fn separator(line: &str) -> Option<char> {
    let is_decimal_comma = line.contains('\t');
    [';', ','].into_iter().find(|&mark| line.contains(mark) && !(mark == ',' && is_decimal_comma))
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    match separator {
        Some(mark) => line.split(mark).map(|cell| cell.trim().trim_matches('"')).collect(),
        None => line.split_ascii_whitespace().collect(),
    }
}

/// Whether the first line has a number in it.
pub(super) fn recognise(text: Text) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    cells(line, separator(line)).first().is_some_and(|cell| is_number(cell))
}

/// A cell's number. Between semicolons a comma is the decimal mark.
fn number(text: Text, cell: &str, separator: Option<char>) -> Result<f64, Diagnostic> {
    let with_point = (separator == Some(';') && cell.contains(',')).then(|| cell.replace(',', "."));
    match with_point.and_then(|cell| cell.parse::<f64>().ok()) {
        Some(number) if number.is_finite() => Ok(number),
        _ if cell.is_empty() => Err(text.error(cell, "expected a number, found an empty cell")),
        _ => text.number(cell),
    }
}

pub(super) fn read(text: Text, options: &ReadOptions) -> Result<Parsed, Diagnostic> {
    let first = text.lines().next().unwrap_or_default();
    let separator = separator(first);
    let size = cells(first, separator).len();
    Limit::VARIABLES.check(size)?;
    let (mut linear, mut couplings, mut last) = (Vec::new(), Vec::new(), first);
    for (u, line) in text.lines().enumerate() {
        let row = cells(line, separator);
        if row.len() != size {
            let message =
                format!("expected {size} numbers as in the first row, found {}", row.len());
            return Err(text.error(line, message));
        }
        if u == size {
            let message =
                format!("expected a square matrix, but this is row {} of {size} columns", u + 1);
            return Err(text.error(line, message));
        }
        for (v, cell) in row.into_iter().enumerate() {
            match number(text, cell, separator)? {
                bias if u == v => linear.push(bias),
                0.0 => {}
                bias => couplings.push(Coupling { u: u as u32, v: v as u32, bias }),
            }
        }
        Limit::TERMS.check(couplings.len())?;
        last = line;
    }
    if linear.len() < size {
        let message =
            format!("expected a square matrix of {size} rows, but it ends after {}", linear.len());
        return Err(text.error(last, message).with_hint("the file may be cut short"));
    }
    let vartype = options.vartype.unwrap_or_default();
    let warnings = (vartype == Vartype::Spin && linear.iter().any(|&bias| bias != 0.0))
        .then(|| "The diagonal was read as the fields h, not as a constant.".to_owned());
    let bqm = Bqm::new(vartype, (0..size).map(Label::from).collect(), linear, couplings, 0.0);
    Parsed::from_bqm("matrix", &bqm, Vec::from_iter(warnings))
}
