//! Factored sums against the same sums written out.

use indexmap::IndexMap;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use crate::lang::data::Inputs;
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::Program;
use crate::model::Model;

const DATA: &str = "let n = 4
let f = [[randint(0, 3, 1, a, b) for b in range(n)] for a in range(n)]
let d = [[randint(-4, 9, 2, a, b) for b in range(n)] for a in range(n)]
binary x[n, n]
";

/// The model of a text in which every sum of at least `large_sum` terms is factored.
fn model(text: &str, large_sum: u64) -> Option<Model> {
    let nothing = IndexMap::new();
    let mut evaluator = Evaluator::new(Inputs { set: &nothing, data: &nothing });
    evaluator.large_sum = large_sum;
    for parsed in Program::new(text) {
        evaluator.execute(&parsed.statement.ok()?).ok()?;
    }
    Some(evaluator.model)
}

fn objective(model: &Model, bits: &[bool]) -> f64 {
    let mut point: Vec<f64> = bits.iter().map(|&bit| f64::from(bit)).collect();
    point.resize(model.variables().len(), 0.0);
    model.complete(&mut point);
    model.evaluate(&point).objective
}

/// A sum over four loops, with its loops, factors and filters in any order.
fn sum() -> impl Strategy<Value = String> {
    let loops = select(vec![
        vec!["i in range(n)", "j in range(n)", "k in range(n)", "l in range(n)"],
        vec!["i, j in product(range(n), range(n))", "k in [3, 0, 1, 1]", "l in range(n)"],
        vec!["i in range(n)", "j in range(n)", "k, l in combinations(range(n), 2)"],
        vec!["i in range(n) for j in range(i)", "k in range(n) for l in range(k, n)"],
        vec!["i in range(n) for l in range(i, n)", "j in range(n)", "k in range(n)"],
    ]);
    let bits = select(vec![
        vec!["x[i, k]", "x[j, l]"],
        vec!["x[k][i]", "x[(j + 1) % n][l]"],
        vec!["x[i, k]", "x[i, l]"],
        vec!["(x[i, k] == 1)", "x[l, j]"],
        vec!["x[i, k]", "(1 - x[j, l])"],
    ]);
    let constants = vec![
        "f[i][j]",
        "d[k][l]",
        "-2",
        "(k - l)",
        "(d[l][k] if i < j else 3)",
        "d[i][l]",
        "1 / 4",
    ];
    let filters = vec![
        "(i == j) == (k == l)",
        "f[i][j] != 0",
        "i != j and k != l",
        "k < l or i == 0",
        "i != k",
    ];
    let factors = (bits, subsequence(constants, 0..4))
        .prop_map(|(bits, constants)| [bits, constants].concat());
    (factors.prop_shuffle(), loops.prop_shuffle(), subsequence(filters, 0..3)).prop_map(
        |(factors, loops, filters)| {
            let filters: String = filters.iter().map(|filter| format!(" if {filter}")).collect();
            format!("sum({} for {}{filters})", factors.join(" * "), loops.join(" for "))
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_factored_sum_has_the_value_of_the_plain_one(
        sum in sum(),
        points in proptest::collection::vec(any::<[bool; 16]>(), 4),
    ) {
        let text = format!("{DATA}minimize {sum}");
        let plain = model(&text, u64::MAX).unwrap();
        let factored = model(&text, 1).unwrap();
        prop_assert!(!plain.has_definitions());
        for bits in points {
            prop_assert_eq!(objective(&factored, &bits), objective(&plain, &bits));
        }
    }
}

#[test]
fn the_usual_ways_to_write_a_tour_or_an_assignment_are_factored() {
    for sum in [
        "sum(d[a][b] * x[t, a] * x[(t + 1) % n, b] for t in R for a in R for b in R if a != b)",
        "sum(x[a, t] * x[b, (t + 1) % n] * d[a][b] for a in R for b in R for t in R)",
        "sum(d[a][b] * sum(x[t][a] * x[(t + 1) % n][b] for t in R) for a in R for b in R)",
        "sum(sum(d[a][b] * x[t, a] * x[t + 1, b] for a, b in product(R, R)) for t in R[:-1])",
        "sum(f[i][j] * d[k][l] * x[i, k] * x[j, l] / 2
             for i in R for k in R for j in R for l in R if (i == j) == (k == l))",
    ] {
        let text = format!("{DATA}let R = range(n)\nminimize {sum}");
        let factored = model(&text, 1).unwrap();
        let plain = model(&text, u64::MAX).unwrap();
        assert!(factored.has_definitions(), "{sum}");
        assert_eq!(objective(&factored, &[true; 16]), objective(&plain, &[true; 16]), "{sum}");
    }
}

#[test]
fn a_mistake_in_a_factored_sum_is_still_reported() {
    let sum = "sum(d[a][b] * x[t, a] * x[t + 1, b] for t in range(n) for a in range(n) for b in range(n))";
    assert!(model(&format!("{DATA}minimize {sum}"), 1).is_none());
}
