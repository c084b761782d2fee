//! Counts, numbers and quoted input as messages show them.

/// The characters of input that a message quotes.
const QUOTED_LENGTH: usize = 40;

/// The start of some input on one line, fit to be quoted in a message.
pub(crate) fn shown(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    words.skip(1).filter(|c| !c.is_control()).take(QUOTED_LENGTH).collect()
}

/// A count and its noun, as in "1 edge" and "2 edges".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// A number to twelve digits, which hides the last-place noise of a sum of decimals. A whole
/// number stays as it is.
pub(crate) fn rounded(value: f64) -> f64 {
    if value.fract() == 0.0 {
        // Adding zero turns −0 into 0.
        return value + 0.0;
    }
    format!("{value:.11e}").parse().unwrap_or(value)
}
