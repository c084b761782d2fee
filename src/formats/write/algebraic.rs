//! Names and numbers as LP and MPS files spell them.

use std::ops::Range;

use super::rows::Names;
use crate::model::Model;

/// CPLEX allows 255 characters, and a suffix may be added to make a name distinct.
const LONGEST_NAME: usize = 200;

/// The words that some reader of LP or MPS files takes for its own.
const KEYWORDS: &str = "min max minimize maximize minimise maximise minimum maximum st s.t. st. \
    subject such bound bounds free bin binary binaries gen general generals integer integers semi \
    semis sos pwlobj end name rows columns rhs ranges marker objsense objsens quadobj qmatrix \
    qsection qcmatrix endata";

/// The sizes that are written with no exponent.
const PLAIN_SIZES: Range<f64> = 1e-5..1e16;

/// A name that no reader takes for a number, a keyword or an operator.
pub(super) fn spell(name: &str) -> String {
    let allowed = |c: char| match c {
        '[' => '(',
        ']' => ')',
        _ if c.is_ascii_alphanumeric() || "_.,()#@".contains(c) => c,
        _ => '_',
    };
    let mut name: String = name.chars().take(LONGEST_NAME).map(allowed).collect();
    // These look like the slips of a file typed by hand, which the LP reader refuses.
    if name.matches('(').count() > name.matches(')').count()
        || name.starts_with(',')
        || name.ends_with(',')
    {
        name = name.replace(['(', ','], "_");
    }
    let lower_case = name.to_ascii_lowercase();
    let is_reserved = KEYWORDS.split_whitespace().any(|keyword| keyword == lower_case)
        || lower_case.starts_with("inf")
        || lower_case.starts_with("nan");
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    if starts_well && !is_reserved { name } else { format!("x{name}") }
}

/// The name of each variable, with a note if any had to change.
pub(super) fn column_names(model: &Model, notes: &mut Vec<String>) -> Vec<String> {
    let mut taken = Names::default();
    let names: Vec<String> =
        model.declared().map(|label| taken.distinct(spell(&label.to_string()))).collect();
    let mut spellings = model.declared().zip(&names);
    if let Some((label, name)) = spellings.find(|(label, name)| label.to_string() != **name) {
        notes.push(format!(
            "Some names are respelled to suit the format, such as {label} as {name}."
        ));
    }
    names
}

/// The shortest digits that read back as the same number.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if PLAIN_SIZES.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
