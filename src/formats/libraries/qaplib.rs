//! QAPLIB's quadratic assignments: the size n, then two n × n matrices, flows and distances.
//!
//! Each facility gets a site of its own, so that the sum of `flow[i][j] × distance[site[i]][site[j]]`
//! is least. Facilities and sites count from 1, as in QAPLIB's solutions.

use std::sync::Arc;

use super::numbers::{Numbers, data_lines};
use crate::formats::content::ProblemKind;
use crate::formats::detect::Fit;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::lang::outline::{Cell, Family};
use crate::model::{Axis, Definition, Label, Model, Polynomial, Table, Term};
use crate::text::Diagnostic;

const KIND: ProblemKind = ProblemKind::QuadraticAssignment;

/// Some copies put the best known value, and a bound, after the size.
const MOST_HEADER_WORDS: usize = 3;

fn header_words(source: Source) -> usize {
    data_lines(source).next().map_or(0, |line| line.split_ascii_whitespace().count())
}

pub fn fit(source: Source, options: &ReadOptions) -> Fit {
    if let Some(chosen) = ProblemKind::chosen(options) {
        return if chosen == KIND { Fit::Certain } else { Fit::No };
    }
    let mut lines = source.lines().map(|line| line.split_ascii_whitespace());
    let Some(Ok(size @ 2..)) =
        lines.next().and_then(|mut words| words.next()).map(str::parse::<u32>)
    else {
        return Fit::No;
    };
    let header = header_words(source);
    // Lines of two or three numbers are more likely to be edges, unless they are whole rows.
    let first_row = lines.clone().next().map_or(0, Iterator::count);
    if header > MOST_HEADER_WORDS || (first_row <= 3 && (header > 1 || first_row != size as usize))
    {
        return Fit::No;
    }
    let cells = u64::from(size).pow(2);
    let numbers = lines.flatten().count() as u64;
    // A job shop with as many jobs as machines has just as many numbers.
    let size_word = size.to_string();
    let is_square_shop = data_lines(source)
        .next()
        .is_some_and(|line| line.split_ascii_whitespace().eq([&size_word; 2]));
    if Some(numbers) == cells.checked_mul(2) {
        if is_square_shop { Fit::Possible } else { Fit::Usual }
    } else if header == 1 && size > 3 && numbers > cells.saturating_add(2 * u64::from(size) + 1) {
        Fit::Start
    } else {
        Fit::No
    }
}

pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut numbers = Numbers::new(source);
    let size = numbers.count("the number of facilities")?;
    if let header @ 2..=MOST_HEADER_WORDS = header_words(source) {
        numbers.vector(header - 1, "the best known value")?;
    }
    let flows = numbers.table(size, size, "another flow")?;
    let distances = numbers.table(size, size, "another distance")?;
    numbers.finish()?;

    let mut model = Model::new();
    let labels = (1..=size).map(|facility| format!("site[{facility}]"));
    let sites = model.permutation(labels, (1..=size).map(Label::from).collect())?;
    let table = Arc::new(Table::new(vec![size, size], distances.concat())?);
    let mut terms = Vec::new();
    for (from, row) in flows.iter().enumerate() {
        for (to, &flow) in row.iter().enumerate().filter(|&(_, &flow)| flow != 0.0) {
            let axes = vec![Axis::Index(sites[from].into()), Axis::Index(sites[to].into())];
            let lookup = Definition::Lookup { table: Arc::clone(&table), axes };
            let distance = model.define(format!("distance[{},{}]", from + 1, to + 1), lookup)?;
            terms.push(Term::new(flow, [distance]));
        }
    }
    model.minimize(Polynomial::from(terms))?;

    let mut reading = Reading::new(model, format!("quadratic assignment, {size} facilities"));
    let members =
        sites.iter().zip(1_usize..).map(|(&site, facility)| (facility.into(), Cell::Var(site)));
    reading.outline.families.push(Family { name: "site".into(), members: members.collect() });
    KIND.offer_alone(&mut reading);
    Ok(reading)
}
