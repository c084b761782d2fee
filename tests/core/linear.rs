//! Linear models: integers without bounds, LPs for continuous variables, and dense equalities.
//! `tests/peers/test_linear.py` compares the command, with HiGHS, against highspy.

use annealab::formats::read;
use annealab::run::{Report, Settings, Status};
use serde_json::json;

use crate::{assert_near, ticking};

fn solve_with(text: &str, settings: &Settings) -> Report {
    ticking(read(text.as_bytes(), &Default::default()).unwrap(), settings, 1e-3)
}

fn solve(text: &str) -> Report {
    solve_with(text, &Settings::default())
}

fn on_free_integers(objective: &str, rows: &str) -> Report {
    solve(&format!(
        "{objective}\nSubject To\n {rows}\nBounds\n x free\n y free\nGeneral\n x y\nEnd"
    ))
}

fn is_called_unbounded(report: &Report) -> bool {
    report.warnings.iter().any(|warning| warning.contains("is unbounded"))
}

#[test]
fn free_integers_get_an_optimum_or_a_proof_that_there_is_none() {
    let report = on_free_integers("Minimize\n x - y", "c: 3 x - 3 y >= 4");
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(2.0)));

    let report = on_free_integers("Minimize\n x", "c: 2 x - 2 y = 1");
    assert_eq!(report.status, Status::Infeasible);
    assert!(!is_called_unbounded(&report));
}

#[test]
fn only_a_model_with_a_feasible_point_is_called_unbounded() {
    let report = on_free_integers("Maximize\n x + y", "c: x - 2 y = 1");
    assert!(report.status == Status::Feasible && is_called_unbounded(&report), "{report:?}");
    assert_eq!(report.bound, None);

    let report =
        solve("Maximize\n z\nSubject To\n c: 3 a + 5 b = 4\n d: z - a >= 0\nBinary\n a b\nEnd");
    assert!(report.status == Status::Infeasible && !is_called_unbounded(&report), "{report:?}");
}

#[test]
fn a_quadratic_models_continuous_variables_come_from_an_lp() {
    // The best bits are all 1, and the equalities then leave u = 1/7 and v = 2/7.
    let report = solve(
        "binary x[range(30)]\nreal u, v in [0, 1]
maximize sum(x[i] * x[j] for i in range(30) for j in range(i)) + u * x[0]
require 3 * u + 2 * v == x[1]\nrequire 5 * u + 8 * v == 3 * x[2]",
    );
    // The search may then use the 10⁻⁹ that a fractional value is allowed for rounding.
    assert_near(report.objective.unwrap(), 435.0 + 1.0 / 7.0, 1e-8);
}

#[test]
fn a_market_split_is_found_by_meeting_in_the_middle() {
    let report = solve(
        "binary x[range(32)]\ninteger short[range(4)] in [0, 2000]\nminimize sum(short)
let wanted[k in range(4)] = sum(randint(0, 99, k, i) * randint(0, 1, i) for i in range(32))
require sum(randint(0, 99, k, i) * x[i] for i in range(32)) + short[k] == wanted[k] for k in range(4)",
    );
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(0.0)));
    assert_eq!(report.method, "meeting in the middle");
}

#[test]
fn a_recorded_answer_is_judged_afresh_and_proves_nothing() {
    let replay = |answer: serde_json::Value| {
        let steps = json!([{"count": 0, "departures": [], "answer": answer}]);
        let settings = serde_json::from_value(json!({"steps": steps})).unwrap();
        solve_with(
            "binary a, b\ninteger k in [0, 5]\nmaximize 2 * a + b + k\nrequire a + b <= 1",
            &settings,
        )
    };
    let report = replay(json!([[0, 1.0], [2, 5.0]]));
    assert_eq!(
        (report.status, report.objective, report.bound),
        (Status::Feasible, Some(7.0), None)
    );
    assert_eq!(json!(report.steps)[0]["answer"], json!([[0, 1.0], [2, 5.0]]));

    assert_eq!(replay(json!([[0, 1.0], [1, 1.0]])).objective, None);
    assert_eq!(replay(json!([[2, 1e300]])).objective, Some(5.0));
    assert_eq!(replay(json!([[99, 1.0]])).objective, Some(0.0));
}
