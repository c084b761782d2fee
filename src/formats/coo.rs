//! dimod's COO: `i j value` lines that all add up, under an optional `# vartype=SPIN`.

use super::lines::Text;
use super::{Parsed, ReadOptions};
use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::text::Diagnostic;

/// The value of the `vartype` comment.
fn declared_vartype(text: Text<'_>) -> Option<&str> {
    text.0.lines().find_map(|line| {
        let (key, value) = line.trim_start().strip_prefix('#')?.split_once(['=', ':'])?;
        key.trim().eq_ignore_ascii_case("vartype").then(|| value.trim())
    })
}

pub(super) fn is_declared(text: Text) -> bool {
    declared_vartype(text).is_some()
}

/// Whether the text starts with two labels and a value. Three such lines could be a matrix too;
/// they are COO only if all start with labels.
pub(super) fn recognise(text: Text) -> bool {
    let is_entry = |line: &&str| {
        let words: Vec<&str> = line.split_ascii_whitespace().take(4).collect();
        words.len() == 3 && words[..2].iter().all(|word| word.parse::<u64>().is_ok())
    };
    let start: Vec<&str> = text.lines().take(4).collect();
    start.first().is_some_and(is_entry) && (start.len() != 3 || start.iter().all(is_entry))
}

pub(super) fn read(text: Text, options: &ReadOptions) -> Result<Parsed, Diagnostic> {
    let declared = match declared_vartype(text) {
        Some(word) if word.eq_ignore_ascii_case("spin") => Some(Vartype::Spin),
        Some(word) if word.eq_ignore_ascii_case("binary") => Some(Vartype::Binary),
        Some(word) => return Err(text.expected(word, "SPIN or BINARY")),
        None => None,
    };
    let mut warnings = Vec::new();
    match (declared, options.vartype) {
        (None, None) => warnings.push(
            "The file does not say whether its variables are bits or spins; read as bits. Set the vartype to change that.".to_owned(),
        ),
        (Some(file), Some(user)) if file != user => {
            warnings.push("The chosen vartype overrides the one in the file.".to_owned());
        }
        _ => {}
    }
    let vartype = options.vartype.or(declared).unwrap_or_default();

    let label = |word: &str| {
        let label = word.parse::<i64>().ok().filter(|&label| label >= 0);
        label.ok_or_else(|| text.expected(word, "a variable's number, from 0"))
    };
    let mut entries = Vec::new();
    for line in text.lines() {
        let [u, v, value] = text.words(line, "i j value")?;
        entries.push((label(u)?, label(v)?, text.number(value)?));
        Limit::TERMS.check(entries.len())?;
    }
    if entries.len() == 3 && declared.is_none() && options.format.is_none() {
        warnings.push(
            "Three lines of three numbers could also be a matrix; read as COO. Set the format to change that.".to_owned(),
        );
    }
    let mut labels: Vec<i64> = entries.iter().flat_map(|&(u, v, _)| [u, v]).collect();
    labels.sort_unstable();
    labels.dedup();
    Limit::VARIABLES.check(labels.len())?;

    let (mut linear, mut couplings) = (vec![0.0; labels.len()], Vec::new());
    for (u, v, bias) in entries {
        match [u, v].map(|label| labels.partition_point(|&other| other < label)) {
            [u, v] if u == v => linear[u] += bias,
            [u, v] => couplings.push(Coupling { u: u as u32, v: v as u32, bias }),
        }
    }
    let labels = labels.into_iter().map(Label::Int).collect();
    Parsed::from_bqm("dimod COO", &Bqm::new(vartype, labels, linear, couplings, 0.0), warnings)
}
