use std::cell::Cell;

use annealab::formats;
use annealab::model::{Bqm, Model, Sense, Value};
use annealab::run::{Report, Settings, Status, solve};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{all_states, seeded};

fn counted(reads: u64, sweeps: u64) -> Settings {
    let mut settings = Settings::default();
    (settings.reads, settings.sweeps) = (Some(reads), Some(sweeps));
    settings
}

/// Solves an example on a clock that moves by `tick` seconds each time it is read.
fn solve_example(name: &str, settings: &Settings, tick: f64) -> Report {
    let bytes = std::fs::read(format!("examples/{name}")).unwrap();
    let now = Cell::new(0.0);
    let clock = || now.replace(now.get() + tick);
    solve(formats::read(&bytes, &Default::default()).unwrap(), settings, &clock).unwrap()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn small_models_reach_the_brute_force_optimum_at_any_scale(
        entries in vec((0..9, 0..9, -1.0..1.0_f64), 0..30),
        scale in proptest::sample::select(&[0.0, 1e-6, 1.0, 1e9, 1e-200, 1e200][..]),
        sense in proptest::sample::select(&[Sense::Minimize, Sense::Maximize][..]),
    ) {
        let qubo = Bqm::qubo(entries.into_iter().map(|(u, v, bias)| (u, v, bias * scale)), 3.0 * scale);
        let mut model = qubo.to_model().unwrap();
        model.set_sense(sense);
        let report = solve(model, &counted(40, 100), &|| 0.0).unwrap();

        let energies = all_states(qubo.len()).map(|state| sense.sign() * qubo.energy(&state));
        let optimum = sense.sign() * energies.fold(f64::INFINITY, f64::min);
        let state: Vec<bool> = report.assignment.values().map(|value| *value == Value::Number(1.0)).collect();
        prop_assert!((report.objective.unwrap() - optimum).abs() <= 1e-14 * scale);
        prop_assert!((qubo.energy(&state) - optimum).abs() <= 1e-14 * scale);
        prop_assert_eq!(report.status, Status::Feasible);
        prop_assert_eq!(report.samples.iter().map(|level| level.count).sum::<u64>(), 40);
        prop_assert!(report.samples.is_sorted_by_key(|level| sense.sign() * level.objective));
    }
}

#[test]
fn the_examples_reach_the_optima_that_they_state() {
    for (name, optimum) in [("petersen.txt", 12.0), ("partition.csv", -1156.0)] {
        assert_eq!(solve_example(name, &counted(64, 100), 0.0).objective, Some(optimum));
    }
}

#[test]
fn counted_runs_do_not_depend_on_the_clock() {
    let [still, racing] =
        [0.0, 1.0].map(|tick| solve_example("spin-glass.coo", &counted(20, 2000), tick));
    assert_eq!((still.samples, still.assignment), (racing.samples, racing.assignment));
}

#[test]
fn a_time_limit_ends_the_run_with_an_answer() {
    for mut settings in [Settings::default(), counted(1 << 50, 1 << 50)] {
        for time in [1e-9, 0.5] {
            settings.time = Some(time);
            let report = solve_example("random-graph.txt", &settings, 0.01);
            assert!(report.objective.is_some() && (time..time + 0.06).contains(&report.seconds));
        }
    }
}

#[test]
fn a_target_ends_the_run_in_either_sense() {
    for (name, target) in [("petersen.txt", 12.0), ("partition.csv", -1156.0)] {
        let mut settings = counted(1 << 50, 50);
        (settings.target, settings.time) = (Some(target), Some(100.0));
        let report = solve_example(name, &settings, 0.01);
        assert!(report.objective == Some(target) && report.seconds < 1.0);
    }
}

#[test]
fn what_cannot_be_annealed_is_refused_rather_than_answered() {
    let mut model = Model::new();
    let (a, b) = (model.binary("a").unwrap(), model.binary("b").unwrap());
    assert!(solve(model.clone(), &counted(0, 1), &|| 0.0).is_err());
    model.minimize(1e308 * a + 1e308 * b).unwrap();
    assert!(solve(model, &counted(1, 1), &|| 0.0).is_err());
}

#[test]
fn a_constrained_model_is_answered_in_its_own_names_or_not_at_all() {
    let mut model = Model::new();
    let (chairs, size) = (
        model.integer("chairs", 0, 6).unwrap(),
        model.discrete("table", ["small", "large"]).unwrap(),
    );
    model.maximize(3.0 * chairs + 4.0 * size[1]).unwrap();
    model.require("wood", (2.0 * chairs + 3.0 * size[1]).at_most(9.0)).unwrap();
    let report = solve(model.clone(), &counted(256, 200), &|| 0.0).unwrap();
    assert_eq!(report.objective, Some(13.0));
    assert_eq!(
        serde_json::to_string(&report.assignment).unwrap(),
        r#"{"chairs":3,"table":"large"}"#
    );

    model.require("odd", (2.0 * chairs).equals(3.0)).unwrap();
    let report = solve(model, &counted(64, 100), &|| 0.0).unwrap();
    assert_eq!((report.status, report.objective), (Status::Unknown, None));
    assert_eq!(report.violations, ["odd"]);
}

#[test]
fn public_instances_reach_their_published_values() {
    for (name, value) in [
        ("instances/G1.txt", 11624.0),
        ("instances/g05_60.0", 536.0),
        ("instances/pm1s_100.0", 127.0),
        ("instances/w01_100.0", 651.0),
        ("instances/t2g10_5555", 6049461.0),
        ("cases/both_triangles.csv", -13.0),
        ("cases/tiny_biases.coo", -9e-5),
    ] {
        let Ok(bytes) = std::fs::read(format!("../shared/{name}")) else {
            eprintln!("skipped: ../shared/{name} is absent");
            continue;
        };
        let reading = formats::read(&bytes, &Default::default()).unwrap();
        let found = solve(reading, &counted(256, 2000), &|| 0.0).unwrap().objective.unwrap();
        assert!((found / value - 1.0).abs() < 1e-12, "{name}: {found}");
    }
}
