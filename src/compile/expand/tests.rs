//! Definitions and their expansions against plain enumeration, on small random models.

use std::collections::BTreeMap;
use std::sync::Arc;

use annealab_kernels::Random;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::{Expansion, Style, expand, expanded_size};
use crate::compile::{Options, compile};
use crate::model::{
    Algebra, Axis, Condition, Constraint, Definition, Domain, Encoding, Label, Model, Polynomial,
    Role, Sense, SoftCost, State, Strength, Table, Term, Value, Var,
};

const CLOSE: f64 = 1e-7;

/// A random model under construction.
struct Generator {
    rng: Random,
    model: Model,
    vars: Vec<Var>,
}

impl Generator {
    fn model(seed: u64) -> Model {
        let mut this =
            Self { rng: Random::seed_from_u64(seed), model: Model::new(), vars: Vec::new() };
        for label in 0..this.rng.random_range(1..4) {
            this.declare(label);
        }
        let declared = this.vars.clone();
        for _ in 0..this.rng.random_range(1..4) {
            this.define();
        }
        if this.rng.random_bool(0.2) {
            // A value outside the domain is refused, and leaves the model as it was.
            let var = *declared.choose(&mut this.rng).unwrap();
            _ = this.model.fix(var, this.rng.random_range(0..2).into());
        }
        let sense = *[Sense::Minimize, Sense::Maximize].choose(&mut this.rng).unwrap();
        let objective = this.polynomial() + *this.vars.last().unwrap() * this.number(-1..2);
        this.model.set_objective(sense, objective).unwrap();
        for _ in 0..this.rng.random_range(0..3) {
            let condition = this.condition();
            this.constrain(condition);
        }
        this.model
    }

    fn number(&mut self, range: std::ops::Range<i32>) -> f64 {
        self.rng.random_range(range).into()
    }

    fn declare(&mut self, label: i32) {
        let model = &mut self.model;
        match self.rng.random_range(0..8) {
            0 => self.vars.extend(model.discrete(label, 0..3).unwrap()),
            1 => {
                let labels = (0..self.rng.random_range(2..4)).map(|place| (label, place));
                let cases = ["a", "b", "c"].map(Label::from).into();
                self.vars.extend(model.permutation(labels, cases).unwrap());
            }
            2 => {
                let grid = Domain::Real { lower: 0.1, upper: 0.55, step: Some(0.2) };
                self.vars.push(model.variable(label, grid).unwrap());
            }
            3 => self.vars.push(model.spin(label).unwrap()),
            4 => self.vars.push(model.binary(label).unwrap()),
            kind => {
                let var = model.integer(label, self.rng.random_range(-1..1), 2).unwrap();
                if kind == 5 {
                    model.set_encoding(var, Encoding::Unary).unwrap();
                }
                self.vars.push(var);
            }
        }
    }

    /// Any variable, but most often the latest, so that definitions nest.
    fn var(&mut self) -> Var {
        let any = *self.vars.choose(&mut self.rng).unwrap();
        if self.rng.random_bool(0.25) { *self.vars.last().unwrap() } else { any }
    }

    fn polynomial(&mut self) -> Polynomial {
        if self.rng.random_bool(0.4) {
            return self.var().into();
        }
        let mut terms = Vec::new();
        for _ in 0..self.rng.random_range(1..3) {
            let degree = *[0, 1, 1, 1, 1, 2].choose(&mut self.rng).unwrap();
            let coefficient = *[1.0, 1.0, -1.0, -1.0, 2.0, 0.5].choose(&mut self.rng).unwrap();
            terms.push(Term::new(coefficient, (0..degree).map(|_| self.var())));
        }
        terms.into()
    }

    fn polynomials(&mut self, count: usize) -> Vec<Polynomial> {
        (0..count).map(|_| self.polynomial()).collect()
    }

