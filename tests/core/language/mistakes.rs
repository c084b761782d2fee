//! Each mistake gets one message, and a hint that is right or absent.

use annealab::formats::{ReadOptions, read};
use proptest::prelude::*;

use super::helpers::mistakes;
use crate::seeded;

#[test]
fn mistakes_come_together_with_their_places_and_hints() {
    let text = "binary pick[range(3)]\ninteger k\nminimize pik[0]\nrequire k >= 1\nrequire pick[3]
require 1 / pick[0] <= 1\nrequire (pick[0] = 1\nfix pick[0] = 1\nfix pick[0] = 0";
    let found = read(text.as_bytes(), &ReadOptions::default()).unwrap_err().diagnostics;
    let expected = [
        "line 2, column 9: `k` has no bounds",
        "did you mean `pick`?",
        "line 5, column 9: the index 3 is out of range",
        "line 6, column 13: cannot divide by a variable",
        "to compare, write `==`",
        "line 9, column 1: `pick[0]` is already fixed to 1",
    ];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found
        .iter()
        .zip(expected)
        .for_each(|(found, words)| assert!(found.to_string().contains(words), "{found}"));
}

#[test]
fn oversized_models_are_refused_by_the_name_of_the_limit() {
    for (text, limit) in [
        (format!("minimize {}1", "(".repeat(100_000)), "nesting limit"),
        (format!("minimize {}1", "-".repeat(100_000)), "nesting limit"),
        (format!("minimize [0]{}", "[0]".repeat(100_000)), "nesting limit"),
        ("binary x[range(10^6), range(10^6)]".into(), "variables limit"),
        ("minimize sum(i for i in range(10^12))".into(), "loop steps limit"),
        ("minimize sum(1 for i in range(10^6) for j in range(10^6))".into(), "loop steps limit"),
        ("minimize len(combinations(range(100), 9))".into(), "terms limit"),
        (format!("binary k\nminimize [0][{}]", "k,".repeat(100_000)), "nesting limit"),
        ("minimize len(np.zeros((10^6, 10^6)))".into(), "terms limit"),
        ("integer k in [0, 10^9]\nminimize k % 7".into(), "variables limit"),
        (
            (0..300)
                .fold("binary x".to_owned(), |text, n| format!("{text}\n{:n$}for i in [0]:", ""))
                + " show x",
            "nesting limit",
        ),
        (
            (1..300).fold("let f0(a) = a".to_owned(), |text, n| {
                format!("{text}\nlet f{n}(a) = f{}(a)", n - 1)
            }) + "\nminimize f299(1)",
            "nesting limit",
        ),
        ("binary x[range(9000)]\nminimize sum(x)^40".into(), "terms limit"),
    ] {
        assert!(
            read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string().contains(limit),
            "{limit}"
        );
    }
}

#[test]
fn a_habit_from_elsewhere_gets_one_message_that_says_what_to_write() {
    for (statement, words) in [
        ("require x[0] + x[1] =< 1", "write `<=`"),
        ("require x[0] => 1", "write `>=`"),
        ("require x[0] <> x[1]", "write `!=`"),
        ("require x[0] && x[1]", "write `and`"),
        ("require x[0] -> x[1]", "write `implies`"),
        ("require x[0] implies x[1] weight 3", "the weight comes first"),
        ("require x[i] <= 1 forall i in range(3)", "loops follow"),
        ("require x[i] <= 1 for all i in range(3)", "loops follow"),
        ("require x[i] <= 1", "add a loop"),
        ("require x[0] <= 1, 'first'", "the name comes first"),
        ("x[0] + x[1] <= 1", "start with `require`"),
        ("prob += x[0] <= 1", "write `require test`"),
        ("y = LpVariable('y', 0, 1)\nminimize y", "declare variables as"),
        ("var y\nminimize y\nrequire y <= 1", "write `binary x[items]`"),
        ("integer k in 0..9\nminimize k", "`[a, b]`"),
        ("integer k in [1, 5, 9]", "in braces"),
        ("integer k[3] in [0, w]", "name the index"),
        ("minimize x[i] for i in range(3)", "`sum(… for …)`"),
        ("minimize w * x", "`sum(…)`"),
        ("minimize w(0) * x[0]", "square brackets"),
        ("minimize 1/2x[0]", "write `*`"),
        ("minimize sum(2 * w)", "`np.array(a) * 2`"),
        ("minimize sum(x[i] for i in 3)", "`range(3)`"),
        ("minimize np.argsort(w)[0]", "`sorted("),
        ("minimize np.random.randint(0, 9, 5)", "`random(seed, index)`"),
        ("minimize late\nlet late = 1", "defined above"),
        ("minimize summ(x)", "did you mean `sum`?"),
        ("minimze sum(x)", "did you mean `minimize`?"),
        ("let f(n) = n * f(n - 1)\nminimize f(3)", "no recursion"),
        ("let f(n) = nope\nminimize f(1)\nrequire f(2) <= nope", "`nope` is not defined"),
        ("let total = 0\nfor i in range(3):\n    total = total + x[i]", "`sum(… for …)`"),
        ("for i in range(3):\n    binary y[i]", "declare it once"),
        ("for i in range(3)\n    require x[i] <= 1", "with a colon"),
        ("binary y[i in range(3) if x[i]]", "not the indices"),
        ("binary y[2, 2]\nminimize sum(y[i][0] for i in range(len(y)))", "`y.shape[0]`"),
        ("binary y[[2, 0, 1]]\nminimize sum(w * y)", "different indices"),
        ("require x[0] <= 1 // at most one", "starts with `#`"),
        ("minimize {(0, 1): 5}[1, 0]", "only the reverse pair"),
        ("print(x)", "`show name`"),
    ] {
        let found = mistakes(&format!("let w = [1, 2, 3]\nbinary x[3]\n{statement}"));
        assert!(
            matches!(&found[..], [only] if only.to_string().contains(words)),
            "{statement}: {found:#?}"
        );
    }
}

#[test]
fn no_near_name_is_offered_for_what_is_no_slip() {
    for statement in [
        "minimize math.erf(1)",
        "minimize gist(1)",
        "minimize np.median(day1)",
        "minimize day3",
        "minimize pay1",
    ] {
        let found = mistakes(&format!("let day1 = 1\nlet day2 = 2\n{statement}"));
        assert!(!found[0].to_string().contains("did you mean"), "{}", found[0]);
    }
}

const MODELS: [&str; 4] = [
    include_str!("../../../examples/teams.anl"),
    include_str!("../../../examples/jobshop.anl"),
    include_str!("../../../examples/layout.anl"),
    "import numpy as np\nA = np.array([[1, 2], [3, 4]])\nbinary x[2, 2]\ndef f(a, b=1):\n  c = a + b\n  return 2c
for i, row in enumerate(A):\n  if x[i, 0]: require f'r{i:02d}': row @ x[:, i] <= f(i)\n  else:\n    prefer x[i].sum() == 1
subject to\n  len({x[0, j] for j in {0, 1} - {5}}) <= max([*A[0]], key=lambda v: -v)\nshow A.T, [i for i in range(2) if x[i, i]]",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_mutated_model_is_read_or_refused_with_a_message(
        model in proptest::sample::select(&MODELS[..]),
        edits in proptest::collection::vec(
            (any::<prop::sample::Index>(), proptest::sample::select(&b"([{)]}\"',:=.0e-*@|fx \n\xff"[..])),
            1..4,
        ),
    ) {
        let mut bytes = model.as_bytes().to_vec();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        match read(&bytes, &ReadOptions::default()) {
            Ok(reading) => prop_assert!(reading.description.starts_with("model")),
            Err(refusal) => prop_assert!(!refusal.diagnostics.is_empty()),
        }
    }
}
