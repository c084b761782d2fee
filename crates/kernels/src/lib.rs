//! Annealab's hot loops, of which each solver is a [`Search`]. This is not a public API.
//!
//! They are a crate of their own so that the page can have them optimised for speed, and all the
//! rest for size.

pub mod amplitudes;
pub mod anneal;
pub mod assignment;
pub mod bifurcation;
pub mod colouring;
pub mod cycling;
pub mod descent;
pub mod diving;
pub mod elimination;
pub mod enumerate;
pub mod feasibility_jump;
pub mod heuristic;
pub mod independent_set;
pub mod ising;
pub mod least_squares;
pub mod linear;
pub mod linear_ordering;
pub mod lists;
pub mod local_search;
pub mod minor_embedding;
pub mod neighbourhoods;
pub mod order;
pub mod potts;
pub mod presolve;
pub mod qaoa_tree;
pub mod quadratic;
pub mod quadratic_assignment;
pub mod recombine;
pub mod routing;
pub mod set_cover;
pub mod shop;
mod simd;
mod simplex;
pub mod tabu;
#[cfg(test)]
mod testing;
pub mod tolerance;
pub mod tour;
pub mod triples;

use rand::{Rng, SeedableRng};
pub use simd::vector_bytes;

/// The work of one step, in entries of a neighbour list or the like: under a millisecond.
pub const STEP: u64 = 400_000;

/// The most optima that are listed.
pub const MOST_OPTIMA: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Going,
    /// The step was cut short by the clock, and is to be taken up again. It does not count.
    Waiting,
    Ended,
}

impl Step {
    pub fn ended_if(is_complete: bool) -> Self {
        if is_complete { Self::Ended } else { Self::Going }
    }
}

/// An algorithm at work. Equal steps give equal states on any machine.
pub trait Search<State> {
    /// Does about one [`STEP`] of work.
    fn advance(&mut self) -> Step;

    /// The state of each read as it stands. Looking does not disturb the search.
    fn states(&self) -> Vec<State>;

    /// The share of its work that is done, where that is known.
    fn progress(&self) -> f64 {
        0.0
    }

    /// An energy that no feasible point is below: infinite if there is none.
    fn bound(&self) -> f64 {
        f64::NEG_INFINITY
    }

    /// Tells of a feasible state that was found elsewhere.
    fn offer(&mut self, _state: &State, _energy: f64) {}
}

/// The generator behind all seeded randomness.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator of one read.
pub fn random(seed: u64, read: u64) -> Random {
    Random::seed_from_u64(Random::seed_from_u64(seed).random::<u64>() ^ read)
}

/// A number below `count`, the same on 32 and 64 bits.
#[inline(always)]
pub fn below(rng: &mut Random, count: usize) -> usize {
    ((u64::from(rng.random::<u32>()) * count as u64) >> 32) as usize
}