    fn condition(&mut self) -> Condition {
        let body = self.polynomial();
        let limit = self.number(0..3);
        match self.rng.random_range(0..8) {
            0 => body.equals(limit),
            1 => body.differs_from(limit),
            2 => body.below(limit),
            3 => body.above(limit),
            4 | 5 => body.at_least(limit),
            _ => body.at_most(limit),
        }
    }

    fn constrain(&mut self, condition: Condition) {
        let has_size = condition.relation.is_inclusive();
        let strength = match self.rng.random_range(0..7) {
            0 if has_size => Strength::Soft { weight: 0.5, cost: SoftCost::Linear },
            1 if has_size => Strength::Soft { weight: 0.25, cost: SoftCost::Quadratic },
            2 => Strength::Soft { weight: 1.5, cost: SoftCost::Flat },
            _ => Strength::Hard { penalty: None },
        };
        self.model.add_constraint(Constraint { name: "c".into(), condition, strength }).unwrap();
    }

    fn axis(&mut self) -> (Axis, usize) {
        let index = self.polynomial();
        let (least, most) = self.model.range(&index);
        let bits: Vec<Var> =
            self.vars.iter().copied().filter(|var| var.algebra() == Algebra::Bit).take(3).collect();
        let suits = self.model.is_whole_number(&index) && most - least < 6.0;
        if suits && (bits.is_empty() || self.rng.random_bool(0.7)) {
            (Axis::Index(index - least), (most - least) as usize + 1)
        } else if bits.is_empty() {
            (Axis::Index(1.0.into()), 2)
        } else {
            let size = bits.len();
            (Axis::Bits(bits.into()), size)
        }
    }

    fn lookup(&mut self) -> Definition {
        let (axes, shape): (Vec<Axis>, Vec<usize>) =
            (0..self.rng.random_range(1..3)).map(|_| self.axis()).unzip();
        let unit = *[1.0, 1.0, 0.1].choose(&mut self.rng).unwrap();
        let values =
            (0..shape.iter().product()).map(|_: usize| unit * self.number(-1..4)).collect();
        Definition::Lookup { table: Arc::new(Table::new(shape, values).unwrap()), axes }
    }

    fn define(&mut self) {
        let count = self.rng.random_range(1..4);
        let definition = match self.rng.random_range(0..7) {
            0 => Definition::Max(self.polynomials(count)),
            1 => Definition::Min(self.polynomials(count)),
            2 => Definition::Abs(self.polynomial()),
            3 => Definition::Repeats(self.polynomials(count.max(2))),
            4 => Definition::Overlap {
                starts: self.polynomials(count.max(2)),
                lengths: (0..count.max(2)).map(|_| self.length()).collect(),
            },
            _ => self.lookup(),
        };
        let is_test = matches!(definition, Definition::Repeats(_) | Definition::Overlap { .. });
        let var = self.model.define("d", definition).unwrap();
        if !is_test || self.rng.random_bool(0.2) {
            self.vars.push(var);
        }
        let mut condition =
            if is_test { Polynomial::from(var).at_most(0.0) } else { self.condition() };
        if self.rng.random_bool(0.2) {
            condition = condition.negated().unwrap();
        }
        if self.rng.random_bool(0.25) {
            self.vars.push(self.model.indicator("y", condition).unwrap());
        } else if is_test {
            self.constrain(condition);
        }
    }

    fn length(&mut self) -> Polynomial {
        if self.rng.random_bool(0.7) { self.number(1..3).into() } else { self.polynomial() }
    }
}

