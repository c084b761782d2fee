//! The compiler's promise, checked by enumerating both the model and its QUBO.

use std::collections::BTreeSet;

use annealab::compile::{Compiled, Options, compile};
use annealab::model::{Constraint, Domain, Model, Polynomial, State, Strength, Var};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::random::{Random, lowest, optima, polynomial, random_model};

fn ground_states(model: &Model, compiled: &Compiled) -> (f64, BTreeSet<State>) {
    let bits = compiled.qubo().len();
    let states =
        (0..1 << bits).map(|state| (0..bits).map(|bit| state >> bit & 1 == 1).collect::<Vec<_>>());
    lowest(
        model,
        states
            .map(|state| (compiled.qubo().energy(&state), compiled.decode(model, &state)))
            .collect(),
    )
}

/// Checks the promise for a model that is small and feasible, and says whether it was.
fn keeps_the_promise(model: &Model, most_bits: usize) -> bool {
    let compiled = compile(model, &Options::default()).unwrap();
    // Past this size f64 cannot tell the energies apart to the 1e-7 that `lowest` needs.
    let is_resolved = compiled.qubo().linear().iter().all(|bias| bias.abs() < 1e7);
    if compiled.qubo().len() > most_bits || !is_resolved {
        return false;
    }
    let (optimum, optima) = optima(model);
    if !optima.is_empty() {
        let (energy, ground) = ground_states(model, &compiled);
        assert!((energy - optimum).abs() < 1e-7, "{energy} for {optimum} in {model:?}");
        assert_eq!(ground, optima, "{model:?}");
    }
    !optima.is_empty()
}

#[test]
fn ground_states_are_exactly_the_optima() {
    let models = (0..3000).map(|seed| random_model(&mut Random::seed_from_u64(seed)));
    assert!(models.filter(|model| keeps_the_promise(model, 11)).count() > 1500);
}

/// Packing, covering and one-hot rows are where a weight is proved by a repair.
#[test]
fn repaired_rows_keep_the_promise() {
    let model = |seed| {
        let (rng, (mut model, x)) = (&mut Random::seed_from_u64(seed), with_bits(6));
        let linear: Polynomial =
            x.iter().map(|&bit| f64::from(rng.random_range(-9..=9)) * bit).sum();
        model.minimize(linear + polynomial(&x, rng)).unwrap();
        for _ in 0..rng.random_range(1..4) {
            let (count, sizes) =
                (rng.random_range(2..5), [&[1.0][..], &[1.0, 2.0, 3.0], &[1.0, -1.0]]);
            let (sizes, bits) =
                (*sizes.choose(rng).unwrap(), x.choose_multiple(rng, count).collect::<Vec<_>>());
            let body: Polynomial =
                bits.into_iter().map(|&bit| *sizes.choose(rng).unwrap() * bit).sum();
            let limit = f64::from(rng.random_range(0..4));
            let (below, above) =
                *[(9.0, 0.0), (0.0, 9.0), (0.0, 0.0), (0.0, 1.0)].choose(rng).unwrap();
            let condition = body.between(limit - below, limit + above);
            if rng.random_bool(0.2) {
                model.prefer("", 4.0, condition)
            } else {
                model.require("", condition)
            }
            .unwrap();
        }
        model
    };
    assert!((0..2500).filter(|&seed| keeps_the_promise(&model(seed), 10)).count() > 1200);
}

fn with_permutation(size: usize) -> (Model, Vec<Var>) {
    let (mut model, x) = with_bits(size * size);
    for line in 0..size {
        for (along, across) in [(size, 1), (1, size)] {
            let sum: Polynomial = (0..size).map(|cell| x[line * along + cell * across]).sum();
            model.require("", sum.equals(1.0)).unwrap();
        }
    }
    (model, x)
}

#[test]
fn permutations_keep_the_promise() {
    for seed in 0..400 {
        let (rng, (mut model, x)) =
            (&mut Random::seed_from_u64(seed), with_permutation(2 + seed as usize % 2));
        let least = *[-9, -1, 0, 6].choose(rng).unwrap();
        let term = |_| {
            f64::from(rng.random_range(least..10))
                * *x.choose(rng).unwrap()
                * *x.choose(rng).unwrap()
        };
        model.minimize((0..seed % 60).map(term).sum::<Polynomial>()).unwrap();
        assert!(keeps_the_promise(&model, 9));
    }
}

fn weights(model: &Model) -> Vec<Option<f64>> {
    compile(model, &Options::default()).unwrap().costs().iter().map(|cost| cost.weight).collect()
}

#[test]
fn each_constraint_gets_its_own_small_weight() {
    let (mut model, x) = with_bits(6);
    model
        .maximize(x[0] + 3.0 * x[1] + 50.0 * x[2] + 70.0 * x[3] + 90.0 * x[4] + 900.0 * x[5])
        .unwrap();
    model.require("light", (x[0] + x[1]).at_most(1.0)).unwrap();
    model.require("heavy", (x[2] + x[3] + x[4]).at_most(1.0)).unwrap();
    model.require("always", (x[0] + x[5]).at_most(2.0)).unwrap();
    assert_eq!(weights(&model), [Some(2.0), Some(71.0), None]);

    let (mut tour, x) = with_permutation(6);
    let leg = |(cell, to): (usize, usize)| {
        (cell % 6).abs_diff(to) as f64 * x[cell] * x[(cell / 6 + 1) % 6 * 6 + to]
    };
    tour.minimize((0..216).map(|leg| (leg / 6, leg % 6)).map(leg).sum::<Polynomial>()).unwrap();
    assert_eq!(weights(&tour), [Some(6.0); 12]);
}

