//! JSON, with errors that point into the text.

use super::Diagnostic;

/// Parses JSON, pointing at the place where it goes wrong.
pub(crate) fn json<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
    serde_json::from_str(text).map_err(|error| json_error(text, &error))
}

/// The diagnostic for an error that serde_json found in `text`.
pub(crate) fn json_error(text: &str, error: &serde_json::Error) -> Diagnostic {
    let earlier_lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = earlier_lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);

    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _place)| cause);
    let cause = cause.replace("recursion limit exceeded", "over the nesting limit");
    let diagnostic = Diagnostic::new(format!("in the JSON: {cause}")).at(text, offset..offset);
    if error.is_eof() { diagnostic.with_hint("the file may be cut short") } else { diagnostic }
}
