//! dimod's COO: `i j value` lines that all add up, under an optional `# vartype=SPIN`.

use super::source::Source;
use super::{ReadOptions, Reading, graphs};
use crate::model::{Bqm, Coupling, Label, Limit, Vartype};
use crate::text::Diagnostic;

/// The value of the `vartype` comment.
fn declared_vartype(text: Source<'_>) -> Option<&str> {
    text.text.match_indices('#').find_map(|(place, _)| {
        let (key, rest) = text.text[place + 1..].trim_start_matches(' ').split_at_checked(7)?;
        let value = rest
            .trim_start_matches(' ')
            .strip_prefix(['=', ':'])
            .filter(|_| key.eq_ignore_ascii_case("vartype"))?;
        Some(value.lines().next()?.trim())
    })
}

pub(super) fn is_declared(text: Source) -> bool {
    declared_vartype(text).is_some()
}

/// Whether the text starts with two labels and a value. Three such lines could be a matrix too;
/// they are COO only if all start with labels.
pub(super) fn recognise(text: Source) -> bool {
    let is_entry = |line: &&str| {
        let words: Vec<&str> = line.split_ascii_whitespace().take(4).collect();
        words.len() == 3
            && words[..2].iter().all(|word| word.parse::<u64>().is_ok())
            && !words[2].starts_with('{')
    };
    let start: Vec<&str> = text.lines().take(4).collect();
    let is_header = start.get(1).is_some_and(|line| line.split_ascii_whitespace().count() == 4)
        && start[0].split_ascii_whitespace().eq(["0", "1", "2"]);
    (start.first().is_some_and(is_entry)
        && !is_header
        && (start.len() != 3 || start.iter().all(is_entry)))
        || is_declared(text)
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let declared = match declared_vartype(text) {
        Some(word) if word.eq_ignore_ascii_case("spin") => Some(Vartype::Spin),
        Some(word) if word.eq_ignore_ascii_case("binary") => Some(Vartype::Binary),
        Some(word) => return Err(text.expected(word, "SPIN or BINARY")),
        None if options.problem.is_some() => return graphs::list::read(text, options),
        None => None,
    };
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
    let is_guess = declared.is_none() && options.format.is_none();
    let (could_be_matrix, could_be_graph) =
        (entries.len() == 3, entries.iter().all(|entry| entry.0 != entry.1));
    let parsed = Reading::of_bqm("dimod COO", &numbered(vartype, entries)?)?
        .warn_if(declared.or(options.vartype).is_none(), "The file does not say whether its variables are bits or spins; read as bits. Set the vartype to change that.")
        .warn_if(declared.is_some_and(|declared| declared != vartype), "The chosen vartype overrides the one in the file.")
        .warn_if(is_guess && could_be_matrix, "Three lines of three numbers could also be a matrix; read as COO. Set the format to change that.")
        .warn_if(is_guess && could_be_graph, "With no diagonal this could also be a graph's edges; read as COO. Set the format to edges to change that.");
    Ok(match declared {
        Some(_) => parsed,
        None => parsed
            .offering(
                "format",
                &["coo", "edges", "matrix"][..2 + usize::from(could_be_matrix)],
                "coo",
            )
            .offering_vartype(vartype),
    })
}

/// The model of `(i, j, value)` entries, with its variables in ascending order. `(i, i)` is linear.
pub(super) fn numbered(vartype: Vartype, entries: Vec<(i64, i64, f64)>) -> Result<Bqm, Diagnostic> {
    let all = || entries.iter().flat_map(|&(u, v, _)| [u, v]);
    // Most files count from 0 without large gaps, so that a table finds each label's place.
    let most =
        all().map(|label| label as u64).max().filter(|&most| most < 4 * entries.len() as u64);
    let mut places = vec![0_u32; most.map_or(0, |most| most as usize + 1)];
    let mut labels: Vec<i64> = if places.is_empty() {
        all().collect()
    } else {
        all().for_each(|label| places[label as usize] = 1);
        (0..).zip(&places).filter(|entry| *entry.1 == 1).map(|entry| entry.0).collect()
    };
    labels.sort_unstable();
    labels.dedup();
    Limit::VARIABLES.check(labels.len())?;
    for (&label, place) in labels.iter().zip(0..).filter(|_| most.is_some()) {
        places[label as usize] = place;
    }
    let place = |label: i64| match most {
        Some(_) => places[label as usize] as usize,
        None => labels.partition_point(|&other| other < label),
    };
    let (mut linear, mut couplings) = (vec![0.0; labels.len()], Vec::with_capacity(entries.len()));
    for (u, v, bias) in entries {
        match [place(u), place(v)] {
            [u, v] if u == v => linear[u] += bias,
            [u, v] => couplings.push(Coupling { u: u as u32, v: v as u32, bias }),
        }
    }
    Ok(Bqm::new(vartype, labels.into_iter().map(Label::Int).collect(), linear, couplings, 0.0))
}
