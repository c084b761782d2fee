//! The header `n m` and m lines `i j v`, counted from 1, in its three meanings: a Gset graph,
//! Biq Mac's symmetric matrix to minimise, and OR-Library's to maximise.

use super::source::Source;
use super::{ReadOptions, Reading, coo, graphs};
use crate::model::{Bqm, Coupling, Label, Limit, Sense};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

fn counts(line: &str) -> Vec<Option<u128>> {
    line.split_ascii_whitespace().take(4).map(|word| word.parse().ok()).collect()
}

/// Whether the text starts with a header of two counts.
///
/// Where the next line is a pair too, or the header has a stray third word as in one public copy
/// of G1, the rest of the file has to agree with the header.
pub(super) fn is_gset(text: Source) -> bool {
    let mut lines = text.lines();
    let header = counts(lines.next().unwrap_or_default());
    let width = text.lines().nth(1).map(|line| counts(line).len());
    let mut agrees = |vertices: u128, edges: u128| {
        let is_edge = |line: &str| matches!(counts(line)[..], [Some(u), Some(v), ..] if u != v && u.min(v) >= 1 && u.max(v) <= vertices);
        lines.try_fold(0, |count, line| is_edge(line).then_some(count + 1)) == Some(edges)
    };
    let is_header = match header[..] {
        [Some(vertices), Some(edges)] if width == Some(2) => edges > 1 && agrees(vertices, edges),
        [Some(_), Some(_)] => true,
        [Some(vertices), Some(edges), _] => edges > vertices.max(2) && agrees(vertices, edges),
        _ => false,
    };
    // A square of numbers may have its size above it, twice.
    is_header && width.is_none_or(|width| width <= 3) && !coo::is_declared(text)
}

pub(super) fn is_biqmac(text: Source) -> bool {
    let is_diagonal = |line: &str| {
        let mut words = line.split_ascii_whitespace();
        words.next() == words.next()
    };
    is_gset(text) && text.lines().skip(1).any(is_diagonal)
}

pub(super) fn is_orlib(text: Source) -> bool {
    let start: Vec<_> = text.lines().take(3).map(counts).collect();
    matches!(&start[..], [count, header, entry] if matches!((&count[..], &header[..], entry.len()), ([Some(_)], [Some(_), Some(_)], 3)))
}

/// The size and entries of the block that `lines` is at.
fn block<'a>(
    text: Source<'a>,
    lines: &mut impl Iterator<Item = &'a str>,
    noun: &str,
) -> Result<(usize, Vec<Edge>), Diagnostic> {
    let header = lines.next().ok_or_else(|| text.cut_short("a header"))?;
    let [size, count, ..] = header.split_ascii_whitespace().take(2).collect::<Vec<_>>()[..] else {
        return Err(text.expected(header, "a header of two counts"));
    };
    let size = text.size(size, &format!("the highest {noun}"), Limit::VARIABLES)?;
    let (count, mut entries) = (text.size(count, "the number of lines", Limit::TERMS)?, Vec::new());
    let (mut is_weighted, shape) = (true, format!("{noun} {noun} weight"));
    for line in lines.take(count) {
        is_weighted &= !(entries.is_empty() && noun == "vertex" && counts(line).len() == 2);
        let [u, v, weight] = if is_weighted {
            text.words(line, &shape)?
        } else {
            text.words(line, "vertex vertex").map(|[u, v]| [u, v, "1"])?
        };
        entries.push(Edge {
            u: text.index(u, noun, size)?,
            v: text.index(v, noun, size)?,
            weight: text.number(weight)?,
        });
    }
    text.check_count(header, count, entries.len(), "lines")?;
    Ok((size, entries))
}

pub(super) fn read_gset(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = text.lines();
    let (size, edges) = block(text, &mut lines, "vertex")?;
    text.check_end(lines)?;
    let mut comments = text.text.lines().take_while(|line| line.starts_with('#'));
    let is_called_a_cut = comments.any(|line| line.to_ascii_lowercase().contains("max-cut"));
    let is_doubtful = !is_called_a_cut && edges.iter().any(|edge| edge.weight.abs() != 1.0);
    let graph =
        Graph { labels: (1..=size).map(Label::from).collect(), weights: vec![1.0; size], edges };
    let parsed = graphs::interpret(graph, options, false)?;
    let doubt = "With no diagonal this was read as a graph. If it is a Biq Mac QUBO, set the format to biqmac.";
    Ok(parsed
        .warn_if(is_doubtful && options.format.is_none() && options.problem.is_none(), doubt)
        .offering("format", &["gset", "biqmac"], "gset"))
}

/// One triangle of a symmetric matrix, so an entry off the diagonal counts twice.
fn symmetric(
    name: &str,
    (size, entries): (usize, Vec<Edge>),
    sense: Sense,
) -> Result<Reading, Diagnostic> {
    let mut pairs: Vec<_> =
        entries.iter().map(|entry| (entry.u.min(entry.v), entry.u.max(entry.v))).collect();
    pairs.sort_unstable();
    let has_repeats = pairs.windows(2).any(|pair| pair[0] == pair[1]);
    let coupling = |Edge { u, v, weight }| Coupling {
        u: u as u32,
        v: v as u32,
        bias: if u == v { weight } else { 2.0 * weight },
    };
    let (labels, couplings) =
        ((1..=size).map(Label::from).collect(), entries.into_iter().map(coupling).collect());
    let mut parsed = Reading::of_bqm(
        name,
        &Bqm::new(Default::default(), labels, vec![0.0; size], couplings, 0.0),
    )?;
    parsed.model.set_sense(sense);
    Ok(parsed.warn_if(has_repeats, "Some pairs are listed twice, though the format holds one triangle. Each line was doubled and added."))
}

pub(super) fn read_biqmac(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = text.lines();
    let parsed = symmetric("Biq Mac QUBO", block(text, &mut lines, "variable")?, Sense::Minimize)?;
    text.check_end(lines)?;
    let doubt = "A single OR-Library instance looks the same and is maximised. Set the sense to change that.";
    Ok(parsed
        .warn_if(options.sense.is_none() && options.format.is_none(), doubt)
        .offering_sense(options))
}

pub(super) fn read_orlib(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = text.lines().peekable();
    let count = match lines.next_if(|line| counts(line).len() == 1) {
        Some(line) => text.size(line, "the number of instances", Limit::VARIABLES)?,
        None => 1,
    };
    Reading::one_of(count, options, |chosen| {
        let mut kept = Default::default();
        for position in 0..count {
            let block = block(text, &mut lines, "variable")?;
            kept = if position == chosen { block } else { kept };
        }
        text.check_end(lines)?;
        symmetric("OR-Library QUBO", kept, Sense::Maximize)
    })
}
