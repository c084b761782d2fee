//! Permutations, lookups by variables, `all_different` and `no_overlap`.

use super::helpers::{answer, assert_optima, mistakes};

/// Every order of the numbers below `count`.
fn orders(count: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::new()];
    for next in 0..count {
        let inserted =
            |order: &Vec<usize>, place| [&order[..place], &[next], &order[place..]].concat();
        orders = orders
            .iter()
            .flat_map(|order| (0..=next).map(move |place| inserted(order, place)))
            .collect();
    }
    orders
}

#[test]
fn every_way_to_write_a_tour_finds_the_shortest() {
    let places: [(f64, f64); 5] = [(0.0, 0.0), (7.0, 1.0), (2.0, 9.0), (8.0, 8.0), (3.0, 3.0)];
    let leg =
        |a: usize, b: usize| (places[a].0 - places[b].0).hypot(places[a].1 - places[b].1).round();
    let length =
        |order: Vec<usize>| (0..5).map(|step| leg(order[step], order[(step + 1) % 5])).sum();
    let shortest = orders(5).into_iter().map(length).fold(f64::INFINITY, f64::min);
    let heading = format!(
        "let P = {places:?}\nlet x, y = zip(*P)\nlet R = range(5)\nlet at = dict(zip('ABCDE', P))
let d = [[round(dist(a, b)) for b in P] for a in P]
let km = {{(a, b): round(dist(at[a], at[b])) for a, b in permutations(at, 2)}}\n"
    );
    for tour in [
        "permutation p of R\nminimize sum(d[p[i - 1]][p[i]] for i in R)",
        "permutation p of 5\nminimize sum(d[a, b] for a, b in zip(p, p[1:] + p[:1]))",
        "permutation p of at\nfix p[0] = 'C'\nminimize sum(km[a, b] for a, b in pairwise(p + [p[0]]))",
        "permutation p of 'BCDE'\nminimize sum(km[(a, b)] for a, b in pairwise(['A'] + p + ['A']))",
        "permutation p of P\nminimize sum(round(math.dist(p[i - 1], p[i])) for i in R)",
        "permutation p of R\nlet f(a, b) = round(sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2))\nminimize sum(f(p[i - 1], p[i]) for i in R)",
        "permutation p of range(1, 6)\nminimize sum(d[p[i - 1] - 1][p[i] - 1] for i in R)",
        "integer p[5] in [0, 4]\nrequire all_different(p)\nminimize sum(d[p[i - 1]][p[i]] for i in R)",
        "discrete p[5] in at\nrequire all_different(p)\nminimize sum(km.get((p[i - 1], p[i]), 0) for i in R)",
    ] {
        assert_eq!(answer(&format!("{heading}{tour}")).objective, Some(shortest), "{tour}");
    }
}

#[test]
fn members_compare_with_cases_and_with_each_other() {
    assert_optima(&[
        (
            "permutation p of [10, 20, 45]\nmaximize 2 * p[0] + p[1]\nrequire p[0] != 45 and p[1] < p[2]",
            50.0,
        ),
        (
            "permutation p['ab'] of 'xyz'\npermutation q of 'zx'\nmaximize (p['a'] == q[0]) + (p['b'] == q[1]) + (p['a'] == 'y')",
            2.0,
        ),
        (
            "permutation p of 'abc'\nmaximize p.index('a') - p.index('b')\nrequire p[0] in {'a', 'c'}",
            1.0,
        ),
        (
            "let side = {'a': 'l', 'b': 'l', 'c': 'r'}\npermutation p of side\nmaximize sum(side[a] != side[b] for a, b in pairwise(p))",
            2.0,
        ),
        (
            "permutation p of 3\ninteger k[3] in [0, 5]\nmaximize k[p[0]] - k[1] - k[2] - 2 * k[0]",
            0.0,
        ),
        (
            "discrete c[4] in 'rgb'\nrequire c[i] != c[i - 1] for i in range(4)\nminimize len(set(c))",
            2.0,
        ),
    ]);
    let report = answer("permutation order of ['Paris', 'Rome']\nrequire order[0] == 'Rome'");
    assert_eq!(report.assignment["order[1]"].to_string(), "Paris");
    assert!(
        mistakes("permutation p of ['Paris', 'Rome']\nfix p[0] = 'Pariss'")[0]
            .to_string()
            .contains("`Paris`?")
    );
    assert!(mistakes("permutation p[3] of 2")[0].message.contains("only 2 cases"));
}

#[test]
fn nested_functions_evaluate_their_arguments_once() {
    let nested =
        format!("integer k in [-3, 3]\nminimize {}k{}", "abs(1 + ".repeat(40), ")".repeat(40));
    assert_eq!(answer(&nested).objective, Some(39.0));
}

#[test]
fn intervals_may_touch_but_not_overlap() {
    assert_optima(&[
        ("integer s[3] in [0, 20]\nrequire no_overlap(s, [2, 3, 4])\nminimize max(s + [2, 3, 4])", 9.0),
        ("let d = {'b': 1, 'a': 5}\ninteger s['ab'] in [0, 9]\nrequire no_overlap(s, d)\nminimize s['a'] + 3 * s['b']", 1.0),
        ("integer s[3] in [0, 3]\nprefer weight 7: no_overlap(s, 2)\nminimize sum(s)", 7.0),
        (
            "let d = [3, 3, 2, 2, 2]\ninteger s[5] in [0, 9]\ndiscrete m[5] in range(2)\nminimize max(s + d)
require no_overlap([s[j] for j in range(5) if m[j] == k], [d[j] for j in range(5) if m[j] == k]) for k in range(2)",
            6.0,
        ),
    ]);
}
