//! Reading and solving a model's text.

use annealab::formats::{ReadOptions, Reading, read};
use annealab::model::Model;
use annealab::run::{Report, Settings};
use annealab::text::{Diagnostic, Refusal};

use crate::ticking;

pub fn read_with(text: &str, data: &[(&str, &str)]) -> Result<Reading, Refusal> {
    let mut options = ReadOptions::default();
    options.format = Some("anl".to_owned());
    options.data.extend(data.iter().map(|&(name, table)| (name.to_owned(), table.to_owned())));
    read(text.as_bytes(), &options)
}

pub fn reading(text: &str) -> Reading {
    read_with(text, &[]).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

pub fn model(text: &str) -> Model {
    reading(text).model
}

pub fn solved(reading: Reading) -> Report {
    ticking(reading, &Settings::default(), 1e-3)
}

pub fn answer(text: &str) -> Report {
    solved(reading(text))
}

/// Checks that each model is solved to its optimum.
pub fn assert_optima(cases: &[(&str, f64)]) {
    for &(text, optimum) in cases {
        assert_eq!(answer(text).objective, Some(optimum), "{text}");
    }
}

/// Checks the value of each expression without variables.
pub fn assert_values(cases: &[(&str, f64)]) {
    for &(text, value) in cases {
        assert_eq!(model(&format!("minimize {text}")).objective().constant(), value, "{text}");
    }
}

pub fn mistakes(text: &str) -> Vec<Diagnostic> {
    read_with(text, &[]).err().unwrap_or_else(|| panic!("no mistake in {text}")).diagnostics
}
