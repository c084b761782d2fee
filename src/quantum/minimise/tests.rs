//! The minimisers on functions whose minimum is known.

use std::convert::Infallible;

use super::*;

const STOPPING: Stopping = Stopping { most_steps: 500, tolerance: 1e-14 };

/// Rosenbrock's valley, which is lowest at (1, 1).
fn valley(x: &[f64]) -> f64 {
    (1.0 - x[0]).powi(2) + 100.0 * (x[1] - x[0] * x[0]).powi(2)
}

fn with_gradient(point: &[f64]) -> Option<Evaluation> {
    central_differences(point, |_| 1e-7, |x| Ok::<_, Infallible>(valley(x))).ok()
}

#[test]
fn the_local_minimisers_reach_the_bottom_of_a_curved_valley() {
    let by_gradient = bfgs(vec![-1.2, 1.0], STOPPING, &mut with_gradient);
    let by_simplex = nelder_mead(vec![-1.2, 1.0], STOPPING, &mut |x| Some(valley(x)));
    for found in [by_gradient.unwrap(), by_simplex.unwrap()] {
        assert!(found.point.iter().all(|x| (x - 1.0).abs() < 1e-4), "{found:?}");
    }
}

#[test]
fn a_search_that_is_stopped_at_any_call_returns_a_point_with_its_own_value() {
    let start = [0.1, 0.9];
    for allowed in 0..20 {
        for method in ["bfgs", "nelder-mead", "bayes"] {
            let mut calls = 0;
            let mut may_go_on = || {
                calls += 1;
                (calls <= allowed).then_some(())
            };
            let found = match method {
                "bfgs" => {
                    bfgs(start.to_vec(), STOPPING, &mut |x| may_go_on().and(with_gradient(x)))
                }
                "nelder-mead" => {
                    nelder_mead(start.to_vec(), STOPPING, &mut |x| may_go_on().map(|()| valley(x)))
                }
                _ => bayesian(start.to_vec(), 100, 1, &mut |x| may_go_on().map(|()| valley(x))),
            };
            assert_eq!(calls, allowed + 1, "{method} goes on after it was stopped");
            assert_eq!(found.is_some(), allowed > 0, "{method}");
            if let Some(found) = found {
                assert_eq!(found.value, valley(&found.point), "{method}");
                assert!(found.value <= valley(&start), "{method}");
            }
        }
    }
}

#[test]
fn the_grid_finds_the_deeper_of_two_valleys() {
    let grid = Grid { low: -2.0, high: 2.0, points: 16, refinements: 20 };
    let mut calls = 0;
    let found = grid.minimise(&mut |x| {
        calls += 1;
        ((x + 1.0).powi(2) + 0.1).min((x - 1.1).powi(2))
    });
    assert!((found.x - 1.1).abs() < 1e-5);
    assert_eq!(calls, grid.evaluations());
}
