//! From bytes to text, tables and JSON, and messages that point into the text.

pub(crate) mod archive;
mod decode;
mod diagnostic;
pub(crate) mod table;
pub(crate) mod versioned;
pub(crate) mod workbook;

pub(crate) use decode::{decode, decompress, tidy};
pub use diagnostic::{Diagnostic, Position, Refusal};

/// The text of a data file, which may be gzipped or a workbook.
pub(crate) fn data_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    let bytes = decompress(bytes)?;
    if archive::is_zip(&bytes) {
        Ok(workbook::sheets(&bytes)?.swap_remove(0))
    } else {
        Ok(decode(&bytes)?.into_owned())
    }
}

/// Parses JSON, pointing at the place where it goes wrong.
pub(crate) fn json<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
    serde_json::from_str(text).map_err(|error| json_error(text, &error))
}

pub(crate) fn json_error(text: &str, error: &serde_json::Error) -> Diagnostic {
    let before: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let (place, cause) = (before + error.column().saturating_sub(1), error.to_string());
    let cause = cause.rsplit_once(" at line ").map_or(&*cause, |parts| parts.0);
    let cause = cause.replace("recursion limit exceeded", "over the nesting limit");
    let found = Diagnostic::new(format!("in the JSON: {cause}")).at(text, place..place);
    if error.is_eof() { found.with_hint("the file may be cut short") } else { found }
}

/// The start of some input, fit to be quoted in a message.
pub(crate) fn shown(text: &str) -> String {
    text.split_whitespace()
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1)
        .filter(|c| !c.is_control())
        .take(40)
        .collect()
}

/// A count and its noun, as in "1 edge" and "2 edges".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A number to twelve digits, which hides the last-place noise of a sum of decimals. A whole
/// number stays as it is.
pub(crate) fn rounded(value: f64) -> f64 {
    0.0 + if value.fract() == 0.0 {
        value
    } else {
        format!("{value:.11e}").parse().unwrap_or(value)
    }
}
