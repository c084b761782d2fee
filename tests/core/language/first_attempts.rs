//! Textbook problems as someone who knows Python, NumPy or PuLP first types them.

use annealab::formats::{ReadOptions, read};
use annealab::run::Settings;

use crate::{shared, shared_json, ticking};

/// The objective that a run reaches when it may stop at `optimum`.
fn reached(text: &[u8], optimum: f64, data: impl Fn(&str) -> Vec<u8>) -> Option<f64> {
    let source = str::from_utf8(text).unwrap();
    let mut options = ReadOptions::default();
    for name in source.split("data(\"").skip(1).filter_map(|rest| rest.split('"').next()) {
        options.data.insert(name.to_owned(), String::from_utf8(data(name)).unwrap());
    }
    let reading = read(text, &options).unwrap_or_else(|refusal| panic!("{source}\n{refusal}"));
    let mut settings = Settings::default();
    settings.target = Some(optimum);
    ticking(reading, &settings, 1e-4).objective
}

/// Each file's first line gives its optimum, which is the textbook's or was found by enumeration.
#[test]
fn textbook_problems_reach_their_optima() {
    let files: Vec<_> = std::fs::read_dir("tests/fixtures/first_attempts").unwrap().collect();
    assert!(files.len() >= 10);
    for file in files {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let optimum: f64 =
            text.lines().next().unwrap().strip_prefix("# Optimum: ").unwrap().parse().unwrap();
        let reading = read(text.as_bytes(), &ReadOptions::default())
            .unwrap_or_else(|refusal| panic!("{text}\n{refusal}"));
        assert_eq!(reading.warnings, [""; 0], "{text}");
        let found = ticking(reading, &Settings::default(), 1e-3).objective;
        assert!(found.is_some_and(|found| (found - optimum).abs() < 1e-9), "{text}\n{found:?}");
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn everyday_models_reach_their_optima() {
    let file = |name: &str| shared(&format!("models/files/{name}"));
    for (name, case) in shared_json("models/expected.json").as_object().unwrap() {
        let optimum = case["objective"].as_f64().unwrap();
        assert_eq!(reached(&file(name), optimum, file), Some(optimum), "{name}");
    }
}
