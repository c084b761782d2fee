//! Slips that the LP format would take for names, since it allows nearly any character in one.
//!
//! `2 (x + y)` has the variables `(x` and `y)`, `x/2` is one variable, and a misspelt name under
//! `General` declares a new variable while the real one stays continuous.

use crate::formats::content::program::Program;
use crate::formats::source::Source;
use crate::text::{Diagnostic, shown};

/// The names that are compared with all others, and reported.
const MOST_STRAY_NAMES: usize = 3;

/// Where a variable occurs in the file.
#[derive(Clone, Copy, Default)]
pub(super) struct Mentions {
    pub is_bounded: bool,
    /// Under `Binary` or `General`.
    pub is_declared: bool,
}

/// Refuses the names that cannot be meant, and returns warnings on those that may not be.
/// `mentions` may be shorter than the list of columns.
pub(super) fn check(
    source: Source,
    program: &Program,
    mentions: &[Mentions],
) -> Result<Vec<String>, Diagnostic> {
    let mentions_of = |index: usize| mentions.get(index).copied().unwrap_or_default();
    let mut warnings = Vec::new();
    for (index, name) in program.columns.keys().enumerate() {
        check_spelling(source, name)?;
        let Some(dividend) = dividend(name) else { continue };
        let message =
            format!("`{}` would be a variable's name: the LP format has no division", shown(name));
        if program.find(dividend).is_some() {
            return Err(source
                .error(name, message)
                .with_hint("write a coefficient, as in `0.5 x`"));
        }
        if warnings.is_empty() && !mentions_of(index).is_bounded && !mentions_of(index).is_declared
        {
            warnings.push(source.warning(
                name,
                &format!("`{}` was read as one name, not as a quotient.", shown(name)),
            ));
        }
    }
    warnings.extend(stray_names(source, program, &mentions_of));
    Ok(warnings)
}

fn check_spelling(source: Source, name: &str) -> Result<(), Diagnostic> {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Ok(());
    }
    let hint = if name.matches('(').count() > name.matches(')').count() {
        "the LP format has no round brackets: multiply them out"
    } else if name.ends_with([',', ';']) || name.starts_with([',', ';']) {
        "the LP format has no comma or semicolon between its terms or rows"
    } else if name.contains(['²', '·', '×', '≤', '≥', '–', '—']) {
        "write `^ 2`, `*`, `<=`, `>=` and `-` in plain characters"
    } else {
        return Ok(());
    };
    Err(source
        .error(name, format!("`{}` cannot be meant as a variable's name", shown(name)))
        .with_hint(hint))
}

/// The `x` of `x/2`.
fn dividend(name: &str) -> Option<&str> {
    let (dividend, divisor) = name.rsplit_once('/')?;
    divisor.parse::<f64>().is_ok().then_some(dividend)
}

/// Warnings on names that are only declared or only bounded, while a variable in use lacks just
/// that. Solvers write unused variables too, but then they leave nothing lacking.
fn stray_names(
    source: Source,
    program: &Program,
    mentions_of: &dyn Fn(usize) -> Mentions,
) -> Vec<String> {
    let mut is_used = vec![false; program.columns.len()];
    for term in program.objective.iter().chain(program.rows.iter().flat_map(|row| &row.terms)) {
        for var in term.vars() {
            is_used[var.index()] = true;
        }
    }
    for indicator in program.rows.iter().filter_map(|row| row.indicator) {
        is_used[indicator.bit.index()] = true;
    }
    let columns = || {
        program
            .columns
            .keys()
            .enumerate()
            .map(|(index, name)| (is_used[index], mentions_of(index), name))
    };
    let strays = columns()
        .filter(|(is_used, mentions, _)| !is_used && mentions.is_bounded != mentions.is_declared);

    let mut warnings = Vec::new();
    for (_, stray, name) in strays.take(MOST_STRAY_NAMES) {
        let lacks_it =
            |other: Mentions| !other.is_declared && (stray.is_declared || !other.is_bounded);
        let mut lacking =
            columns().filter(|&(is_used, other, _)| is_used && lacks_it(other)).peekable();
        let is_any_lacking = lacking.peek().is_some();
        let distance =
            |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
        let is_short = |name: &str| name.len() <= 100;
        let similar = lacking.find(|(.., other)| {
            is_short(name) && is_short(other) && distance(other) <= name.len().div_ceil(4)
        });
        // A word such as `Binarys` may be a heading that went wrong.
        let is_word = name.len() > 2 && name.chars().all(char::is_alphabetic);
        let advice = match similar {
            Some((.., other)) => format!(" Did you mean `{}`?", shown(other)),
            None if stray.is_declared && (is_any_lacking || is_word) => String::new(),
            None => continue,
        };
        let message = format!(
            "`{}` is listed here, but is in no row and not in the objective.{advice}",
            shown(name)
        );
        warnings.push(source.warning(name, &message));
    }
    warnings
}
