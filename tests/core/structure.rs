//! Models that nearly have a structure: whatever is recognised in them, no claim is wrong.

use annealab::formats;
use annealab::model::{Bqm, Model, Value};
use annealab::run::{Settings, Solver, Status};
use annealab_kernels::{below, random};

use crate::{all_states, ticking};

const CITIES: usize = 5;

type Order<'a> = &'a [usize];
/// Something about an order, in the language and in Rust.
type Twice<T> = (&'static str, fn(Order) -> T);

/// Extra terms of the objective.
const TERMS: [Twice<f64>; 5] = [
    ("0", |_| 0.0),
    ("3 * abs(p[0] - p[3])", |p| 3.0 * p[0].abs_diff(p[3]) as f64),
    ("5 * max(p[1], p[2], p[4])", |p| 5.0 * p[1].max(p[2]).max(p[4]) as f64),
    ("p[0] * p[1] * p[2]", |p| (p[0] * p[1] * p[2]) as f64),
    ("-20 * (p[2] == 1)", |p| -20.0 * f64::from(p[2] == 1)),
];

/// Side constraints. The last can never hold.
const RULES: [Twice<bool>; 6] = [
    ("p[0] < p[2]", |p| p[0] < p[2]),
    ("p[1] + p[2] + p[3] == 6", |p| p[1] + p[2] + p[3] == 6),
    ("p[0] == 1 or p[4] == 1", |p| p[0] == 1 || p[4] == 1),
    ("all_different([p[0] + 1, p[1], p[2] - 1])", |p| {
        p[0] + 1 != p[1] && p[1] + 1 != p[2] && p[0] + 2 != p[2]
    }),
    ("no_overlap([p[0], p[3]], [2, 3])", |p| p[0] + 2 <= p[3] || p[3] + 3 <= p[0]),
    ("p[0] + p[1] == 0", |_| false),
];

fn orders() -> impl Iterator<Item = Vec<usize>> {
    let digits =
        |code: usize| Vec::from_iter((0..CITIES as u32).map(|at| code / CITIES.pow(at) % CITIES));
    (0..CITIES.pow(CITIES as u32))
        .map(digits)
        .filter(|order| (0..CITIES).all(|city| order.contains(&city)))
}

#[test]
fn a_tour_with_side_constraints_gets_its_true_optimum() {
    for (seed, (term, rule)) in
        (0..).zip(TERMS.iter().flat_map(|term| RULES.iter().map(move |rule| (term, rule))))
    {
        let rng = &mut random(seed, 0);
        let d: Vec<Vec<usize>> =
            (0..CITIES).map(|_| (0..CITIES).map(|_| below(rng, 30)).collect()).collect();
        let text = format!(
            "let d = {d:?}\npermutation p of range(5)
minimize sum(d[p[t]][p[(t + 1) % 5]] for t in range(5)) + {}\nrequire {}",
            term.0, rule.0
        );
        let length =
            |p: Order| (0..CITIES).map(|t| d[p[t]][p[(t + 1) % CITIES]]).sum::<usize>() as f64;
        let optimum =
            orders().filter(|p| rule.1(p)).map(|p| length(&p) + term.1(&p)).reduce(f64::min);
        let reading = formats::read(text.as_bytes(), &Default::default()).unwrap();

        let report = ticking(reading.clone(), &Settings::default(), 1e-4);
        let proved = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((report.status, report.objective), (proved, optimum), "{text}");

        let mut search = Settings::default();
        search.solver = Solver::Search;
        search.reads = Some(8);
        search.sweeps = Some(40);
        assert_eq!(ticking(reading, &search, 0.0).objective, optimum, "{text}");
    }
}

/// Twelve groups of three bits, each with the penalty for not having exactly one set. Every bit
/// that is set gains something.
fn one_hot_qubo(penalty: f64) -> (Model, f64) {
    let gain = |bit: usize| (3 + bit * 7 % 5) as f64;
    let mut entries = Vec::new();
    let mut optimum = 0.0;
    for first in (0..36).step_by(3) {
        let mut group: Vec<_> =
            (first..first + 3).map(|bit| (bit, bit, -gain(bit) - penalty)).collect();
        group.extend([(0, 1), (0, 2), (1, 2)].map(|(u, v)| (first + u, first + v, 2.0 * penalty)));
        let alone = Bqm::qubo(group.clone(), 0.0);
        optimum += all_states(3).map(|state| alone.energy(&state)).fold(f64::MAX, f64::min);
        entries.extend(group);
    }
    // Couplings too slight to matter, which keep presolve and enumeration from taking it apart.
    let slight = (0..36).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|(u, v)| u / 3 != v / 3);
    entries.extend(slight.map(|(u, v)| (u, v, -1e-7)));
    (Bqm::qubo(entries, 0.0).to_model().unwrap(), optimum)
}

#[test]
fn a_qubo_is_judged_as_given_even_where_its_penalties_are_too_weak() {
    for (penalty, keeps_groups) in [(20.0, true), (3.5, false)] {
        let (model, optimum) = one_hot_qubo(penalty);
        let report = ticking(model, &Settings::default(), 4e-3);
        let set = report.assignment.values().filter(|value| **value == Value::Number(1.0)).count();
        assert!((report.objective.unwrap() - optimum).abs() < 1e-3, "{report:?}");
        assert_eq!((report.status, set == 12), (Status::Feasible, keeps_groups));
    }
}
