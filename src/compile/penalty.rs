//! From a [`Row`] to a penalty that enforces it, or to a polynomial that tells whether it holds.

use super::bits::{Bits, Penalty, Shape, bounds, weighted_sum};
use super::row::Row;
use crate::model::{LimitExceeded, Polynomial, Term};

/// Rows on at most this many bits are tabulated.
const TABLE_BITS: usize = 3;

/// Adds the row's penalty, with slack bits only where no form without them applies.
pub(super) fn enforce(row: Row, bits: &mut Bits) -> Result<&mut Penalty, LimitExceeded> {
    let (polynomial, shape) = match without_slack(&row, bits)? {
        Some(found) => found,
        None if row.is_negated => {
            let miss = 1.0 - truth(&row, bits)?;
            (bits.square(&miss)?, Shape::Flat)
        }
        None => {
            let slack = weighted_sum(&bits.counter((row.upper - row.lower) as u64)?);
            (bits.square(&(&row.body - row.lower - slack))?, Shape::Growing)
        }
    };
    let penalty = bits.penalise(polynomial);
    penalty.row = (!row.is_negated).then_some((row, shape));
    Ok(penalty)
}

fn without_slack(row: &Row, bits: &mut Bits) -> Result<Option<(Polynomial, Shape)>, LimitExceeded> {
    if let Some(truth) = tabulate(row).filter(|truth| truth.degree() <= 2) {
        return Ok(Some((1.0 - truth, Shape::Flat)));
    }
    let Row { ref body, lower, upper, is_negated: false } = *row else { return Ok(None) };
    let (least, most) = bounds(body);
    let polynomial = if lower > upper {
        return Ok(Some((1.0.into(), Shape::Flat)));
    } else if (lower, upper) == (least, most) {
        Polynomial::default()
    } else if upper == least {
        body - least
    } else if lower == most {
        most - body
    } else if upper == lower {
        bits.square(&(body - lower))?
    } else if upper == lower + 1.0 {
        // d(d − 1)/2 is 0 for d = 0 and 1, and at least 1 for every other whole d.
        let above = body - lower;
        (bits.square(&above)? - above) / 2.0
    } else {
        return Ok(None);
    };
    Ok(Some((polynomial, Shape::Growing)))
}

/// `−λ₁·h + λ₂·h²` for the room h on each side of a row that would otherwise need slack.
pub(super) fn unbalanced(
    row: &Row,
    [linear, quadratic]: [f64; 2],
    bits: &mut Bits,
) -> Result<Option<Polynomial>, LimitExceeded> {
    if row.is_negated || without_slack(row, bits)?.is_some() {
        return Ok(None);
    }
    let ((least, most), mut cost) = (bounds(&row.body), Polynomial::default());
    for (binds, room) in
        [(row.lower > least, &row.body - row.lower), (row.upper < most, row.upper - &row.body)]
    {
        if binds {
            cost += quadratic * bits.square(&room)? - linear * room;
        }
    }
    Ok(Some(cost))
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
    enforce(Row::between(body - span * bit, level - span, level - 1.0), bits)?.defines = Some(bit);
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
