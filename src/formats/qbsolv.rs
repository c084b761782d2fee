//! qbsolv's `.qubo`: `p qubo topology nodes diagonals couplers`, then `i j value` from 0.

use std::fmt::Write;

use super::lines::Text;
use super::{Parsed, ReadOptions, coo};
use crate::model::{Bqm, Limit, Vartype};
use crate::text::Diagnostic;

pub(super) fn recognise(text: Text) -> bool {
    text.dimacs_kind().is_some_and(|kind| kind == "qubo")
}

pub(super) fn read(text: Text, options: &ReadOptions) -> Result<Parsed, Diagnostic> {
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
    text.tally(
        header,
        text.size(diagonals, "the number of diagonal entries", Limit::TERMS)?,
        found[0],
        "diagonal entries",
    )?;
    text.tally(
        header,
        text.size(couplers, "the number of couplers", Limit::TERMS)?,
        found[1],
        "couplers",
    )?;
    entries.extend((0..size as i64).map(|node| (node, node, 0.0)));
    let doubt = "The format has no sense; minimised. qbsolv's own bqp files are maximised: set the sense to change that.";
    let parsed = Parsed::of_bqm("qbsolv QUBO", &coo::numbered(Vartype::Binary, entries)?)?;
    Ok(parsed.warn_if(options.sense.is_none(), doubt).offer_sense(options))
}

pub(super) fn write(qubo: &Bqm) -> Vec<u8> {
    let mut text = format!("p qubo 0 {0} {0} {1}\n", qubo.len(), qubo.couplings().len());
    coo::entries(qubo).for_each(|(u, v, bias)| _ = writeln!(text, "{u} {v} {bias}"));
    text.into_bytes()
}
