//! What the language puts in a model, before any expansion.

use indexmap::IndexMap;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::functions::builtins;
use super::{Inputs, build};
use crate::model::{Definition, Model};

fn model(text: &str) -> Model {
    let nothing = IndexMap::new();
    let built = build(text, Inputs { set: &nothing, data: &nothing });
    built.unwrap_or_else(|refusal| panic!("{text}\n{refusal}")).model
}

/// The text of an expression in the integer `k` and the bit `b`, and its value at each of [`POINTS`].
fn expression() -> impl Strategy<Value = (String, [f64; 4])> {
    let leaf = prop_oneof![
        Just(("k".to_owned(), POINTS.map(|point| point[0]))),
        Just(("b".to_owned(), POINTS.map(|point| point[1]))),
        (0..3).prop_map(|number: i32| (number.to_string(), [f64::from(number); 4])),
    ];
    type Operation = (&'static str, fn(f64, f64) -> f64);
    let operations: Vec<Operation> = vec![
        ("(X - Y)", |x, y| x - y),
        ("(X * Y)", |x, y| x * y),
        ("min(X, Y)", f64::min),
        ("abs(X + Y)", |x, y| (x + y).abs()),
        ("max(X, Y, 1)", |x, y| x.max(y).max(1.0)),
        ("(X % 3 + Y // 2)", |x, y| x.rem_euclid(3.0) + (y / 2.0).floor()),
        ("[[4, 0, 1], [2, 9, 3]][X % 2][Y % 3]", |x, y| {
            [[4.0, 0.0, 1.0], [2.0, 9.0, 3.0]][x.rem_euclid(2.0) as usize]
                [y.rem_euclid(3.0) as usize]
        }),
        ("ceil((X - Y) / 3)", |x, y| ((x - y) / 3.0).ceil()),
        ("all_different(X, Y, 1)", |x, y| f64::from(x != y && x != 1.0 && y != 1.0)),
        ("no_overlap([X, 0], [2, Y])", |x, y| f64::from((x + 2.0).min(y) <= x.max(0.0))),
        ("sum(v for v in [X, Y] if v > 0)", |x, y| x.max(0.0) + y.max(0.0)),
        ("max((v for v in [X, Y] if v < 1), default=5)", |x, y| {
            [x, y].into_iter().filter(|&v| v < 1.0).reduce(f64::max).unwrap_or(5.0)
        }),
        ("((X, Y) != (1, 0))", |x, y| f64::from((x, y) != (1.0, 0.0))),
        ("(X != Y)", |x, y| f64::from(x != y)),
        ("(0 < X <= Y)", |x, y| f64::from(0.0 < x && x <= y)),
        ("(X in [Y, 2])", |x, y| f64::from(x == y || x == 2.0)),
        ("[X, Y][X > Y]", |x, y| if x > y { y } else { x }),
        ("(X if Y > 0 else 1)", |x, y| if y > 0.0 { x } else { 1.0 }),
        ("(X > 0 or not Y > 0)", |x, y| f64::from(x > 0.0 || y <= 0.0)),
        ("(not (X > 0 and Y == 1))", |x, y| f64::from(!(x > 0.0 && y == 1.0))),
        ("(X > 0 xor Y > 0)", |x, y| f64::from((x > 0.0) != (y > 0.0))),
        ("(X > 0 iff Y > 0)", |x, y| f64::from((x > 0.0) == (y > 0.0))),
        ("(X > 0 implies Y > 0)", |x, y| f64::from(x <= 0.0 || y > 0.0)),
    ];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        (proptest::sample::select(operations.clone()), inner.clone(), inner).prop_map(
            |((form, apply), x, y)| {
                (
                    form.replace('X', &x.0).replace('Y', &y.0),
                    std::array::from_fn(|at| apply(x.1[at], y.1[at])),
                )
            },
        )
    })
}

const POINTS: [[f64; 2]; 4] = [[-2.0, 0.0], [0.0, 1.0], [1.0, 1.0], [2.0, 0.0]];

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn expressions_over_variables_mean_what_they_say((text, values) in expression()) {
        let model = model(&format!("integer k in [-2, 2]\nbinary b\nminimize {text}"));
        for (point, value) in POINTS.iter().zip(values) {
            let mut point = point.to_vec();
            point.resize(model.variables().len(), 0.0);
            model.complete(&mut point);
            let evaluation = model.evaluate(&point);
            prop_assert!(evaluation.is_feasible());
            prop_assert_eq!(evaluation.objective, value);
        }
    }
}

/// How many lookups a model has, and how many distinct tables they use.
fn lookups_and_tables(model: &Model) -> (usize, usize) {
    let mut tables = Vec::new();
    for definition in model.variables().iter().filter_map(|variable| variable.definition.as_deref())
    {
        if let Definition::Lookup { table, .. } = definition {
            tables.push(std::sync::Arc::as_ptr(table));
        }
    }
    let lookups = tables.len();
    tables.sort();
    tables.dedup();
    (lookups, tables.len())
}

#[test]
fn each_leg_of_a_tour_is_one_lookup_in_one_shared_table() {
    let heading =
        "let R = range(9)\nlet x = [random(1, i) for i in R]\nlet y = [random(2, i) for i in R]
let d = [[abs(a - b) for b in x] for a in x]\nlet D[a in R, b in R] = d[a][b]\n";
    for variables in ["permutation p of R", "integer p[R] in [0, 8]", "discrete p[R] in R"] {
        for leg in [
            "d[a][b]",
            "D[a, b] + d[b][a]",
            "abs(x[a] - x[b])",
            "((x[a] - x[b])^2 + (y[a] - y[b])^2)^0.5",
            "round(100 * hypot(x[a] - x[b], y[a] - y[b]))",
            "math.dist((x[a], y[a]), (x[b], y[b]))",
        ] {
            let text = format!(
                "{heading}{variables}\nlet f(a, b) = {leg}\nminimize sum(f(p[i - 1], p[i]) for i in R)"
            );
            let lookups = if leg.starts_with('D') { 18 } else { 9 };
            assert_eq!(lookups_and_tables(&model(&text)), (lookups, 1), "{variables}: {leg}");
        }
    }
}

#[test]
fn a_lookup_by_one_discrete_variable_is_linear_and_a_repeated_maximum_is_one_variable() {
    let linear = model("discrete c in 'abc'\nminimize {'a': 4, 'b': 1, 'c': 9}[c]");
    assert!(!linear.has_definitions() && linear.objective().degree() == 1);
    let repeated = model("integer k[3] in [0, 9]\nminimize max(k)\nrequire max(k) >= k[0] + 1");
    assert_eq!(repeated.variables().len(), 4);
}

#[test]
fn a_tour_over_bits_of_300_cities_stays_small() {
    let model = model(
        "let R = range(300)\nlet d = [[(a * b) % 97 for b in R] for a in R]\nbinary x[R, R]
minimize sum(d[a][b] * x[t, a] * x[(t + 1) % 300, b] for t in R for a in R for b in R if a != b)",
    );
    assert_eq!(lookups_and_tables(&model), (300, 1));
    assert_eq!(model.objective().terms().len(), 300);
}

#[test]
fn the_manual_names_every_function() {
    let manual = include_str!("../../docs/language.md");
    for name in builtins().map(|builtin| builtin.name()) {
        assert!(
            manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name}(")),
            "{name}"
        );
    }
}
