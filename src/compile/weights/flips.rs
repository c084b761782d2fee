//! The worst that flipping each bit can do, to the energy and to the penalties.

use crate::compile::bits::Penalty;
use crate::model::Polynomial;

/// The way that a bit, or the body of a row, changes.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// For a bit, from 1 to 0.
    Down,
    /// For a bit, from 0 to 1.
    Up,
}

impl Direction {
    /// The flip of a bit with this coefficient that moves a body in this direction.
    pub fn for_bit_with(self, coefficient: f64) -> Self {
        match (self, coefficient < 0.0) {
            (Self::Down, false) | (Self::Up, true) => Self::Down,
            (Self::Up, false) | (Self::Down, true) => Self::Up,
        }
    }
}

/// What flipping one bit in one direction can do.
#[derive(Clone, Copy, Default)]
pub(super) struct Flip {
    /// The most that it adds to the energy, penalties aside.
    pub cost: f64,
    /// How many penalties it may raise.
    pub harms: u32,
}

/// Both flips of every bit, by the bit's index.
pub(super) struct Flips {
    pub down: Vec<Flip>,
    pub up: Vec<Flip>,
}

impl Flips {
    pub fn new(energy: &Polynomial, penalties: &[Penalty], bit_count: usize) -> Self {
        let unused = vec![Flip::default(); bit_count];
        let mut flips = Self { down: unused.clone(), up: unused };
        for term in energy.terms() {
            // A product may be 0 whatever this bit does, so its gain cannot be counted on.
            let floor = if term.vars().len() == 1 { f64::NEG_INFINITY } else { 0.0 };
            for bit in term.vars() {
                flips.up[bit.index()].cost += term.coefficient.max(floor);
                flips.down[bit.index()].cost += (-term.coefficient).max(floor);
            }
        }
        for penalty in penalties {
            flips.count_harms(penalty);
        }
        flips
    }

    pub fn towards(&self, direction: Direction) -> &[Flip] {
        match direction {
            Direction::Down => &self.down,
            Direction::Up => &self.up,
        }
    }

    fn count_harms(&mut self, penalty: &Penalty) {
        let Some(row) = &penalty.row else {
            for bit in penalty.polynomial.vars() {
                self.down[bit.index()].harms += 1;
                self.up[bit.index()].harms += 1;
            }
            return;
        };
        if row.can_fall_short() {
            self.count_flips_that_move(&row.body, Direction::Down);
        }
        if row.can_exceed() {
            self.count_flips_that_move(&row.body, Direction::Up);
        }
    }

    fn count_flips_that_move(&mut self, body: &Polynomial, harmful: Direction) {
        for term in body.terms() {
            let flips = match harmful.for_bit_with(term.coefficient) {
                Direction::Down => &mut self.down,
                Direction::Up => &mut self.up,
            };
            for bit in term.vars() {
                flips[bit.index()].harms += 1;
            }
        }
    }
}
