//! How the command prints an answer for a person.
#![cfg(feature = "cli")]

use std::io::Write;
use std::process::{Command, Stdio};

fn printed(model: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_annealab"));
    command.args(["solve", "-", "--seed", "1", "--time", "60"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn an_answer_is_printed_in_the_shape_of_its_problem() {
    for (model, expected) in [
        (
            "binary on[['Ann', 'Bo'], ['Mon', 'Tue']]\nrequire on == [[1, 0], [1, 1]]",
            "on\n       Mon  Tue\n  Ann    1    ·\n  Bo     1    1\n",
        ),
        ("binary take['abc']\nmaximize take @ [1, -1, 1]", "take: 2 of 3 chosen\n  a, c\n"),
        (
            "discrete side['abc'] in ['left', 'right']\nrequire side == ['left', 'right', 'left']",
            "side\n  left:  a, c\n  right: b\n",
        ),
        ("permutation p of 'xyz'\nrequire p[:2] == ['z', 'x']\nshow tour(p)", "  z → x → y → z\n"),
        (
            "integer at['ab'] in [0, 9]\nrequire oven: no_overlap(at, [4, 2])\nminimize sum(at)",
            "  oven: [b] 0–2, [a] 2–6\n",
        ),
        ("integer k in [0, 3]\nmaximize k\nlet twice = 2k\nshow twice", "\n    twice = 6\n"),
        ("integer k in [0, 3]\nmaximize 2k\nprefer small: k <= 1", "Broken     prefer small\n"),
        ("integer k[50] in [7, 7]", "k[48] = 7, k[49] = 7\n"),
        ("binary a\nrequire a", "Answer     every rule is kept\n"),
    ] {
        let text = printed(model);
        assert!(text.contains(expected), "{model}\n{text}");
    }
}
