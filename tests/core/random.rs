//! Random small models of every kind, and their optima by plain enumeration.

use std::collections::BTreeSet;

use annealab::model::{
    Condition, Constraint, Domain, Encoding, Model, Polynomial, Sense, SoftCost, State, Strength,
    Term, Var,
};
pub use annealab_kernels::Random;
use rand::Rng;
use rand::seq::IndexedRandom;

pub fn polynomial(vars: &[Var], rng: &mut Random) -> Polynomial {
    let term = |rng: &mut Random| {
        let degree = *[0, 1, 1, 1, 1, 2, 3].choose(rng).unwrap();
        let factors: Vec<Var> = (0..degree).map(|_| *vars.choose(rng).unwrap()).collect();
        Term::new(rng.random_range(-2..=2).into(), factors)
    };
    (0..rng.random_range(1..6)).map(|_| term(rng)).collect()
}

pub fn condition(vars: &[Var], rng: &mut Random) -> Condition {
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

pub fn random_model(rng: &mut Random) -> Model {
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
        let has_size = {
            let (lower, upper) = condition.relation.limits();
            condition == condition.body.clone().between(lower, upper)
        };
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
pub fn lowest(model: &Model, points: Vec<(f64, Vec<f64>)>) -> (f64, BTreeSet<State>) {
    let least = points.iter().map(|point| point.0).fold(f64::INFINITY, f64::min);
    let best = points.iter().filter(|point| point.0 <= least + 1e-7);
    (least, best.map(|point| State::new(model, &point.1)).collect())
}

pub fn optima(model: &Model) -> (f64, BTreeSet<State>) {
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
