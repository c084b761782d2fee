//! The threshold of a rule that some flips repair without harming any other.
//!
//! For example, let `x + y <= 1` be the only rule on x and y, and let setting them gain 1 and 3.
//! Clearing x repairs the rule and costs 1, so any weight above 1 is enough.

use super::flips::{Direction, Flips};
use crate::compile::bits::{Growth, Penalty, bounds};
use crate::compile::row::Row;

/// A flip that moves the body of a row back towards its limits.
struct Repair {
    /// The most that it adds to the energy.
    cost: f64,
    /// How far it moves the body.
    size: f64,
}

/// The most that repairing a broken rule costs for each unit of penalty that it saves. `None`
/// where a repair might harm another rule.
pub(super) fn repair_threshold(penalty: &Penalty, flips: &Flips) -> Option<f64> {
    if let Some(bit) = penalty.defined_bit {
        let down = flips.down[bit.index()];
        let up = flips.up[bit.index()];
        let is_in_no_other_rule = down.harms <= 1 && up.harms <= 1;
        if is_in_no_other_rule {
            return Some(down.cost.max(up.cost));
        }
    }
    let row = penalty.row.as_ref().filter(|row| row.body.degree() == 1)?;
    let (least, most) = bounds(&row.body);
    let raising = harmless_repairs(row, Direction::Up, flips);
    let lowering = harmless_repairs(row, Direction::Down, flips);
    let from_below = cost_of_repairs(raising, row.lower - least, penalty.growth)?;
    let from_above = cost_of_repairs(lowering, most - row.upper, penalty.growth)?;
    Some(from_below.max(from_above))
}

/// The flips that move the body in a direction, never past the limit on that side, and that harm
/// no other rule.
fn harmless_repairs(row: &Row, direction: Direction, flips: &Flips) -> Vec<Repair> {
    let can_overshoot = match direction {
        Direction::Up => row.can_exceed(),
        Direction::Down => row.can_fall_short(),
    };
    // A flip that could overshoot has been counted as harming this row itself.
    let own_harms = u32::from(can_overshoot);
    let mut repairs = Vec::new();
    for term in row.body.variable_terms() {
        let bit = term.vars()[0];
        let flip = flips.towards(direction.for_bit_with(term.coefficient))[bit.index()];
        let size = term.coefficient.abs();
        let jumps_over_row = can_overshoot && size > row.upper - row.lower + 1.0;
        if !jumps_over_row && flip.harms == own_harms {
            repairs.push(Repair { cost: flip.cost.max(0.0), size });
        }
    }
    repairs
}

/// The threshold for one side of a row that the body can pass by `excess` at worst.
///
/// Take the cheapest repairs whose sizes add up to the excess. The row holds once all of them are
/// made, so while it is broken one of them is left to make.
fn cost_of_repairs(mut repairs: Vec<Repair>, mut excess: f64, growth: Growth) -> Option<f64> {
    repairs.sort_by(|a, b| b.cost.total_cmp(&a.cost));
    let mut threshold = 0.0;
    while excess > 0.0 {
        let cheapest = repairs.pop()?;
        excess -= cheapest.size;
        threshold = match growth {
            // The penalty only falls with the last flip, and has to pay for them all.
            Growth::Flat => threshold + cheapest.cost,
            Growth::PerUnit => cheapest.cost,
        };
    }
    Some(threshold)
}
