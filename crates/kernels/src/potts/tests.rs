use std::sync::Arc;

use super::{Potts, PottsSearch};
use crate::heuristic::Heuristic;
use crate::lists::Lists;
use crate::{below, random};

#[test]
fn the_running_cost_is_right_and_the_optimum_is_found() {
    const VARIABLES: u32 = 6;
    const OPTIONS: u32 = 3;
    for seed in 0..12 {
        let rng = &mut random(seed, 0);
        let all_options = 0..VARIABLES * OPTIONS;
        let linear: Vec<f64> = all_options.clone().map(|_| below(rng, 9) as f64).collect();
        let pairs = all_options.flat_map(|v| (0..v - v % OPTIONS).map(move |u| (u, v)));
        let products: Vec<(u32, u32, f64)> =
            pairs.map(|(u, v)| (u, v, below(rng, 19) as f64 - 9.0)).collect();
        let both_ways = products
            .iter()
            .flat_map(|&(u, v, bias)| [(u as usize, (v, bias)), (v as usize, (u, bias))]);
        let problem = Arc::new(Potts {
            options_of: (0..VARIABLES)
                .map(|variable| variable * OPTIONS..(variable + 1) * OPTIONS)
                .collect(),
            couplings: Lists::new(linear.len(), both_ways),
            linear,
        });
        let cost = |taken: &[u32]| {
            let singles = taken.iter().map(|&option| problem.linear[option as usize]);
            let active = products.iter().filter(|(u, v, _)| taken.contains(u) && taken.contains(v));
            singles.chain(active.map(|&(_, _, bias)| bias)).sum::<f64>()
        };
        let taken = |code: u32| {
            Vec::from_iter((0..VARIABLES).map(|at| at * OPTIONS + code / OPTIONS.pow(at) % OPTIONS))
        };
        let optimum =
            (0..OPTIONS.pow(VARIABLES)).map(|code| cost(&taken(code))).fold(f64::MAX, f64::min);

        let mut search = PottsSearch::new(&problem, random(seed, 1));
        search.advance();
        assert_eq!(search.cost, cost(&search.taken));
        assert_eq!(cost(&search.best().solution), optimum, "seed {seed}");
    }
}
