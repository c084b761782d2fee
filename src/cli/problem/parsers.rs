//! Parsers for the values of flags, which clap calls.

use serde::de::{DeserializeOwned, IntoDeserializer, value};

use crate::run::Solver;

/// A choice by the name it has in JSON, so that the command and the JavaScript API agree.
pub(crate) fn named<T: DeserializeOwned>(name: &str) -> Result<T, value::Error> {
    T::deserialize(name.to_lowercase().into_deserializer())
}

/// Also takes the names of Azure's retired solvers, such as `microsoft.tabu-parameterfree.cpu`.
pub(crate) fn solver(name: &str) -> Result<Solver, value::Error> {
    let name = name.trim_start_matches("microsoft.");
    named(name.trim_end_matches(".cpu").trim_end_matches("-parameterfree"))
}

/// `NAME=VALUE`.
pub(crate) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// Two numbers, as in `-10,10`.
pub(crate) fn pair(text: &str) -> Result<[f64; 2], &'static str> {
    const EXPECTED: &str = "expected two numbers with a comma between them";
    let number = |text: &str| text.trim().parse().map_err(|_| EXPECTED);
    let (first, second) = text.split_once(',').ok_or(EXPECTED)?;
    Ok([number(first)?, number(second)?])
}
