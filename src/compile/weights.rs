//! Penalty weights, each as small as one of three arguments can prove sufficient.
//!
//! Suppose that a ground state breaks a rule. Each argument finds a state of lower energy.
//!
//! - **Gap**: a broken rule costs its weight, so no feasible point is beaten once the weight
//!   exceeds the distance from the least possible energy up to a feasible one.
//! - **Repair**: if some flips mend the rule and can harm no other, the weight need only exceed
//!   what those flips can cost.
//! - **Permutation**: see [`permutation`](super::permutation).

use annealab_kernels::order::sort_by;

use super::bits::{Penalty, Shape, bounds};
use super::permutation;
use super::range::range;
use super::row::Row;
use crate::model::{Polynomial, Var};

/// The index of a flip from 1 to 0, and of one from 0 to 1.
pub(super) const DOWN: usize = 0;
const UP: usize = 1;

/// What flipping one bit, down or up, can do.
#[derive(Clone, Copy, Default)]
pub(super) struct Flip {
    /// The most that it adds to the energy, penalties aside.
    pub cost: [f64; 2],
    /// How many penalties it may raise.
    pub harms: [u32; 2],
}

/// For each penalty, a number that any sufficient weight has to exceed.
///
/// `feasible` looks for the energy of a feasible point.
pub(super) fn thresholds(
    energy: &Polynomial,
    penalties: &[Penalty],
    bits: usize,
    feasible: impl FnOnce() -> Option<f64>,
) -> Vec<f64> {
    let flips = flips(energy, penalties, bits);
    let mut local: Vec<Option<f64>> =
        penalties.iter().map(|penalty| repair(penalty, &flips)).collect();
    for (members, threshold) in permutation::thresholds(energy, penalties, &flips) {
        members.into_iter().for_each(|member| local[member] = Some(threshold));
    }
    // The search for a feasible point is only worth its time where the gap has to serve.
    let (least, most) = range(energy, bits);
    let is_needed = least < most && local.contains(&None);
    let gap = (is_needed.then(feasible).flatten().unwrap_or(most) - least).max(0.0);
    local
        .into_iter()
        .map(|threshold| threshold.map_or(gap, |threshold| threshold.clamp(0.0, gap)))
        .collect()
}

fn flips(energy: &Polynomial, penalties: &[Penalty], bits: usize) -> Vec<Flip> {
    let mut flips = vec![Flip::default(); bits];
    for term in energy.terms() {
        let floor = if term.vars().len() == 1 { f64::NEG_INFINITY } else { 0.0 };
        for bit in term.vars() {
            flips[bit.index()].cost[UP] += term.coefficient.max(floor);
            flips[bit.index()].cost[DOWN] += (-term.coefficient).max(floor);
        }
    }
    for penalty in penalties {
        let mut harm = |bit: &Var, way: usize| flips[bit.index()].harms[way] += 1;
        let Some((row, _)) = &penalty.row else {
            penalty
                .polynomial
                .vars()
                .iter()
                .for_each(|bit| [DOWN, UP].into_iter().for_each(|way| harm(bit, way)));
            continue;
        };
        let binds = binds(row);
        for term in row.body.terms() {
            for way in [DOWN, UP] {
                if binds[way ^ usize::from(term.coefficient < 0.0)] {
                    term.vars().iter().for_each(|bit| harm(bit, way));
                }
            }
        }
    }
    flips
}

/// Whether the body can go below the row's lower limit, and above its upper.
fn binds(row: &Row) -> [bool; 2] {
    let (least, most) = bounds(&row.body);
    [row.lower > least, row.upper < most]
}

/// The most that mending a broken rule costs for each unit of penalty that it saves.
fn repair(penalty: &Penalty, flips: &[Flip]) -> Option<f64> {
    if let Some(Flip { cost, harms: [0..=1, 0..=1] }) =
        penalty.defines.map(|bit| flips[bit.index()])
    {
        return Some(cost[DOWN].max(cost[UP]));
    }
    let (row, shape) = penalty.row.as_ref().filter(|(row, _)| row.body.degree() == 1)?;
    let ((least, most), binds) = (bounds(&row.body), binds(row));
    let mut dearest = 0.0_f64;
    for (side, mut excess) in [(DOWN, row.lower - least), (UP, most - row.upper)] {
        // The flips that move the body back from this side, never past the other, harming no other rule.
        let is_two_sided = binds[1 - side];
        let moves = row.body.terms().iter().filter_map(|term| {
            let (flip, size) = (flips[term.vars().first()?.index()], term.coefficient.abs());
            let way = (1 - side) ^ usize::from(term.coefficient < 0.0);
            let fits = !is_two_sided || size <= row.upper - row.lower + 1.0;
            (fits && flip.harms[way] == u32::from(is_two_sided))
                .then_some((flip.cost[way].max(0.0), size))
        });
        let mut moves: Vec<(f64, f64)> = moves.collect();
        sort_by(&mut moves, |entry| -entry.0);
        // Once all of the cheapest are made the row holds, so a broken row has one of them left.
        let mut total = 0.0;
        while excess > 0.0 {
            let (cost, size) = moves.pop()?;
            excess -= size;
            total = if *shape == Shape::Flat { total + cost } else { cost };
        }
        dearest = dearest.max(total);
    }
    Some(dearest)
}
