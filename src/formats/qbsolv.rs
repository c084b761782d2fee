//! qbsolv's `.qubo`: `p qubo topology nodes diagonals couplers`, then `i j value` from 0.

use super::source::Source;
use super::{ReadOptions, Reading, coo};
use crate::model::{Limit, Vartype};
use crate::text::Diagnostic;

pub(super) fn recognise(text: Source) -> bool {
    text.dimacs_kind().is_some_and(|kind| kind == "qubo")
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = text.dimacs_lines();
    let header = lines.next().unwrap_or_default();
    let [_, _, _, size, diagonals, couplers] =
        text.words(header, "p qubo 0 nodes diagonals couplers")?;
    let size = text.size(size, "the number of nodes", Limit::VARIABLES)?;
    let (mut entries, mut found) = (Vec::new(), [0; 2]);
    for line in lines {
        let [u, v, value] = text.words(line, "i j value")?;
        let node = |word: &str| {
            let node = word.parse().ok().filter(|node| (0..size as i64).contains(node));
            node.ok_or_else(|| text.expected(word, &format!("a node below {size}")))
        };
        let entry = (node(u)?, node(v)?, text.number(value)?);
        found[usize::from(entry.0 != entry.1)] += 1;
        entries.push(entry);
        Limit::TERMS.check(entries.len())?;
    }
    text.check_count(
        header,
        text.size(diagonals, "the number of diagonal entries", Limit::TERMS)?,
        found[0],
        "diagonal entries",
    )?;
    text.check_count(
        header,
        text.size(couplers, "the number of couplers", Limit::TERMS)?,
        found[1],
        "couplers",
    )?;
    entries.extend((0..size as i64).map(|node| (node, node, 0.0)));
    let doubt = "The format has no sense; minimised. qbsolv's own bqp files are maximised: set the sense to change that.";
    let parsed = Reading::of_bqm("qbsolv QUBO", &coo::numbered(Vartype::Binary, entries)?)?;
    Ok(parsed.warn_if(options.sense.is_none(), doubt).offering_sense(options))
}