#[test]
fn every_bit_says_what_it_came_from() {
    let (mut model, x) = with_bits(2);
    let k = model.integer("k", 0, 3).unwrap();
    model.binary("k.0").unwrap();
    model.minimize(x[0] * x[1] * k).unwrap();
    model.require("load", (k + x[0] + x[1]).at_most(3.0)).unwrap();
    let compiled = compile(&model, &Options::default()).unwrap();
    let labels = compiled.qubo().labels();
    assert_eq!(labels.iter().collect::<BTreeSet<_>>().len(), 8);
    let words: Vec<String> =
        compiled.origins().iter().map(|origin| origin.describe(&model, labels)).collect();
    assert_eq!(words[1..4], ["variable 1", "digit of k", "digit of k"]);
    assert_eq!(words[6..], ["slack of load", "product of 0 and 1"]);
    assert_eq!(compiled.costs()[0].bits, 2);
}

#[test]
fn options_that_give_up_exactness_say_so() {
    let (mut model, x) = with_bits(4);
    model.maximize(x[0] + 2.0 * x[1] + 300.0 * x[2] + 400.0 * x[3]).unwrap();
    model.require("load", (x[0] + x[1] + 2.0 * x[2] + 2.0 * x[3]).at_most(3.0)).unwrap();
    let with = |change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        compile(&model, &options).unwrap()
    };
    assert!(with(&|_| ()).warnings().is_empty());
    let loose = with(&|options| options.unbalanced = Some([2.0, 5.0]));
    assert!(loose.warnings()[0].contains("inexact"));
    // Everything packed leaves h = −3.
    assert_eq!((loose.qubo().len(), loose.qubo().energy(&[true; 4])), (4, -703.0 + 6.0 + 45.0));
    assert!(with(&|options| options.penalty = Some(0.5)).warnings()[0].contains("too small"));
    assert!(with(&|options| options.resolution = Some(0.01)).warnings()[0].contains("device"));
}

fn with_bits(count: usize) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let vars = (0..count).map(|label| model.binary(label).unwrap()).collect();
    (model, vars)
}

#[test]
fn the_last_weight_of_a_counter_is_cut_to_fit() {
    let weights = |lower, upper| {
        let mut model = Model::new();
        let k = model.integer("k", lower, upper).unwrap();
        model.minimize(k).unwrap();
        let qubo = compile(&model, &Options::default()).unwrap().qubo().clone();
        (qubo.linear().to_vec(), qubo.offset())
    };
    assert_eq!(weights(4, 4), (vec![], 4.0));
    assert_eq!(weights(0, 6), (vec![1.0, 2.0, 3.0], 0.0));
    assert_eq!(weights(0, 7), (vec![1.0, 2.0, 4.0], 0.0));
    assert_eq!(weights(5, 15), (vec![1.0, 2.0, 4.0, 3.0], 5.0));
}

#[test]
fn common_rows_need_no_slack() {
    let (mut model, x) = with_bits(5);
    let all: Polynomial = x.iter().copied().sum();
    model.require("at most one", (0.01 * &all).at_most(0.01)).unwrap();
    model.require("implies", (x[0] - x[1]).at_most(0.0)).unwrap();
    model.require("always", all.at_most(5.0)).unwrap();
    assert_eq!(compile(&model, &Options::default()).unwrap().qubo().len(), 5);
}

#[test]
fn a_shared_pair_gets_one_product_bit() {
    let (mut model, x) = with_bits(5);
    model.minimize(x[0] * x[1] * (x[2] - x[3] + x[4])).unwrap();
    assert_eq!(compile(&model, &Options::default()).unwrap().qubo().len(), 6);
}

#[test]
fn a_fractional_row_may_be_filled_exactly() {
    let (mut model, x) = with_bits(4);
    model.maximize(4.0 * x[0] + 7.0 * x[1] + 11.0 * x[2] + 8.0 * x[3]).unwrap();
    model
        .require("load", (0.1 * x[0] + 0.2 * x[1] + 0.4 * x[2] + 0.35 * x[3]).at_most(0.7))
        .unwrap();
    assert_eq!(ground_states(&model, &compile(&model, &Options::default()).unwrap()).0, -22.0);
}

#[test]
fn what_is_inexact_is_warned_about_and_what_is_unbounded_refused() {
    let (mut model, x) = with_bits(4);
    let flow = model.variable("flow", Domain::Real { lower: 0.0, upper: 1.0, step: None }).unwrap();
    model.minimize(10.0 * flow - 5.0 * x.iter().copied().sum::<Polynomial>()).unwrap();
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
    let warnings = compile(&model, &Options::default()).unwrap().warnings().join(" ");
    for words in ["`flow` is continuous", "`roots` share no unit", "may be too small"] {
        assert!(warnings.contains(words), "{warnings}");
    }
    model.variable("k", Domain::Integer { lower: 0.0, upper: f64::INFINITY }).unwrap();
    assert!(compile(&model, &Options::default()).is_err_and(|error| error.message.contains("`k`")));
}
