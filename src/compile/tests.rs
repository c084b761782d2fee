//! The compiler's promise, checked by enumerating both the model and its QUBO.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;
use crate::model::{
    Condition, Constraint, Domain, Encoding, Sense, SoftCost, State, Strength, Var,
};

fn polynomial(vars: &[Var], rng: &mut Random) -> Polynomial {
    let term = |rng: &mut Random| {
        let degree = *[0, 1, 1, 1, 1, 2, 3].choose(rng).unwrap();
        let factors: Vec<Var> = (0..degree).map(|_| *vars.choose(rng).unwrap()).collect();
        Term::new(rng.random_range(-2..=2).into(), factors)
    };
    (0..rng.random_range(1..6)).map(|_| term(rng)).collect()
}

fn condition(vars: &[Var], rng: &mut Random) -> Condition {
    let unit = *[1.0, 1.0, 0.1, 0.003, 700.0].choose(rng).unwrap();
    let (body, limit) =
        (polynomial(vars, rng) * unit, f64::from(rng.random_range(-3..=4)) / 2.0 * unit);
    match rng.random_range(0..7) {
        0 => body.equals(limit),
        1 => body.at_most(limit),
        2 => body.at_least(limit),
        3 => body.below(limit),
        4 => body.above(limit),
        5 => body.differs_from(limit),
        _ => body.between(limit, limit + 2.0 * unit),
    }
}

fn random_model(rng: &mut Random) -> Model {
    let encodings = [Encoding::OneHot, Encoding::DomainWall, Encoding::Binary, Encoding::Unary];
    let (mut model, mut vars) = (Model::new(), Vec::new());
    for label in 0..rng.random_range(1..5) {
        let kind = rng.random_range(0..6);
        match kind {
            0 => vars.extend(model.discrete(label, 0..rng.random_range(1..4)).unwrap()),
            1 => vars.push(model.integer(label, -1, rng.random_range(-1..3)).unwrap()),
            2 => vars.push(
                model
                    .variable(label, Domain::Real { lower: 0.1, upper: 0.35, step: Some(0.1) })
                    .unwrap(),
            ),
            3 => vars.push(model.spin(label).unwrap()),
            _ => vars.push(model.binary(label).unwrap()),
        }
        let encoding = encodings[rng.random_range(0..if kind == 0 { 2 } else { 4 })];
        model.set_encoding(vars[vars.len() - 1], encoding).unwrap();
    }
    if rng.random_bool(0.3) {
        vars.push(model.indicator("y", condition(&vars, rng)).unwrap());
    }
    if rng.random_bool(0.3) {
        // A value outside the domain is refused, and leaves the model as it was.
        let _ = model.fix(*vars.choose(rng).unwrap(), rng.random_range(0..2).into());
    }
    let sense = *[Sense::Minimize, Sense::Maximize].choose(rng).unwrap();
    model.set_objective(sense, polynomial(&vars, rng)).unwrap();
    for index in 0..rng.random_range(0..3) {
        let condition = condition(&vars, rng);
        let has_size = row::beyond(condition.relation).is_some();
        let strength = match rng.random_range(0..7) {
            0 if has_size => Strength::Soft { weight: 0.5, cost: SoftCost::Linear },
            1 if has_size => Strength::Soft { weight: 0.25, cost: SoftCost::Quadratic },
            2 => Strength::Soft { weight: 1.5, cost: SoftCost::Flat },
            _ => Strength::Hard { penalty: None },
        };
        model
            .add_constraint(Constraint { name: format!("c{index}"), condition, strength })
            .unwrap();
    }
    model
}

/// The least of some energies, and the points that have it.
fn lowest(model: &Model, points: Vec<(f64, Vec<f64>)>) -> (f64, BTreeSet<State>) {
    let least = points.iter().map(|point| point.0).fold(f64::INFINITY, f64::min);
    let best = points.iter().filter(|point| point.0 <= least + 1e-7);
    (least, best.map(|point| State::new(model, &point.1)).collect())
}

fn optima(model: &Model) -> (f64, BTreeSet<State>) {
    let mut points = vec![Vec::new()];
    for variable in model.variables() {
        let values =
            || (0..variable.domain.size().unwrap()).map(|steps| variable.domain.nth(steps));
        points = points
            .iter()
            .flat_map(|point| values().map(move |value| [&point[..], &[value]].concat()))
            .collect();
    }
    let judged = points.into_iter().map(|point| (model.evaluate(&point), point));
    let feasible = judged.filter(|(evaluation, _)| evaluation.is_feasible());
    lowest(
        model,
        feasible
            .map(|(evaluation, point)| (model.sense().sign() * evaluation.objective, point))
            .collect(),
    )
}

