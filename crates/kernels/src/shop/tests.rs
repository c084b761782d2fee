use std::sync::Arc;

use super::schedule::Schedule;
use super::{Event, Precedence, Shop, ShopSearch, Task};
use crate::heuristic::Heuristic;
use crate::testing::permutations;
use crate::{below, random};

const OPERATIONS: usize = 6;

struct Instance {
    events: Vec<Event>,
    precedences: Vec<Precedence>,
    machines: Vec<Vec<Task>>,
}

/// Three jobs of two operations, with release dates and one deadline. In an open shop a job is a
/// machine too, and its operations come in any order.
fn random_instance(seed: u64) -> Instance {
    let rng = &mut random(seed, 0);
    let is_open = seed.is_multiple_of(3);
    let has_makespan = seed.is_multiple_of(2);
    let event = |earliest, weight| Event { earliest, latest: 1000.0, weight };
    let mut instance =
        Instance { events: Vec::new(), precedences: Vec::new(), machines: vec![Vec::new(); 5] };
    for operation in 0..OPERATIONS as u32 {
        let weight = if has_makespan { 0.0 } else { 0.25 * below(rng, 4) as f64 };
        instance.events.push(event(below(rng, 4) as f64, weight));
        let task = Task { event: operation, duration: 1.0 + below(rng, 9) as f64 };
        instance.machines[(operation as usize + usize::from(operation > 3)) % 2].push(task);
        let mut precede = |after| {
            instance.precedences.push(Precedence { before: operation, after, lag: task.duration })
        };
        precede(OPERATIONS as u32);
        if is_open {
            instance.machines[2 + operation as usize / 2].push(task);
        } else if operation % 2 == 0 {
            precede(operation + 1);
        }
    }
    instance.events.push(event(0.0, 1.0));
    instance.events[below(rng, OPERATIONS)].latest = 14.0;
    instance
}

fn assert_valid(instance: &Instance, times: &[f64]) {
    for arc in &instance.precedences {
        assert!(times[arc.before as usize] + arc.lag <= times[arc.after as usize]);
    }
    for machine in &instance.machines {
        let ends_before =
            |a: &Task, b: &Task| times[a.event as usize] + a.duration <= times[b.event as usize];
        for (position, a) in machine.iter().enumerate() {
            assert!(machine[..position].iter().all(|b| ends_before(a, b) || ends_before(b, a)));
        }
    }
    assert!(instance.events.iter().zip(times).all(|(event, &time)| event.earliest <= time));
}

#[test]
fn small_shops_get_a_valid_and_optimal_schedule() {
    for seed in 0..24 {
        let instance = random_instance(seed);
        let shop = Arc::new(
            Shop::new(instance.events.clone(), &instance.precedences, &instance.machines).unwrap(),
        );
        let cost_of_order = |order: &Vec<u32>| {
            let priorities: Vec<f64> =
                order.iter().map(|&rank| f64::from(rank)).chain([9.0]).collect();
            shop.cost(&Schedule::new(&shop, &priorities).heads)
        };
        let optimum = permutations(OPERATIONS).iter().map(cost_of_order).fold(f64::MAX, f64::min);

        let mut search = ShopSearch::new(&shop, random(seed, 1));
        for _ in 0..4 {
            search.advance();
            let times = &search.schedule.heads;
            assert_valid(&instance, times);
            assert_eq!(*times, Schedule::new(&shop, times).heads, "the heads are not the earliest");
        }
        assert_valid(&instance, &search.best().solution);
        assert_eq!(search.best().cost, optimum, "seed {seed}");
    }
}
