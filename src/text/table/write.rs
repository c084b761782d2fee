//! Texts as cells of the CSV files that are written.

/// A text as a cell of a CSV file. One that a spreadsheet would run as a formula gets a leading
/// apostrophe. Any mark that a reader might take for a separator or a comment is put in quotes.
pub(crate) fn cell(text: &str) -> String {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    let is_left_open =
        text.matches(['(', '[', '{']).count() > text.matches([')', ']', '}']).count();
    if is_left_open || text.contains([',', ';', '|', '"', '#', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
