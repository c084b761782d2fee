//! qbsolv's `.qubo`: `p qubo topology nodes diagonals couplers`, then `i j value` from 0.

use super::content::matrix::Matrix;
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::Diagnostic;

pub(super) fn is_qbsolv(source: Source) -> bool {
    source.dimacs_kind().is_some_and(|kind| kind == "qubo")
}

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = source.dimacs_lines();
    let header = lines.next().unwrap_or_default();
    let [_, _, _topology, nodes, diagonals, couplers] =
        source.words(header, "p qubo 0 nodes diagonals couplers")?;
    let size = source.size(nodes, "the number of nodes", Limit::VARIABLES)?;
    let node = |word: &str| {
        let node = word.parse().ok().filter(|&node: &usize| node < size);
        node.ok_or_else(|| source.expected(word, &format!("a node below {size}")))
    };

    let mut matrix = Matrix::new(size, size)?;
    let mut diagonals_found = 0;
    let mut couplers_found = 0;
    for line in lines {
        let [u, v, value] = source.words(line, "i j value")?;
        let [u, v] = [node(u)?, node(v)?];
        matrix.add(u, v, source.number(value)?)?;
        if u == v {
            diagonals_found += 1;
        } else {
            couplers_found += 1;
        }
    }
    let diagonals = source.size(diagonals, "the number of diagonal entries", Limit::TERMS)?;
    source.check_count(header, diagonals, diagonals_found, "diagonal entries")?;
    let couplers = source.size(couplers, "the number of couplers", Limit::TERMS)?;
    source.check_count(header, couplers, couplers_found, "couplers")?;

    let bqm = matrix.into_bqm(options.vartype.unwrap_or_default());
    let mut reading = Reading::of_bqm("qbsolv QUBO", &bqm)?;
    if options.sense.is_none() {
        reading.warn(
            "The format has no sense; minimised. qbsolv's own bqp files are maximised: use --sense \
             max for those.",
        );
    }
    reading.offer_sense(options);
    Ok(reading)
}
