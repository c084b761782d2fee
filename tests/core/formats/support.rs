//! Opening files, and the cases in `tests/fixtures`.

use annealab::formats::{ReadOptions, Reading, read};
use serde_json::{Map, Value};

pub fn open(bytes: impl AsRef<[u8]>) -> Reading {
    let bytes = bytes.as_ref();
    read(bytes, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(bytes)))
}

/// The options that flags such as `--as tsp` give.
pub fn options_of<'a>(flags: impl IntoIterator<Item = &'a str>) -> ReadOptions {
    let flags: Vec<&str> = flags.into_iter().collect();
    let option = |pair: &[&str]| (pair[0].trim_start_matches('-').to_owned(), pair[1].into());
    let options: Map<String, Value> = flags.chunks(2).map(option).collect();
    serde_json::from_value(options.into()).unwrap()
}

/// One case of `tests/fixtures/readings`, whose layout is explained at the top of `pastes.txt`.
pub struct Case {
    pub text: String,
    pub options: ReadOptions,
    /// `None` if it is to be refused.
    pub optimum: Option<f64>,
    pub words: String,
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for name in ["graphs", "pastes", "programs", "tables"] {
        let file = std::fs::read_to_string(format!("tests/fixtures/readings/{name}.txt")).unwrap();
        for case in file.split("\n=== ").skip(1) {
            let (heading, text) = case.split_once('\n').unwrap();
            let fields: Vec<&str> = heading.split('|').map(str::trim).collect();
            cases.push(Case {
                text: format!("{text}\n"),
                options: options_of(fields[1].split_whitespace()),
                optimum: (fields[0] != "refused").then(|| fields[0].parse().unwrap()),
                words: fields[2].to_owned(),
            });
        }
    }
    cases
}

/// A file of `tests/fixtures/inputs`, which were written as people's tools and hands write them.
pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
    pub options: ReadOptions,
    /// Its entry in `expected.json`. The objectives are model-labelled, by enumeration or a peer.
    pub expected: Value,
}

pub fn inputs() -> Vec<Input> {
    let file = |name: &str| std::fs::read(format!("tests/fixtures/inputs/{name}")).unwrap();
    let index: Map<String, Value> = serde_json::from_slice(&file("expected.json")).unwrap();
    let input = |(name, expected): (String, Value)| {
        let flags = expected["args"].as_array().into_iter().flatten();
        let options = options_of(flags.map(|flag| flag.as_str().unwrap()));
        Input { bytes: file(&name), name, options, expected }
    };
    index.into_iter().map(input).collect()
}
