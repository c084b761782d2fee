//! From a [`Row`] to a penalty that enforces it, or to a polynomial that tells whether it holds.

use super::bits::{Bits, bounds, weighted_sum};
use super::row::Row;
use crate::model::{LimitExceeded, Polynomial, Term};

/// Rows on at most this many bits are tabulated.
const TABLE_BITS: usize = 3;

/// The polynomial of a [`Penalty`](super::bits::Penalty) for the row, with slack bits only where
/// no form without them applies.
pub(super) fn enforce(row: &Row, bits: &mut Bits) -> Result<Polynomial, LimitExceeded> {
    if let Some(truth) = tabulate(row).filter(|truth| truth.degree() <= 2) {
        return Ok(1.0 - truth);
    }
    if row.is_negated {
        let miss = 1.0 - truth(row, bits)?;
        return bits.square(&miss);
    }
    let Row { ref body, lower, upper, .. } = *row;
    let (least, most) = bounds(body);
    Ok(if lower > upper {
        1.0.into()
    } else if (lower, upper) == (least, most) {
        Polynomial::default()
    } else if upper == least {
        body - least
    } else if lower == most {
        most - body
    } else if upper == lower + 1.0 {
        // d(d − 1)/2 is 0 for d = 0 and 1, and at least 1 for every other whole d.
        let above = body - lower;
        (bits.square(&above)? - above) / 2.0
    } else {
        let slack = weighted_sum(&bits.counter((upper - lower) as u64)?);
        bits.square(&(body - lower - slack))?
    })
}

/// 1 where the row holds and 0 where it does not, given that the penalties added here are 0.
pub(super) fn truth(row: &Row, bits: &mut Bits) -> Result<Polynomial, LimitExceeded> {
    if let Some(truth) = tabulate(row) {
        return Ok(truth);
    }
    let inside = if row.lower > row.upper {
        Polynomial::default()
    } else {
        reaches(&row.body, row.lower, bits)? - reaches(&row.body, row.upper + 1.0, bits)?
    };
    Ok(if row.is_negated { 1.0 - inside } else { inside })
}

/// Whether `body >= level`, as a new bit y.
///
/// With a span that covers the body on both sides of the level, `body − span·y` lies in
/// `level − span..level` for the right y only.
fn reaches(body: &Polynomial, level: f64, bits: &mut Bits) -> Result<Polynomial, LimitExceeded> {
    let (least, most) = bounds(body);
    if level <= least || level > most {
        return Ok(f64::from(level <= least).into());
    }
    let (bit, span) = (bits.fresh(1)?[0], (level - least).max(most - level + 1.0));
    let definition = enforce(&Row::between(body - span * bit, level - span, level - 1.0), bits)?;
    bits.penalise(definition);
    Ok(bit.into())
}

/// The truth of a row on few bits, as the sum of the states that keep it.
fn tabulate(row: &Row) -> Option<Polynomial> {
    let vars = row.body.vars();
    let state = |state: usize| {
        let is_set = |var| {
            vars.iter().position(|&other| other == var).is_some_and(|bit| state >> bit & 1 == 1)
        };
        let active =
            row.body.terms().iter().filter(|term| term.vars().iter().all(|&var| is_set(var)));
        let literals = vars.iter().map(|&var| if is_set(var) { var.into() } else { 1.0 - var });
        let value = active.map(|term: &Term| term.coefficient).sum();
        if row.admits(value) { literals.product() } else { Polynomial::default() }
    };
    (vars.len() <= TABLE_BITS).then(|| (0..1 << vars.len()).map(state).sum())
}
