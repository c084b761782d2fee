//! Ordinary files and pastes get their right optimum, or a message that says what is in doubt.

use annealab::formats::{Reading, names, read};

use super::support::{Case, Input, cases, inputs, open, options_of};
use crate::ticking;

fn has_optimum(reading: Reading, optimum: f64) -> bool {
    let found = ticking(reading, &Default::default(), 1e-3).objective;
    found.is_some_and(|found| (found - optimum).abs() < 1e-5)
}

#[test]
fn each_ordinary_input_gets_its_objective() {
    let inputs = inputs();
    assert!(inputs.len() > 100);
    for Input { name, bytes, options, expected } in inputs {
        let word = |key: &str| expected[key].as_str().map(str::to_lowercase);
        let is_right = match read(&bytes, &options) {
            Ok(reading) => {
                let warnings = reading.warnings.concat().to_lowercase();
                has_optimum(reading, expected["objective"].as_f64().unwrap())
                    || word("or_warning_naming").is_some_and(|word| warnings.contains(&word))
            }
            Err(refusal) => word("or_refusal_naming")
                .is_some_and(|word| refusal.diagnostics[0].message.to_lowercase().contains(&word)),
        };
        assert!(is_right, "{name}");
    }
}

#[test]
fn each_case_is_read_with_its_warning_or_refused_with_its_cause() {
    let cases = cases();
    assert!(cases.len() > 200);
    for Case { text, options, optimum, words } in cases {
        match (read(text.as_bytes(), &options), optimum) {
            (Ok(reading), Some(optimum)) => {
                let warnings = reading.warnings.concat();
                let is_as_expected =
                    if words == "quiet" { warnings.is_empty() } else { warnings.contains(&words) };
                assert!(is_as_expected, "{text}{warnings}");
                assert!(has_optimum(reading, optimum), "{text}");
            }
            (Err(refusal), None) => {
                assert!(refusal.to_string().contains(&words), "{text}{refusal}")
            }
            (outcome, _) => panic!("{text}{:?}", outcome.map(|reading| reading.description)),
        }
    }
}

#[test]
fn the_manual_has_an_example_of_each_format_that_is_detected_as_it() {
    let manual = include_str!("../../../docs/formats.md");
    let (texts, _) = manual.split_once("### Files that a program writes").unwrap();
    for name in names() {
        let start = format!("| `{name}` | `");
        assert!(manual.contains(&start), "{name}");
        if let Some((_, row)) = texts.split_once(&start) {
            let example = row.split_once("` | ").unwrap().0.replace("`<br>`", "\n");
            let named = read(example.as_bytes(), &options_of(["--format", name]));
            assert_eq!(
                named.unwrap_or_else(|error| panic!("{name}: {error}")).model,
                open(&example).model,
                "{name}"
            );
        }
    }
}

#[test]
fn the_flag_that_a_warning_or_a_refusal_names_gives_the_other_reading() {
    let text = b"0 0 -4\n1 1 -3\n0 1 6\n";
    assert!(open(text).warnings.concat().contains("--format matrix"));
    assert_eq!(
        read(text, &options_of(["--format", "matrix"])).unwrap().description,
        "matrix, 3 bits, minimising"
    );

    let text = b"1,2\n3,4\n5,6\n";
    assert!(read(text, &Default::default()).unwrap_err().to_string().contains("--format pairs"));
    assert!(
        read(text, &options_of(["--format", "pairs"])).unwrap().description.contains("3 edges")
    );
}

#[test]
fn a_known_binary_format_is_refused_by_its_name() {
    let files: [(&[u8], &str); 4] = [
        (b"BZh91AY&SY", "bzip2"),
        (b"\x80\x04\x95\x10", "pickle"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
    ];
    for (bytes, name) in files {
        assert!(read(bytes, &Default::default()).unwrap_err().to_string().contains(name));
    }
}

#[test]
fn a_small_file_cannot_ask_for_more_than_the_limits() {
    let nested = |opening: &str, start: &str| format!("{start}{}", opening.repeat(1000));
    let sum: Vec<String> = (0..5000).map(|index| format!("x{index}")).collect();
    let files = [
        (nested("node [ ", "graph [ "), vec![]),
        (nested("<a>", "<graphml>"), vec![]),
        (nested("[", "Q = "), vec![]),
        (nested(".f()", "Q = g()"), vec![]),
        (nested("(", "x * "), vec![]),
        (format!("({})^2", sum.join(" + ")), vec![]),
        ("Q = np.zeros((9999999, 9999999))".to_owned(), vec![]),
        ("n = 9999999999\nedges = [(0, 1), (1, 2), (2, 3)]".to_owned(), vec![]),
        ("SparsePauliOp.from_sparse_list([], 9999999)".to_owned(), vec![]),
        (
            "<matrix with 1 stored elements and shape (9999999, 9999999)>\n(0, 0) 1".to_owned(),
            vec![],
        ),
        ("900000\n1 2".to_owned(), vec!["--as", "qap"]),
        ("900000 900000\n1 2".to_owned(), vec!["--as", "jobshop"]),
        ("900000 900000\n1 2".to_owned(), vec!["--as", "gap"]),
        ("9999999 2\n1 2".to_owned(), vec!["--as", "setcover"]),
        ("9999999 2 0\n1 2".to_owned(), vec!["--as", "knapsack"]),
    ];
    for (text, flags) in files {
        let refusal = read(text.as_bytes(), &options_of(flags))
            .map(|reading| reading.description)
            .unwrap_err();
        assert!(refusal.to_string().contains("limit"), "{text:.40}: {refusal}");
    }
}