/// Every complete point with legal values, or `None` if there are more than `most`.
fn points(model: &Model, most: usize) -> Option<Vec<Vec<f64>>> {
    let mut points = vec![vec![0.0; model.variables().len()]];
    let mut decisions: Vec<Vec<(usize, f64)>> = Vec::new();
    for discrete in model.discretes() {
        let open = discrete.bits().filter(|bit| model.variables()[bit.index()].fixed != Some(0.0));
        decisions.push(open.map(|bit| (bit.index(), 1.0)).collect());
    }
    for (index, variable) in model.variables().iter().enumerate() {
        if variable.role == Role::Declared && !variable.is_computed() {
            let size = variable.domain.size().filter(|&size| size <= most as u64)?;
            let values = (0..size).map(|steps| variable.domain.nth(steps));
            let allowed = values.filter(|&value| variable.fixed.is_none_or(|fixed| fixed == value));
            decisions.push(allowed.map(|value| (index, value)).collect());
        }
    }
    for choices in decisions {
        if points.len() * choices.len() > most {
            return None;
        }
        let mut longer = Vec::new();
        for point in &points {
            for &(index, value) in &choices {
                let mut point = point.clone();
                point[index] = value;
                longer.push(point);
            }
        }
        points = longer;
    }
    for point in &mut points {
        model.complete(point);
    }
    Some(points)
}

/// A definition's value, straight from its description.
fn by_description(definition: &Definition, point: &[f64]) -> f64 {
    let values = |polynomials: &[Polynomial]| -> Vec<f64> {
        polynomials.iter().map(|polynomial| polynomial.value(point)).collect()
    };
    match definition {
        Definition::Max(arguments) => values(arguments).into_iter().reduce(f64::max).unwrap(),
        Definition::Min(arguments) => values(arguments).into_iter().reduce(f64::min).unwrap(),
        Definition::Abs(argument) => argument.value(point).abs(),
        Definition::Lookup { table, axes } => {
            let mut total = 0.0;
            for (mut cell, mut entry) in table.values().iter().copied().enumerate() {
                for (axis, size) in axes.iter().zip(table.shape()).rev() {
                    entry *= match axis {
                        Axis::Index(index) => f64::from(index.value(point) == (cell % size) as f64),
                        Axis::Bits(bits) => point[bits[cell % size].index()],
                    };
                    cell /= size;
                }
                total += entry;
            }
            total
        }
        Definition::Repeats(arguments) => {
            let values = values(arguments);
            let repeats =
                |&at: &usize| values[..at].iter().any(|old| (old - values[at]).abs() < CLOSE);
            (0..values.len()).filter(repeats).count() as f64
        }
        Definition::Overlap { starts, lengths } => {
            let starts = values(starts);
            let lengths = values(lengths);
            let mut total = 0.0;
            for a in 0..starts.len() {
                for b in 0..a {
                    let end = (starts[a] + lengths[a]).min(starts[b] + lengths[b]);
                    total += (end - starts[a].max(starts[b])).max(0.0);
                }
            }
            total
        }
    }
}

#[test]
fn defined_values_are_as_described_and_within_their_domains() {
    for seed in 0..1500 {
        let model = Generator::model(seed);
        for mut point in points(&model, 1000).unwrap_or_default() {
            assert_eq!(State::new(&model, &point).point(&model), point, "seed {seed}");
            for (index, variable) in model.variables().iter().enumerate() {
                let Some(definition) = &variable.definition else { continue };
                let value = point[index];
                assert!((value - by_description(definition, &point)).abs() < CLOSE, "seed {seed}");
                assert!((value - variable.domain.nearest(value)).abs() < CLOSE, "seed {seed}");
                point[index] += 1.0;
                assert!(!model.evaluate(&point).is_feasible(), "seed {seed}");
                point[index] = value;
            }
        }
    }
}

/// The least energy that each state of `model` is given.
fn least_energies(
    model: &Model,
    judged: impl Iterator<Item = (Vec<f64>, f64)>,
) -> BTreeMap<State, f64> {
    let mut energies = BTreeMap::new();
    for (point, energy) in judged {
        let least = energies.entry(State::new(model, &point)).or_insert(energy);
        *least = least.min(energy);
    }
    energies
}

fn feasible_points(model: &Model, most: usize) -> Option<impl Iterator<Item = (Vec<f64>, f64)>> {
    let judge = |point: Vec<f64>| model.feasible_energy(&point).map(|energy| (point, energy));
    Some(points(model, most)?.into_iter().filter_map(judge))
}