fn ground_states(model: &Model, compiled: &Compiled) -> (f64, BTreeSet<State>) {
    let bits = compiled.qubo.len();
    let states =
        (0..1 << bits).map(|state| (0..bits).map(|bit| state >> bit & 1 == 1).collect::<Vec<_>>());
    lowest(
        model,
        states
            .map(|state| (compiled.qubo.energy(&state), compiled.decode(model, &state)))
            .collect(),
    )
}

#[test]
fn ground_states_are_exactly_the_optima() {
    let mut checked = 0;
    for seed in 0..3000 {
        let model = random_model(&mut Random::seed_from_u64(seed));
        let compiled = compile(&model).unwrap();
        let (optimum, optima) = optima(&model);
        // Past this size f64 cannot tell the energies apart to the 1e-7 that `lowest` needs.
        let is_resolved = compiled.qubo.linear().iter().all(|bias| bias.abs() < 1e7);
        if compiled.qubo.len() > 11 || optima.is_empty() || !is_resolved {
            continue;
        }
        let (energy, ground) = ground_states(&model, &compiled);
        assert!(
            (energy - optimum).abs() < 1e-7,
            "seed {seed}: {energy} for {optimum} in {model:?}"
        );
        assert_eq!(ground, optima, "seed {seed}: {model:?}");
        checked += 1;
    }
    assert!(checked > 1500, "only {checked} models were small and feasible");
}

fn with_bits(count: usize) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let vars = (0..count).map(|label| model.binary(label).unwrap()).collect();
    (model, vars)
}

#[test]
fn the_last_weight_of_a_counter_is_cut_to_fit() {
    let weights =
        |most| Bits::default().counter(most).unwrap().iter().map(|bit| bit.1).collect::<Vec<_>>();
    assert_eq!(
        [weights(0), weights(6), weights(7), weights(8)],
        [vec![], vec![1, 2, 3], vec![1, 2, 4], vec![1, 2, 4, 1]]
    );
}

#[test]
fn common_rows_need_no_slack() {
    let (mut model, x) = with_bits(5);
    let all: Polynomial = x.iter().copied().sum();
    model.require("at most one", (0.01 * &all).at_most(0.01)).unwrap();
    model.require("implies", (x[0] - x[1]).at_most(0.0)).unwrap();
    model.require("always", all.at_most(5.0)).unwrap();
    assert_eq!(compile(&model).unwrap().qubo.len(), 5);
}

#[test]
fn a_shared_pair_gets_one_product_bit() {
    let (mut model, x) = with_bits(5);
    model.minimize(x[0] * x[1] * (x[2] - x[3] + x[4])).unwrap();
    assert_eq!(compile(&model).unwrap().qubo.len(), 6);
}

#[test]
fn a_fractional_row_may_be_filled_exactly() {
    let (mut model, x) = with_bits(4);
    model.maximize(4.0 * x[0] + 7.0 * x[1] + 11.0 * x[2] + 8.0 * x[3]).unwrap();
    model
        .require("load", (0.1 * x[0] + 0.2 * x[1] + 0.4 * x[2] + 0.35 * x[3]).at_most(0.7))
        .unwrap();
    assert_eq!(ground_states(&model, &compile(&model).unwrap()).0, -22.0);
}

#[test]
fn what_is_inexact_is_warned_about_and_what_is_unbounded_refused() {
    let (mut model, x) = with_bits(4);
    let flow = model.variable("flow", Domain::Real { lower: 0.0, upper: 1.0, step: None }).unwrap();
    model.minimize(10.0 * flow).unwrap();
    let roots: Polynomial =
        x.iter().zip([2.0, 3.0, 5.0, 7.0_f64]).map(|(&x, n)| n.sqrt() * x).sum();
    let strength = Strength::Hard { penalty: Some(1.0) };
    model
        .add_constraint(Constraint {
            name: "roots".into(),
            condition: roots.at_most(4.0),
            strength,
        })
        .unwrap();
    let warnings = compile(&model).unwrap().warnings.join(" ");
    for words in ["`flow` is continuous", "`roots` share no unit", "may be too small"] {
        assert!(warnings.contains(words), "{warnings}");
    }
    model.variable("k", Domain::Integer { lower: 0.0, upper: f64::INFINITY }).unwrap();
    assert!(compile(&model).is_err_and(|error| error.message.contains("`k`")));
}
