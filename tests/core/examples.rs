//! Each example, against an answer that is worked out here by other means.

use annealab::formats::read;
use annealab::model::Model;
use annealab::run::{Report, Status};

use crate::ticking;

fn model(name: &str) -> Model {
    read(&std::fs::read(format!("examples/{name}.anl")).unwrap(), &Default::default())
        .unwrap()
        .model
}

fn solved(name: &str) -> Report {
    let report = ticking(model(name), &Default::default(), 1e-4);
    assert_eq!(report.status, Status::Optimal, "{name}");
    report
}

fn number(report: &Report, name: String) -> f64 {
    report.assignment[&name].to_string().parse().unwrap()
}

#[test]
fn the_teams_are_equal_with_one_keeper_each() {
    let report = solved("teams");
    let strengths =
        [("Ada", 5.0), ("Bo", 6.0), ("Cleo", 8.0), ("Dev", 4.0), ("Eli", 6.0), ("Fay", 9.0)];
    for team in ["Blues", "Golds"] {
        let plays = |player: &str| number(&report, format!("plays[{player},{team}]"));
        assert_eq!(
            strengths.iter().map(|(player, strength)| strength * plays(player)).sum::<f64>(),
            19.0
        );
        assert_eq!(plays("Bo") + plays("Cleo"), 1.0);
    }
}

#[test]
fn optima_that_are_known_are_reached() {
    // Two nurses work on each day of the weekend, so two wishes fail. Barker's sequence has energy 6.
    for (name, optimum) in [
        ("knapsack", 19.0),
        ("colouring", 1.0),
        ("bakery", 45.0),
        ("factoring", 0.0),
        ("shifts", 4.0),
        ("labs", 6.0),
    ] {
        assert_eq!(solved(name).objective, Some(optimum), "{name}");
    }
    // With the least milk allowed, oats give 18.25 g for 0.525, and 470 kcal.
    let cost = |eggs: f64| 0.25 * eggs + (30.0 - 6.0 * eggs) / 18.25 * 0.525;
    assert!((solved("diet").objective.unwrap() - cost(1.0)).abs() < 1e-12);
}

#[test]
fn random_examples_agree_with_brute_force() {
    for name in ["maxsat", "portfolio"] {
        let model = model(name);
        let states = crate::all_states(model.variables().len())
            .filter(|bits| name != "portfolio" || bits.iter().filter(|&&bit| bit).count() == 5);
        let energies = states.map(|bits| {
            model.sense().sign()
                * model.evaluate(&Vec::from_iter(bits.into_iter().map(f64::from))).objective
        });
        assert_eq!(
            solved(name).objective,
            Some(model.sense().sign() * energies.fold(f64::INFINITY, f64::min)),
            "{name}"
        );
    }
}

#[test]
fn larger_examples_agree_with_an_independent_sampler() {
    let mut settings = annealab::run::Settings::default();
    (settings.solver, settings.reads) = (annealab::run::Solver::Anneal, Some(512));
    for name in ["maxcut", "glass", "cover", "tsp"] {
        assert_eq!(
            solved(name).objective,
            ticking(model(name), &settings, 0.0).objective,
            "{name}"
        );
    }
}

#[test]
fn the_puzzles_keep_their_rules() {
    let queens = solved("queens");
    let places: Vec<(i32, i32)> = (0..64)
        .map(|cell| (cell / 8, cell % 8))
        .filter(|(r, c)| number(&queens, format!("queen[{r},{c}]")) == 1.0)
        .collect();
    let attacks = |a: &(i32, i32), b: &(i32, i32)| {
        a.0 == b.0 || a.1 == b.1 || (a.0 - b.0).abs() == (a.1 - b.1).abs()
    };
    assert!(
        places.len() == 8 && places.iter().all(|a| places.iter().all(|b| a == b || !attacks(a, b)))
    );

    let sudoku = solved("sudoku");
    let digit = |cell: usize| number(&sudoku, format!("cell[{},{}]", cell / 9, cell % 9));
    let meet = |a: usize, b: usize| {
        a / 9 == b / 9 || a % 9 == b % 9 || (a / 27, a % 9 / 3) == (b / 27, b % 9 / 3)
    };
    assert!(
        digit(0) == 7.0 && (0..81).all(|a| (0..a).all(|b| !meet(a, b) || digit(a) != digit(b)))
    );
}