fn assert_same(found: &BTreeMap<State, f64>, expected: &BTreeMap<State, f64>, case: &str) {
    assert!(found.keys().eq(expected.keys()), "{case}: {found:?} for {expected:?}");
    for (found, expected) in found.values().zip(expected.values()) {
        assert!((found - expected).abs() < CLOSE, "{case}: {found} for {expected}");
    }
}

#[test]
fn expansions_have_the_same_feasible_points_and_objectives() {
    let mut enumerated = 0;
    for seed in 0..1500 {
        let model = Generator::model(seed);
        let Some(feasible) = feasible_points(&model, 300) else { continue };
        let expected = least_energies(&model, feasible);
        for style in [Style::Rows, Style::RowsKeepingIntegers, Style::Indicators] {
            if expanded_size(&model, style) > 500 {
                continue;
            }
            let case = format!("seed {seed}, {style:?}");
            let expansion = Expansion::new(&model, style, &[]).unwrap();
            assert!(!expansion.model.has_definitions());
            if style == Style::Indicators {
                assert_eq!(expansion.model.keys(), model.keys(), "{case}");
            }
            for (state, energy) in &expected {
                let original = state.point(&model);
                let point = expansion.from_original(&original);
                let found = expansion.model.feasible_energy(&point);
                assert!(found.is_some_and(|found| (found - energy).abs() < CLOSE), "{case}");
                assert_eq!(expansion.to_original(&point), original, "{case}");
            }
            let Some(feasible) = feasible_points(&expansion.model, 3000) else { continue };
            let mapped = feasible.map(|(point, energy)| (expansion.to_original(&point), energy));
            assert_same(&least_energies(&model, mapped), &expected, &case);
            enumerated += 1;
        }
    }
    assert!(enumerated > 3500, "{enumerated}");
}

fn only_the_best(mut energies: BTreeMap<State, f64>) -> BTreeMap<State, f64> {
    let least = energies.values().copied().fold(f64::INFINITY, f64::min);
    energies.retain(|_, energy| *energy < least + CLOSE);
    energies
}

#[test]
fn ground_states_are_exactly_the_optima() {
    let mut enumerated = 0;
    for seed in 0..1500 {
        let model = Generator::model(seed);
        let Some(feasible) = feasible_points(&model, 50) else { continue };
        let optima = only_the_best(least_energies(&model, feasible));
        if optima.is_empty() || expanded_size(&model, Style::Rows) > 40 {
            continue;
        }
        let compiled = compile(&model, &Options::default()).unwrap();
        let qubo = compiled.qubo();
        assert_eq!(compiled.costs().len(), model.constraints().len());
        for origin in compiled.origins() {
            assert!(!origin.describe(&model, qubo.labels()).is_empty());
        }
        for optimum in optima.keys().map(|state| state.point(&model)) {
            let bits: Vec<bool> =
                compiled.spell(&optimum).iter().map(|bit| *bit == Some(true)).collect();
            assert_eq!(compiled.decode(&model, &bits), optimum, "seed {seed}");
        }
        // Past this size f64 cannot tell the energies apart.
        if qubo.len() > 12 || qubo.linear().iter().any(|bias| bias.abs() > 1e7) {
            continue;
        }
        let states = (0..1 << qubo.len())
            .map(|state| (0..qubo.len()).map(|bit| state >> bit & 1 == 1).collect::<Vec<bool>>());
        let judged = states.map(|state| (compiled.decode(&model, &state), qubo.energy(&state)));
        assert_same(
            &only_the_best(least_energies(&model, judged)),
            &optima,
            &format!("seed {seed}"),
        );
        enumerated += 1;
    }
    assert!(enumerated > 500, "{enumerated}");
}

