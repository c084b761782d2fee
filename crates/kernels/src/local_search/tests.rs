//! The slow twin: after every move, each cached value is compared with one computed from scratch,
//! from the polynomials that the model was built of.

use std::sync::Arc;

use rand::Rng;

use super::state::State;
use super::{
    Axis, Builder, Domain, FlatModel, Function, Limits, Options, Price, Product, Purpose, Sum,
};
use crate::lists::NONE;
use crate::{Random, below, random};

const BIT: Domain = Domain { lower: 0.0, upper: 1.0, step: Some(1.0) };
const NUMBER: Domain = Domain { lower: -3.0, upper: 4.0, step: Some(1.0) };
const RESULT: Domain = Domain { lower: -1e9, upper: 1e9, step: Some(1.0) };

// Three free bits, three numbers, a one-hot group, two items in three slots as bits, and three
// items in four slots as numbers.
const ONE_HOT: [u32; 3] = [6, 7, 8];
const ITEMS_AS_BITS: [[u32; 3]; 2] = [[9, 10, 11], [12, 13, 14]];
const ITEMS_AS_NUMBERS: [u32; 3] = [15, 16, 17];
const DECIDED: usize = 18;
const DEFINED: usize = 8;

type Formula = Box<dyn Fn(&[f64]) -> f64>;

/// What the model was built of.
#[derive(Default)]
struct Twin {
    rows: Vec<(Sum, Limits, Purpose)>,
    /// Each defined variable's value, given the rows' activities followed by the point.
    definitions: Vec<Formula>,
    energy: Sum,
}

fn value(sum: &Sum, point: &[f64]) -> f64 {
    let linear = sum.linear.iter().map(|&(var, coefficient)| coefficient * point[var as usize]);
    let products = sum.products.iter().map(|product| {
        product.coefficient * product.vars.iter().map(|&var| point[var as usize]).product::<f64>()
    });
    sum.constant + linear.chain(products).sum::<f64>()
}

fn violation(limits: Limits, activity: f64) -> f64 {
    let distance = (limits.lower - activity).max(activity - limits.upper).max(0.0);
    if limits.is_negated { f64::from(distance == 0.0) } else { distance }
}

fn small(rng: &mut Random) -> f64 {
    [-2.0, -1.0, 1.0, 3.0][below(rng, 4)]
}

/// A polynomial in the first `count` variables. Only decided ones are multiplied.
fn random_sum(count: usize, rng: &mut Random) -> Sum {
    let mut sum = Sum { constant: small(rng), ..Sum::default() };
    for var in 0..count as u32 {
        if below(rng, count) < 3 {
            sum.linear.push((var, small(rng)));
        }
    }
    if below(rng, 3) == 0 {
        let mut vars: Vec<u32> =
            (0..2 + below(rng, 2)).map(|_| below(rng, DECIDED) as u32).collect();
        vars.sort_unstable();
        sum.products.push(Product { coefficient: small(rng), vars: vars.into() });
    }
    sum
}

fn random_limits(rng: &mut Random) -> Limits {
    let lower = [f64::NEG_INFINITY, -1.0, 2.0][below(rng, 3)];
    Limits { lower, upper: 2.0, is_negated: below(rng, 4) == 0 }
}

impl Twin {
    fn add_row(
        &mut self,
        builder: &mut Builder,
        sum: Sum,
        limits: Limits,
        purpose: Purpose,
    ) -> u32 {
        self.rows.push((sum.clone(), limits, purpose));
        builder.add_row(sum, limits, purpose)
    }

    fn define(&mut self, builder: &mut Builder, var: usize, rng: &mut Random) {
        let first = builder.next_row();
        let limits = random_limits(rng);
        for _ in 0..6 {
            self.add_row(builder, random_sum(var, rng), limits, Purpose::Argument);
        }
        let all = first..first + 6;
        let (function, formula): (Function, Formula) = match below(rng, 8) {
            0 => (
                Function::Indicator(first),
                Box::new(move |a| f64::from(violation(limits, a[0]) == 0.0)),
            ),
            1 => (Function::Identity(first), Box::new(|a| a[0])),
            2 => (Function::Abs(first), Box::new(|a| a[0].abs())),
            3 => {
                (Function::Max(all), Box::new(|a| a[..6].iter().copied().fold(f64::MIN, f64::max)))
            }
            4 => {
                (Function::Min(all), Box::new(|a| a[..6].iter().copied().fold(f64::MAX, f64::min)))
            }
            5 => (
                Function::Repeats(all),
                Box::new(|a| (0..6).filter(|&k| a[..k].contains(&a[k])).count() as f64),
            ),
            6 => {
                let overlap = |a: &[f64], i: usize, j: usize| {
                    ((a[i] + a[i + 3]).min(a[j] + a[j + 3]) - a[i].max(a[j])).max(0.0)
                };
                let function =
                    Function::Overlap { starts: first..first + 3, lengths: first + 3..first + 6 };
                (
                    function,
                    Box::new(move |a| overlap(a, 0, 1) + overlap(a, 0, 2) + overlap(a, 1, 2)),
                )
            }
            _ => return self.define_lookup(builder, var, rng),
        };
        builder.define(var, function);
        self.definitions.push(Box::new(move |known| formula(&known[first as usize..])));
    }

