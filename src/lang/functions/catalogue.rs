//! The list of all built-in functions.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use super::{aggregates, collections, combinatorics, numbers, random};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

pub struct Builtin {
    /// How it is called, such as `round(x, digits)`.
    pub signature: &'static str,
    pub run: fn(&mut Evaluator, &Arguments) -> Result<Value>,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split_once('(').map_or(self.signature, |(name, _)| name)
    }
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let tables = [
        aggregates::FUNCTIONS,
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
