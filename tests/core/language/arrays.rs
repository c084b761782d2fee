//! Indexed names and arrays.

use annealab::formats::{ReadOptions, read};

use super::helpers::{answer, assert_values, model, reading};

#[test]
fn an_indexed_name_stands_for_its_values() {
    for (text, optimum) in [
        ("integer s[3] in [1, 9]\nminimize max(s)\nrequire sum(s) >= 20", 7.0),
        ("binary x[range(1, 3)]\nminimize sum(x)\nrequire any(x)", 1.0),
        ("binary x[2]\nminimize sum(x)\nrequire all(x)", 2.0),
        ("spin x[2]\nminimize prod(x)", -1.0),
        ("binary x[2]\nlet load[i in range(2)] = 5 + 3 * x[i]\nminimize worst: max(load)", 5.0),
        (
            "binary x[3]\nmaximize sum(p * q for p, q in zip([3, 1, 2], x))\nrequire sum(x) <= 1",
            3.0,
        ),
        ("binary x[3]\nmaximize sum(i * x[i] for i in x)\nrequire x[i] <= 1 for i in x", 3.0),
        ("binary y[2, 3]\nmaximize sum(y[1]) + 5 * y[0][2]\nrequire y[0, 2] + y[1, 0] <= 1", 7.0),
        ("discrete d in [1, 2, 5]\nmaximize d\nrequire d != k for k in range(3, 6)", 2.0),
        (
            "discrete c in ['a', 'b']\ninteger k in [0, 2]\nmaximize {'a': [1, 7, 2], 'b': [6, 0, 3]}[c][k] - 2 * k",
            6.0,
        ),
    ] {
        assert_eq!(answer(text).objective, Some(optimum), "{text}");
    }
    for (text, cause) in [
        ("binary x[range(1, 4)]\nmaximize sum(v for v in x)", "`values(x)`"),
        ("binary x[range(1, 5)]\nmaximize sum(x[1:3])", "a slice is unclear"),
        ("integer k in [0, 3]\nminimize [1, 2][k]", "out of range"),
        ("minimize 1103515245 * 123456789 % 1000", "2^53"),
        ("minimize sorted([1, 'a'])[0]", "of one kind"),
    ] {
        assert!(
            read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn plain_arrays_compute_as_in_numpy() {
    assert_values(&[
        ("[1, 2] @ [[1, 2], [3, 4]] @ [5, 6]", 95.0),
        ("np.array([[1, 2], [3, 4]]).T[0, 1] + np.sum([[1, 2], [3, 4]], axis=0)[1]", 9.0),
        (
            "(np.array([[1, 2], [3, 4]]) * [10, 1]).sum() + (np.ones((2, 3)) * [[1], [2]]).sum()",
            55.0,
        ),
        (
            "sum([[1, 2], [3, 4]][:, 1]) + np.arange(6).reshape(2, -1)[1, :].max() + np.eye(3).shape[1]",
            14.0,
        ),
        (
            "np.cumsum([1, 2, 3])[-1] + np.diff([1, 4, 9])[1] + np.roll([1, 2, 3], 1)[0] + np.mean([1, 3])",
            16.0,
        ),
        (
            "np.triu([[1, 2], [3, 4]], 1).sum() + np.trace(np.outer([1, 2], [3, 4])) + np.diag([1, 2])[1, 1]",
            15.0,
        ),
        (
            "np.where(np.array([1, 5]) > 2, 10, [1, 2]).sum() + np.maximum([1, 5], 3).sum() + np.sqrt([9])[0]",
            22.0,
        ),
        ("np.count_nonzero([0, 5, 2]) + np.arange(8).reshape(2, 2, 2).sum(axis=(0, 2))[1]", 20.0),
        ("np.array({'a': 1, 'b': 2}) @ {'b': 10, 'a': 100} + np.linalg.norm([3, 4])", 125.0),
    ]);
}

#[test]
fn each_way_to_write_an_array_rule_gives_the_model_that_its_loops_give() {
    let heading = "let w = [3, 1, 2]\nlet A = [[1, 0, 2], [4, 5, 6]]\nlet R = range(3)\nbinary x[3], y[2, 3]\n";
    for (short, long) in [
        ("minimize w @ x", "minimize sum(w[i] * x[i] for i in R)"),
        ("minimize -2 * w @ x", "minimize sum(-2 * w[i] * x[i] for i in R)"),
        ("minimize sum(2 * w * x)", "minimize sum(2 * w[i] * x[i] for i in R)"),
        ("minimize lpSum(A * y)", "minimize sum(A[i][j] * y[i, j] for i in [0, 1] for j in R)"),
        ("minimize x[-1] + y[-1, 0] + y.T[2, 0]", "minimize x[2] + y[1, 0] + y[0, 2]"),
        ("minimize sum((A @ x - 1) ** 2)", "minimize sum((dot(a, x) - 1)^2 for a in A)"),
        (
            "require A @ x <= [2, 9]",
            "require sum(A[i][j] * x[j] for j in R) <= [2, 9][i] for i in [0, 1]",
        ),
        ("require y.sum(axis=0) == x", "require y[0, j] + y[1, j] == x[j] for j in R"),
        ("require y <= x", "require y[i, j] <= x[j] for i in [0, 1] for j in R"),
        ("require x[1:] + x[:-1] <= 1", "require x[i + 1] + x[i] <= 1 for i in [0, 1]"),
        ("require x[1:] != x[:-1]", "require x[i + 1] != x[i] for i in [0, 1]"),
        ("require sum(row) == 1 for row in y", "require sum(y[i, :]) == 1 for i in [0, 1]"),
        ("prefer y[0] | ~x", "prefer y[0, j] or not x[j] for j in R"),
        ("require [x[i] <= 0 for i in R]", "require x[i] <= 0 for i in R"),
        ("require y.sum(1) == 1", "require y.sum(i, '*') == 1 for i in [0, 1]"),
        ("minimize sum(x[[0, 2]]) + sum(x[np.array(w) < 3])", "minimize x[0] + x[1] + 2 * x[2]"),
        (
            "minimize sum(w[x == 1]) + y[np.array([0, 1]), np.array([2, 0])].sum()",
            "minimize w @ x + y[0, 2] + y[1, 0]",
        ),
        ("minimize np.linalg.norm(A @ x - 1) ** 2", "minimize sum((A @ x - 1) ** 2)"),
        ("require x[0] >= 0 and x[1] >= 0", "require x[:2] >= 0"),
        ("minimize max(x[:1] + x[1:])", "minimize max(x)"),
    ] {
        let short_model = model(&format!("{heading}{short}"));
        let long_model = model(&format!("{heading}{long}"));
        let rules = |model: &annealab::model::Model| {
            Vec::from_iter(
                model.constraints().iter().map(|rule| (rule.condition.clone(), rule.strength)),
            )
        };
        assert_eq!(short_model.objective(), long_model.objective(), "{short}");
        assert_eq!(rules(&short_model), rules(&long_model), "{short}");
    }
}

#[test]
fn indices_with_gaps_are_sliced_and_summed() {
    let text =
        "let cost = {('s', 'a'): 1, ('s', 'b'): 5, ('a', 'b'): 1, ('a', 't'): 7, ('b', 't'): 2}
binary use[cost]
minimize sum(cost * use)
require sum(use[v, :]) - sum(use[:, v]) == (v == 's') - (v == 't') for v in 'sabt'";
    assert_eq!(answer(text).objective, Some(4.0));
}

#[test]
fn a_released_meaning_that_python_lacks_is_kept_with_a_warning() {
    for (rule, value, words) in [
        ("minimize len(y)", 6.0, "`y.shape[0]`"),
        ("minimize 2 in k", 1.0, "`in values(k)`"),
        ("minimize sum([4, 5, 6][i] for i in k)", 15.0, "goes through its indices"),
        ("minimize len(y[1:])", 5.0, "whole rows"),
        ("minimize len(k[1:] + k[:-1])", 4.0, "joins two lists"),
    ] {
        let reading = reading(&format!("binary y[2, 3]\ninteger k[3] in [5, 6]\n{rule}"));
        assert_eq!(reading.model.objective().constant(), value, "{rule}");
        assert!(
            matches!(&reading.warnings[..], [only] if only.contains(words)),
            "{:?}",
            reading.warnings
        );
    }
    let usual = "binary x[3], y[2, 3]\nminimize sum(x[i + 1] for i in range(3) if i + 1 in x) + len(x) + len(y[0])";
    assert_eq!(reading(usual).warnings, [""; 0]);
    // `get` tells a missing index from a present one, so it does not count from the end.
    assert_eq!(model("binary x[3]\nminimize x.get(-1, 7)").objective().constant(), 7.0);
}