    /// A table with an item's slot down the side, and the three free bits across the top.
    fn define_lookup(&mut self, builder: &mut Builder, var: usize, rng: &mut Random) {
        let values: Vec<f64> = (0..12).map(|_| small(rng)).collect();
        let mut axis = |linear: Vec<(u32, f64)>, length, loose_bits| {
            let sum = Sum { linear, ..Sum::default() };
            Axis {
                row: self.add_row(builder, sum, Limits::NONE, Purpose::Argument),
                length,
                loose_bits,
            }
        };
        let axes = vec![
            axis(vec![(ITEMS_AS_NUMBERS[0], 1.0)], 4, Vec::new()),
            axis(vec![(0, 1.0), (1, 1.0), (2, 1.0)], 3, vec![0, 1, 2]),
        ];
        let table = builder.add_table(values.clone());
        builder.define(var, Function::Lookup { table, axes });
        self.definitions.push(Box::new(move |known| {
            let point = &known[known.len() - DECIDED - DEFINED..];
            let slot = point[ITEMS_AS_NUMBERS[0] as usize] as usize;
            (0..3).map(|bit| point[bit] * values[3 * slot + bit]).sum()
        }));
    }

    fn check(&self, model: &FlatModel, state: &State) {
        let point = &state.values;
        let activities: Vec<f64> = self.rows.iter().map(|(sum, ..)| value(sum, point)).collect();
        assert_eq!(state.activities, activities);
        let known = [&activities[..], point].concat();
        for (position, formula) in self.definitions.iter().enumerate() {
            assert_eq!(point[DECIDED + position], formula(&known), "definition {position}");
        }

        let mut energy = value(&self.energy, point);
        let mut total_violation = 0.0;
        for (row, &(_, limits, purpose)) in self.rows.iter().enumerate() {
            let amount = violation(limits, activities[row]);
            assert_eq!(state.broken.contains(row as u32), purpose == Purpose::Hard && amount > 0.0);
            match purpose {
                Purpose::Hard => total_violation += amount,
                Purpose::Soft(_) if amount > 0.0 => energy += 1.0 + 2.0 * amount + amount * amount,
                Purpose::Soft(_) | Purpose::Argument => {}
            }
        }
        assert_eq!((state.score.violation, state.score.energy), (total_violation, energy));

        for var in 0..point.len() {
            let couplings = model.couplings.get(var).iter();
            let field: f64 = couplings.map(|&(other, bias)| bias * point[other as usize]).sum();
            assert_eq!(state.fields[var], model.linear[var] + field);
        }
        let mut holders = vec![NONE; model.slots];
        for (position, choice) in model.choices.iter().enumerate() {
            let option = choice.options.taken(point).expect("each choice takes one option");
            assert_eq!(state.chosen[position] as usize, option);
            if let Some(permutation) = choice.permutation {
                let holder = &mut holders[permutation.first_slot as usize + option];
                assert_eq!(std::mem::replace(holder, position as u32), NONE, "two items in a slot");
            }
        }
        assert_eq!(state.holders, holders);
    }
}

fn random_model(rng: &mut Random) -> (FlatModel, Twin) {
    let slot = Domain { lower: 0.0, upper: 3.0, step: Some(1.0) };
    let domains = [&[BIT; 3][..], &[NUMBER; 3], &[BIT; 9], &[slot; 3], &[RESULT; DEFINED]].concat();
    let mut builder = Builder::new(domains);
    builder.fix(5, 2.0);
    builder.add_one_hot(ONE_HOT.to_vec());
    builder.add_permutation(ITEMS_AS_BITS.map(|bits| Options::Bits(bits.to_vec())).to_vec());
    let values: Arc<[f64]> = Arc::from([0.0, 1.0, 2.0, 3.0]);
    let items = ITEMS_AS_NUMBERS.map(|var| Options::Values { var, values: Arc::clone(&values) });
    builder.add_permutation(items.to_vec());

    let mut twin = Twin::default();
    for var in DECIDED..DECIDED + DEFINED {
        twin.define(&mut builder, var, rng);
    }
    let price = Price { flat: 1.0, per_unit: 2.0, per_squared_unit: 1.0 };
    for _ in 0..6 {
        let purpose = if rng.random() { Purpose::Hard } else { Purpose::Soft(price) };
        twin.add_row(&mut builder, random_sum(DECIDED + DEFINED, rng), random_limits(rng), purpose);
    }
    let count = (DECIDED + DEFINED) as u32;
    for u in 0..count {
        for vars in
            [vec![u], vec![u, u], vec![u, (u + 1).min(count - 1)], vec![u, count - 1, count - 1]]
        {
            if below(rng, 3) == 0 && (u as usize) < DECIDED {
                let coefficient = small(rng);
                builder.add_energy_term(coefficient, &vars);
                twin.energy.products.push(Product { coefficient, vars: vars.into() });
            }
        }
    }
    (builder.build(), twin)
}

#[test]
fn every_cached_value_equals_its_slow_twin() {
    let mut moves_kept = 0;
    for seed in 0..150 {
        let mut rng = random(seed, 0);
        let (model, twin) = random_model(&mut rng);
        let mut state = State::new(&model, rng, None);
        state.weights.fill(1.0);
        twin.check(&model, &state);
        for _ in 0..300 {
            let before = state.values.clone();
            state.try_move(&model, 20.0);
            twin.check(&model, &state);
            moves_kept += usize::from(state.values != before);
        }
        let best = State::new(&model, random(seed, 1), Some(&state.best));
        twin.check(&model, &best);
        assert_eq!((&best.values, best.score), (&state.best, state.best_score));
    }
    assert!(moves_kept > 10_000, "only {moves_kept} moves were kept");
}
