use std::sync::Arc;

use super::{LeastSquares, Residual, ResidualSearch};
use crate::heuristic::Heuristic;
use crate::random;

/// The correlations of a sequence of spins 2x − 1 with itself, at every shift.
fn correlations(length: u32) -> Vec<Residual> {
    let correlation = |shift: u32| {
        let mut residual = Residual { weight: 1.0, ..Residual::default() };
        for first in 0..length - shift {
            residual.constant += 1.0;
            residual.linear.extend([(first, -2.0), (first + shift, -2.0)]);
            residual.products.push((first, first + shift, 4.0));
        }
        residual
    };
    (1..length).map(correlation).collect()
}

#[test]
fn sequences_reach_their_published_energies() {
    // Packebusch and Mertens, "Low autocorrelation binary sequences", 2016.
    for (length, energy) in [(7, 3.0), (13, 6.0), (17, 32.0), (21, 26.0)] {
        let problem = Arc::new(LeastSquares::new(length as usize, correlations(length)));
        let mut search = ResidualSearch::new(&problem, random(1, 0));
        for _ in 0..100 {
            search.advance();
        }
        let running_cost: f32 = search.values.iter().map(|value| value * value).sum();
        assert_eq!(f64::from(running_cost), problem.cost(&search.bits()));
        assert_eq!(search.best().cost, energy, "length {length}");
    }
}
