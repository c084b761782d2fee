//! Blocks, functions, filters on variables, and the other ways to write a statement.

use super::helpers::{answer, assert_optima, model};

#[test]
fn a_block_gives_the_rules_that_trailing_loops_give() {
    let block = "binary x[3, 3]
for i in range(3):
    let next = (i + 1) % 3
    for j in range(3):
        if i == j:
            fix x[i, j] = 0
        elif j == next:
            require step: x[i, j] + x[j, i]
                <= 1
    for j in [0]: prefer x[i, j]
maximize sum(x)";
    let flat = "binary x[3, 3]
fix x[i, i] = 0 for i in range(3)
require step: x[i, j] + x[j, i] <= 1 for i in range(3) for j in range(3) if j == (i + 1) % 3
prefer x[i, j] for i in range(3) for j in [0]
maximize sum(x)";
    let rules = |text| {
        let mut rules = model(text).constraints().to_vec();
        rules.sort_by_key(|rule| rule.name.clone());
        rules
    };
    assert_eq!(rules(block), rules(flat));
    assert_eq!(model(block).variables(), model(flat).variables());
}

#[test]
fn whiteboard_and_python_habits_are_taken() {
    assert_optima(&[
        (
            "integer x, y >= 0\nmaximize z = 3x + 5 y\nsubject to\n  x <= 4\n  2y <= 12\n  3x + 2y <= 18",
            36.0,
        ),
        (
            "integer x in [0, 9], y in range(4)\nmaximize: 2(x + y)\ns.t. x ≤ 4\n     x - y <= 0",
            12.0,
        ),
        ("integer x, y in [-5, 5]\nminimize x + y\nsubject to\n  x - y <= 4\n  x, y >= 1", 2.0),
        (
            "integer k['a', 'bc'] in [0, 2]\nmaximize sum(k[i] for i in ['a', 'bc'] if k[i])\nrequire set(k) == {0, 2}",
            2.0,
        ),
        ("from math import sqrt\nn, m = 2, 3\nbinary x[n][m];\nmaximize x.sum()", 6.0),
        (
            "cap = [1, 4]\ninteger x[i] in [0, cap[i]] for i in range(2)\nlet t[i] = 2 * x[i] for i in range(2)\nmaximize sum(t)",
            10.0,
        ),
        (
            "def f(a, b=2):\n    c = a * b\n    return c + 1\ninteger k in [0, 3]\nmaximize f(k) + f(b=0, a=k)",
            8.0,
        ),
        (
            "f = lambda a: -a\nlet a = 5\nlet g(b) = a + b\nminimize sum(f(a) + g(a) for a in [1])",
            5.0,
        ),
        (
            "binary b\ninteger k in [0, 9]\nmaximize k + 3b\nif b:\n    require k <= 2\nelse:\n    require k <= 4",
            5.0,
        ),
    ]);
}

#[test]
fn new_keywords_are_still_free_to_be_names() {
    assert_optima(&[(
        "param lambda = 2\nlet permutation = 3\nlet of = {'pi': 1}\nlet pi = 4\nlet np = {1: 1}\nbinary subject, def
maximize lambda * subject + def + of.pi + pi + np.get(1, 0) +\n  permutation
require r weight lambda: subject <= 1",
        12.0,
    )]);
}

#[test]
fn braces_list_the_allowed_values() {
    assert_optima(&[
        ("integer k in {1, 100}\nmaximize k\nrequire k <= 99", 1.0),
        ("integer k in {7, 1, 3}\nmaximize k\nrequire k <= 6", 3.0),
        ("integer k in range(0, 20, 5)\nmaximize k\nrequire k <= 14", 10.0),
        ("real r in {0.5, 2}\nmaximize r\nrequire r <= 1.5", 0.5),
        ("real r in {0.5, 1, 2.25}\nmaximize r\nrequire r <= 2", 1.0),
    ]);
}

#[test]
fn a_filter_may_depend_on_variables() {
    let heading = "let w = [5, 3, 8, 6]\nlet R = range(4)\nbinary x[4]\nlet taken = [i for i in R if x[i]]\nrequire len(taken) == 2\n";
    for (rest, optimum) in [
        ("maximize sum(w[i] for i in taken)", 14.0),
        ("minimize max(w[i] for i in taken) - min(w[i] for i in taken)", 1.0),
        ("maximize sum(x * w)\nrequire w[i] <= 5 for i in R if x[i]", 8.0),
        ("maximize sum(x * w)\nrequire 2 not in taken and any(w[i] < 4 for i in taken)", 9.0),
        (
            "maximize sum(x * w)\nrequire all_different(w[i] % 3 for i in taken) and all(i < 3 for i in taken)",
            11.0,
        ),
        ("minimize prod(w[i] for i in taken)", 15.0),
    ] {
        assert_eq!(answer(&format!("{heading}{rest}")).objective, Some(optimum), "{rest}");
    }
}
