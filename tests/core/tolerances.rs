//! Rows whose coefficients a writer rounded, and the tolerance that lets them hold.

use annealab::compile::{Options, compile};
use annealab::formats::{ReadOptions, read};
use annealab::model::{Model, Polynomial};
use annealab::run::{Report, Settings, Solver, Status};
use proptest::prelude::*;

use crate::{all_states, seeded, ticking};

fn solve(model: &Model, solver: Solver) -> Report {
    let mut settings = Settings::default();
    settings.solver = solver;
    if !matches!(solver, Solver::Auto | Solver::Exact) {
        settings.reads = Some(16);
        settings.sweeps = Some(300);
    }
    ticking(model.clone(), &settings, 1e-4)
}

fn model_of(text: &str) -> Model {
    read(text.as_bytes(), &ReadOptions::default()).unwrap().model
}

/// Three of five bits, each of which counts for a third as it was written.
fn thirds(third: &str) -> Model {
    model_of(&format!(
        "binary x[range(5)]\nmaximize sum((i + 1) * x[i] for i in range(5))
require sum({third} * x[i] for i in range(5)) == 1"
    ))
}

fn twelve_digits(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap()
}

#[test]
fn every_solver_lets_three_rounded_thirds_make_one() {
    for third in ["0.333333333333", "0.3333336", "0.333333"] {
        for solver in [Solver::Auto, Solver::Exact, Solver::Search, Solver::Anneal] {
            assert_eq!(solve(&thirds(third), solver).objective, Some(12.0), "{third} {solver}");
        }
    }
}

#[test]
fn the_tolerance_decides_what_is_near_enough() {
    let mut coarse = thirds("0.3333");
    assert_eq!(solve(&coarse, Solver::Auto).status, Status::Infeasible);
    coarse.set_tolerance(1e-3).unwrap();
    let report = solve(&coarse, Solver::Auto);
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(12.0)));
    assert!(report.violations.is_empty());
    assert_eq!(solve(&coarse, Solver::Anneal).objective, Some(12.0));

    let mut fine = thirds("0.333333333333");
    fine.set_tolerance(0.0).unwrap();
    assert_eq!(solve(&fine, Solver::Auto).status, Status::Infeasible);
}

#[test]
fn the_tolerance_is_an_option_of_reading_and_is_checked() {
    let with = |tolerance: f64| {
        let mut options = ReadOptions::default();
        options.tolerance = Some(tolerance);
        read(b"binary x\nmaximize x", &options).map(|reading| reading.model.tolerance())
    };
    assert_eq!(with(0.01).unwrap(), 0.01);
    for wrong in [-1e-9, 0.5, f64::NAN, f64::INFINITY] {
        assert!(with(wrong).unwrap_err().to_string().contains("from 0 to 0.1"), "{wrong}");
    }
}

#[test]
fn the_tolerance_hides_no_whole_number_and_no_small_one() {
    let cases = [
        ("binary a, b\nmaximize a + b\nrequire 1000000000 * a + b <= 1000000000", 1.0),
        ("binary a, b\nmaximize a + b\nrequire 1e-9 * a + 1e-9 * b <= 1e-9", 1.0),
        ("binary a, b\nmaximize a + b\nrequire a + 1e-7 * b <= 1", 1.0),
        ("integer k in [0, 9]\nminimize k\nrequire k >= 1e-6", 1.0),
        ("real r in [0, 1] step 1e-7\nmaximize r\nrequire r <= 0.5", 0.5),
        ("real r in [0, 1]\nmaximize r\nrequire 2 * r <= 1", 0.5),
    ];
    for (text, optimum) in cases {
        let report = solve(&model_of(text), Solver::Auto);
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)), "{text}");
    }
}

#[test]
fn a_rounded_row_needs_no_more_slack_bits_than_the_row_that_was_meant() {
    let bits = |row: &str| {
        let text = format!("integer x, y in [0, 24]\nmaximize x + y\nrequire {row}");
        compile(&model_of(&text), &Options::default()).unwrap().qubo().len()
    };
    assert_eq!(bits("0.416666666667 * x + 1.66666666667 * y <= 10"), bits("x + 4 * y <= 24"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_row_that_was_divided_and_rounded_keeps_its_optimum(
        weights in prop::collection::vec(1..20_i32, 6),
        values in prop::collection::vec(1..30_i32, 6),
        chosen in prop::collection::vec(any::<bool>(), 6),
        divisor in prop::sample::select(vec![3.0, 7.0, 12.0, 60.0, 365.0]),
        is_equality: bool,
    ) {
        let total = |numbers: &[i32], bits: &[bool]| -> i32 {
            numbers.iter().zip(bits).map(|(number, &bit)| number * i32::from(bit)).sum()
        };
        let limit = total(&weights, &chosen);
        let is_feasible = |bits: &Vec<bool>| {
            total(&weights, bits) == limit || (!is_equality && total(&weights, bits) < limit)
        };
        let optimum = all_states(6).filter(is_feasible).map(|bits| total(&values, &bits)).max();

        let mut model = Model::new();
        let mut row = Polynomial::default();
        let mut objective = Polynomial::default();
        for index in 0..6 {
            let bit = model.binary(index).unwrap();
            row += twelve_digits(f64::from(weights[index]) / divisor) * bit;
            objective += f64::from(values[index]) * bit;
        }
        let limit = twelve_digits(f64::from(limit) / divisor);
        model.maximize(objective).unwrap();
        model.require("row", if is_equality { row.equals(limit) } else { row.at_most(limit) }).unwrap();

        let report = solve(&model, Solver::Auto);
        prop_assert_eq!((report.status, report.objective), (Status::Optimal, optimum.map(f64::from)));
        let compiled = compile(&model, &Options::default()).unwrap();
        let qubo = compiled.qubo();
        let ground = all_states(qubo.len()).min_by(|a, b| qubo.energy(a).total_cmp(&qubo.energy(b)));
        let evaluation = model.evaluate(&compiled.decode(&model, &ground.unwrap()));
        prop_assert!(evaluation.is_feasible());
        prop_assert_eq!(Some(evaluation.objective), optimum.map(f64::from));
    }
}
