//! The list of all built-in functions, and their other names.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use super::{
    aggregates, arrays, collections, combinatorics, constraints, extremes, numbers, random, sets,
    texts,
};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

/// What NumPy, PuLP, Gurobi and others call a function, and what it is called here.
const ALIASES: &[(&str, &[&str])] = &[
    ("sum", &["quicksum", "lpSum", "xsum", "fsum"]),
    ("dot", &["matmul", "lpDot", "sumprod"]),
    ("all_different", &["alldifferent", "AllDifferent", "alldiff", "AllDiff", "all_diff"]),
    ("no_overlap", &["nooverlap", "NoOverlap", "disjunctive"]),
    ("abs", &["fabs", "absolute", "abs_"]),
    ("max", &["amax", "max_"]),
    ("min", &["amin", "min_"]),
    ("mean", &["average", "fmean"]),
    ("var", &["pvariance"]),
    ("cumsum", &["accumulate"]),
    ("pow", &["power"]),
    ("int", &["trunc"]),
    ("round", &["rint", "around"]),
    ("asin", &["arcsin"]),
    ("acos", &["arccos"]),
    ("atan", &["arctan"]),
    ("atan2", &["arctan2"]),
    ("radians", &["deg2rad"]),
    ("array", &["asarray", "to_numpy"]),
    ("flatten", &["ravel"]),
    ("eye", &["identity"]),
    ("diag", &["diagonal"]),
    ("list", &["tuple", "tolist", "to_list", "itertuples"]),
    ("enumerate", &["iterrows"]),
    ("set", &["frozenset", "unique"]),
    ("chain", &["concatenate"]),
];

type Run = fn(&mut Evaluator, &Arguments) -> Result<Value>;

pub struct Builtin {
    /// How it is called. A parameter with `=` is optional and may be given by its name.
    pub signature: &'static str,
    /// What it gives, for the editor.
    #[cfg_attr(not(feature = "web"), expect(dead_code, reason = "only the page has an editor"))]
    pub summary: &'static str,
    pub(super) on_variables: OnVariables,
    pub(super) run: Run,
}

/// What a function does with arguments that depend on variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnVariables {
    /// It takes them as they are.
    Direct,
    /// It is worked out for each value that they can take, which gives a table.
    ByCases,
    /// The same, and given an array it is applied to each item.
    EachByCases,
    /// It is applied to each item of an array and to each case of a choice, and takes other
    /// variables as they are.
    EachDirect,
}

pub const fn direct(signature: &'static str, summary: &'static str, run: Run) -> Builtin {
    Builtin { signature, summary, on_variables: OnVariables::Direct, run }
}

pub const fn by_cases(signature: &'static str, summary: &'static str, run: Run) -> Builtin {
    Builtin { signature, summary, on_variables: OnVariables::ByCases, run }
}

pub const fn each_by_cases(signature: &'static str, summary: &'static str, run: Run) -> Builtin {
    Builtin { signature, summary, on_variables: OnVariables::EachByCases, run }
}

pub const fn each_direct(signature: &'static str, summary: &'static str, run: Run) -> Builtin {
    Builtin { signature, summary, on_variables: OnVariables::EachDirect, run }
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split_once('(').map_or(self.signature, |(name, _)| name)
    }

    pub(super) fn takes_keyword(&self, keyword: &str) -> bool {
        self.signature
            .split(['(', ' '])
            .any(|parameter| parameter.split_once('=').is_some_and(|(name, _)| name == keyword))
    }
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let tables = [
        aggregates::FUNCTIONS,
        extremes::FUNCTIONS,
        constraints::FUNCTIONS,
        collections::FUNCTIONS,
        sets::FUNCTIONS,
        combinatorics::FUNCTIONS,
        numbers::FUNCTIONS,
        arrays::FUNCTIONS,
        texts::FUNCTIONS,
        random::FUNCTIONS,
    ];
    tables.into_iter().flatten()
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
        let mut by_name: FxHashMap<_, _> =
            builtins().map(|builtin| (builtin.name(), builtin)).collect();
        for &(name, aliases) in ALIASES {
            let builtin = by_name[name];
            by_name.extend(aliases.iter().map(|&alias| (alias, builtin)));
        }
        by_name
    });
    BY_NAME.get(name).copied()
}

pub fn is_builtin(name: &str) -> bool {
    find(name).is_some()
}

/// Whether a function gives a table when it is called with lookups. The model's own may.
pub fn is_function_of_numbers(name: &str) -> bool {
    find(name).is_none_or(|builtin| builtin.on_variables != OnVariables::Direct)
}
