//! The list of all built-in functions.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use super::{aggregates, collections, combinatorics, constraints, extremes, numbers, random};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

pub struct Builtin {
    /// How it is called, such as `round(x, digits)`.
    pub signature: &'static str,
    pub on_variables: OnVariables,
    pub run: fn(&mut Evaluator, &Arguments) -> Result<Value>,
}

/// What a function does with arguments that depend on variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnVariables {
    /// It takes them as they are.
    Direct,
    /// It is worked out for each value that they can take, which gives a table.
    ByCases,
    /// It is worked out for each case of a choice, and takes other variables as they are.
    ChoicesByCases,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split_once('(').map_or(self.signature, |(name, _)| name)
    }
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let tables = [
        aggregates::FUNCTIONS,
        extremes::FUNCTIONS,
        constraints::FUNCTIONS,
        numbers::FUNCTIONS,
        collections::FUNCTIONS,
        combinatorics::FUNCTIONS,
        random::FUNCTIONS,
    ];
    tables.into_iter().flatten()
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| builtins().map(|builtin| (builtin.name(), builtin)).collect());
    BY_NAME.get(name).copied()
}

/// Whether a function gives a table when it is called with lookups. The model's own may.
pub fn is_function_of_numbers(name: &str) -> bool {
    find(name).is_none_or(|builtin| builtin.on_variables != OnVariables::Direct)
}
