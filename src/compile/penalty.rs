//! From a [`Row`] to a penalty that enforces it, or to a polynomial that tells whether it holds.

use super::bits::{Bits, Growth, Penalty, bounds, weighted_sum};
use super::row::Row;
use crate::model::{LimitExceeded, Polynomial, Var};

/// Rows on at most this many bits are written out from their truth table.
const TABLE_BITS: usize = 3;

/// Adds the row's penalty, with slack bits only where no form without them applies.
///
/// The general form is `(body − lower − slack)²`, where the *slack* is a new number from 0 to
/// `upper − lower`.
pub(super) fn enforce(row: Row, bits: &mut Bits) -> Result<&mut Penalty, LimitExceeded> {
    let (polynomial, growth) = match without_slack(&row, bits)? {
        Some(found) => found,
        None if row.is_negated => {
            let is_broken = 1.0 - truth(&row, bits)?;
            (bits.square(&is_broken)?, Growth::Flat)
        }
        None => {
            let slack = weighted_sum(&bits.new_binary_number((row.upper - row.lower) as u64)?);
            (bits.square(&(&row.body - row.lower - slack))?, Growth::PerUnit)
        }
    };
    let penalty = bits.penalise(polynomial, growth);
    if !row.is_negated {
        penalty.row = Some(row);
    }
    Ok(penalty)
}

/// A penalty for the row that needs no new bits, if one is known.
fn without_slack(
    row: &Row,
    bits: &mut Bits,
) -> Result<Option<(Polynomial, Growth)>, LimitExceeded> {
    if let Some(holds) = from_truth_table(row).filter(|holds| holds.degree() <= 2) {
        return Ok(Some((1.0 - holds, Growth::Flat)));
    }
    let Row { ref body, lower, upper, is_negated: false, .. } = *row else { return Ok(None) };
    if row.admits_no_value() {
        return Ok(Some((1.0.into(), Growth::Flat)));
    }
    let (least, most) = bounds(body);
    let polynomial = if lower == least && upper == most {
        // The row always holds.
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
    Ok(Some((polynomial, Growth::PerUnit)))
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
    let mut rooms = Vec::new();
    if row.can_fall_short() {
        rooms.push(&row.body - row.lower);
    }
    if row.can_exceed() {
        rooms.push(row.upper - &row.body);
    }
    let mut cost = Polynomial::default();
    for room in rooms {
        cost += quadratic * bits.square(&room)? - linear * room;
    }
    Ok(Some(cost))
}

/// 1 where the row holds and 0 where it does not, given that the penalties added here are 0.
pub(super) fn truth(row: &Row, bits: &mut Bits) -> Result<Polynomial, LimitExceeded> {
    if let Some(holds) = from_truth_table(row) {
        return Ok(holds);
    }
    let is_inside = if row.admits_no_value() {
        Polynomial::default()
    } else {
        reaches(&row.body, row.lower, bits)? - reaches(&row.body, row.upper + 1.0, bits)?
    };
    Ok(if row.is_negated { 1.0 - is_inside } else { is_inside })
}

/// Whether `body >= level`, as a new bit y.
///
/// With a span that covers the body on both sides of the level, `body − span·y` lies in
/// `level − span..level` for the right y only.
fn reaches(body: &Polynomial, level: f64, bits: &mut Bits) -> Result<Polynomial, LimitExceeded> {
    let (least, most) = bounds(body);
    if level <= least {
        return Ok(1.0.into());
    }
    if level > most {
        return Ok(Polynomial::default());
    }
    let bit = bits.new_bit()?;
    let span = (level - least).max(most - level + 1.0);
    let row = Row::between(body - span * bit, level - span, level - 1.0);
    enforce(row, bits)?.defined_bit = Some(bit);
    Ok(bit.into())
}

/// The truth of a row on few bits, as the sum of the states that keep it.
fn from_truth_table(row: &Row) -> Option<Polynomial> {
    let vars = row.body.vars();
    if vars.len() > TABLE_BITS {
        return None;
    }
    let mut kept_states = Vec::<Polynomial>::new();
    for state in 0..1_usize << vars.len() {
        let is_set = |var: &Var| vars.binary_search(var).is_ok_and(|place| state >> place & 1 == 1);
        let active = row.body.terms().iter().filter(|term| term.vars().iter().all(is_set));
        if row.admits(active.map(|term| term.coefficient).sum()) {
            let literals =
                vars.iter().map(|&var| if is_set(&var) { var.into() } else { 1.0 - var });
            kept_states.push(literals.product());
        }
    }
    Some(kept_states.into_iter().sum())
}