/// A round trip through cities on a line, where staying put is given as very far.
fn tour(size: usize) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let labels = (0..size).map(|step| format!("order[{step}]"));
    let cities = (0..size).map(|city| format!("city{city}").into()).collect();
    let order = model.permutation(labels, cities).unwrap();
    let distance = |cell: usize| match (cell / size).abs_diff(cell % size) {
        0 => 1e6,
        apart => apart as f64,
    };
    let table =
        Arc::new(Table::new(vec![size, size], (0..size * size).map(distance).collect()).unwrap());
    let mut legs = Vec::new();
    for step in 0..size {
        let axes = [step, (step + 1) % size].map(|step| Axis::Index(order[step].into())).into();
        legs.push(
            model.define("leg", Definition::Lookup { table: Arc::clone(&table), axes }).unwrap(),
        );
    }
    model.minimize(legs.into_iter().sum::<Polynomial>()).unwrap();
    (model, order)
}

#[test]
fn a_tour_gets_the_textbook_qubo() {
    let (mut model, order) = tour(6);
    let compiled = compile(&model, &Options::default()).unwrap();
    assert_eq!(compiled.qubo().len(), 36);
    // The longest distance is 5.
    assert_eq!(compiled.costs()[0].weight, Some(6.0));
    model.fix(order[0], 2.0).unwrap();
    assert_eq!(compile(&model, &Options::default()).unwrap().qubo().len(), 25);
}

#[test]
fn a_large_tour_is_judged_and_only_its_qubo_refused() {
    let (model, order) = tour(1000);
    let mut point = vec![0.0; model.variables().len()];
    for (city, step) in order.iter().enumerate() {
        point[step.index()] = city as f64;
    }
    model.complete(&mut point);
    assert_eq!(model.feasible_energy(&point), Some(1998.0));
    assert_eq!(model.keys().len(), 1000);
    assert_eq!(model.values(&point)[7], Value::Case("city7".into()));
    let message = compile(&model, &Options::default()).unwrap_err().message;
    assert!(message.contains("terms limit") && message.contains("can be solved"), "{message}");
}

#[test]
fn a_max_that_is_only_pushed_down_needs_no_bits() {
    let mut model = Model::new();
    let flow = Domain::Real { lower: 0.0, upper: f64::INFINITY, step: None };
    let flows: Vec<Polynomial> =
        (0..4).map(|label| model.variable(label, flow).unwrap().into()).collect();
    let worst = model.define("worst", Definition::Max(flows.clone())).unwrap();
    let least = model.define("least", Definition::Min(flows)).unwrap();
    model.minimize(worst).unwrap();
    model.require("floor", Polynomial::from(least).at_least(2.0)).unwrap();
    let expansion = expand(&model).unwrap();
    assert_eq!(expansion.model.variables().len(), 5);
    let sources: Vec<_> = (0..expansion.model.constraints().len())
        .map(|row| expansion.original_constraint(row))
        .collect();
    assert_eq!(sources, [[None; 4], [Some(0); 4]].concat());
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let mut model = Model::new();
    let k = model.integer("k", 0, 3).unwrap();
    let table = Arc::new(Table::new(vec![3], vec![1.0, 2.0, 3.0]).unwrap());
    let lookup = |axes| Definition::Lookup { table: Arc::clone(&table), axes };
    for definition in [
        Definition::Max(Vec::new()),
        Definition::Overlap { starts: vec![k.into()], lengths: Vec::new() },
        lookup(Vec::new()),
        lookup(vec![Axis::Index(k.into())]),
        lookup(vec![Axis::Index(k / 2.0)]),
        lookup(vec![Axis::Bits([k; 3].into())]),
    ] {
        assert!(model.define("bad", definition.clone()).is_err(), "{definition:?}");
    }
    assert!(Table::new(vec![2, 2], vec![0.0; 3]).is_err());
    assert!(model.permutation(["a", "b"], [Label::from(1)].into()).is_err());
    assert!(model.permutation(["a"], [Label::from(1), Label::from(1)].into()).is_err());
    assert_eq!(model.variables().len(), 1);
}
