use std::sync::Arc;

use super::{EjectionChains, GeneralisedAssignment, Offer};
use crate::heuristic::Heuristic;
use crate::{below, random};

const TASKS: u32 = 7;
const AGENTS: u32 = 3;
const CAPACITY: f64 = 13.0;

fn cost_and_loads(problem: &GeneralisedAssignment, agents: &[u32]) -> (f64, Vec<f64>) {
    let mut loads = vec![0.0; AGENTS as usize];
    let mut cost = 0.0;
    for (task, &agent) in (0..).zip(agents) {
        loads[agent as usize] += problem.offer(task, agent).load;
        cost += problem.offer(task, agent).cost;
    }
    (cost, loads)
}

#[test]
fn the_running_sums_are_right_and_the_optimum_is_found() {
    for seed in 0..16 {
        let rng = &mut random(seed, 0);
        let mut offer = |_| {
            let load = 1.0 + below(rng, 8) as f64;
            Offer { cost: 12.0 - load + below(rng, 4) as f64, load }
        };
        let mut offers: Vec<Offer> = (0..TASKS * AGENTS).map(&mut offer).collect();
        offers[seed as usize] = Offer::NONE;
        let problem = Arc::new(GeneralisedAssignment::new(vec![CAPACITY; AGENTS as usize], offers));
        let feasible_cost = |code: u32| {
            let agents: Vec<u32> =
                (0..TASKS).map(|task| code / AGENTS.pow(task) % AGENTS).collect();
            let (cost, loads) = cost_and_loads(&problem, &agents);
            loads.iter().all(|&load| load <= CAPACITY).then_some(cost)
        };
        let optimum = (0..AGENTS.pow(TASKS)).filter_map(feasible_cost).reduce(f64::min).unwrap();

        let mut search = EjectionChains::new(&problem, random(seed, 1));
        for _ in 0..6 {
            search.advance();
            assert_eq!(
                (search.cost, search.loads.clone()),
                cost_and_loads(&problem, &search.agents)
            );
        }
        assert_eq!(search.best().cost, optimum, "seed {seed}");
    }
}
