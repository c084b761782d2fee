//! The names in reach: *globals*, which statements define, and *locals*, which loops bind.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Expr, ExprKind, Function};
use crate::lang::value::{Value, is_same_word};

#[derive(Default)]
pub struct Names<'a> {
    globals: IndexMap<&'a str, Value, FxBuildHasher>,
    functions: IndexMap<&'a str, Rc<Function<'a>>, FxBuildHasher>,
    /// The innermost come last.
    locals: Vec<(&'a str, Value)>,
    /// The names whose statements have a mistake. Using one is not reported as another.
    lost: FxHashSet<&'a str>,
    /// The names that some statement of the model sets out to define.
    expected: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    #[inline]
    pub fn find(&self, name: &str) -> Option<&Value> {
        match self.locals.iter().rev().find(|(known, _)| is_same_word(known, name)) {
            Some((_, value)) => Some(value),
            None => self.globals.get(name),
        }
    }

    /// The error that nothing has this name.
    pub fn unknown(&self, name: &str) -> Error {
        if self.is_lost(name) {
            return Error::already_reported();
        }
        if let Some(function) = self.functions.get(name) {
            return Error::new(format!("`{name}` is a function"))
                .hint(format!("call it: `{}`", function.signature.text));
        }
        let error = Error::about_name(format!("`{name}` is not defined"));
        if self.is_expected(name) {
            return error
                .hint("a name must be defined above the lines that use it, and outside any loop");
        }
        let locals = self.locals.iter().map(|(name, _)| name);
        let hint = match name {
            "random" => "write `random(seed, index)` or `randint(low, high, seed, index)`",
            "np" | "numpy" | "math" => {
                "this part of the module is not here; for random data, write `random(seed, index)`"
            }
            "i" | "j" | "k" => "if it is an index, add a loop for it: `for i in items`",
            _ => "declare it on an earlier line",
        };
        error.hint(hint).suggest(name, self.globals.keys().chain(locals))
    }

    pub fn expect(&mut self, names: impl Iterator<Item = &'a str>) {
        self.expected.extend(names);
    }

    pub fn is_expected(&self, name: &str) -> bool {
        self.expected.contains(name)
    }

    /// Refuses a name that an earlier statement has taken.
    pub fn check_free(&self, name: &str) -> Result<()> {
        if self.globals.contains_key(name) || self.functions.contains_key(name) {
            let hint =
                "a name keeps its value: choose another, or to state a rule write `require … == …`";
            return Err(Error::new(format!("`{name}` is defined twice")).at(name).hint(hint));
        }
        Ok(())
    }

    pub fn define(&mut self, name: &'a str, value: Value) {
        self.globals.insert(name, value);
    }

    pub fn define_function(&mut self, function: Rc<Function<'a>>) {
        self.functions.insert(function.signature.name, function);
    }

    pub fn function(&self, name: &str) -> Option<Rc<Function<'a>>> {
        self.functions.get(name).cloned()
    }

    pub fn function_names(&self) -> impl Iterator<Item = &'a str> {
        self.functions.keys().copied()
    }

    pub fn is_lost(&self, name: &str) -> bool {
        self.lost.contains(name)
    }

    pub fn mark_lost(&mut self, name: &'a str) {
        self.lost.insert(name);
    }

    /// Makes locals of the names in a pattern such as `i, (a, b)`.
    pub fn bind(&mut self, pattern: &Expr<'a>, value: Value) -> Result<()> {
        match &pattern.kind {
            ExprKind::Name => self.bind_name(pattern.text, value),
            ExprKind::List(parts) => {
                let items = match value {
                    Value::List(items) if items.len() == parts.len() => items,
                    other => {
                        other.unpacked(parts.len()).map_err(|error| error.at(pattern.text))?.into()
                    }
                };
                for (part, item) in parts.iter().zip(items.iter()) {
                    self.bind(part, item.clone())?;
                }
            }
            _ => return Err(Error::new("expected a name for the items").at(pattern.text)),
        }
        Ok(())
    }

    pub fn bind_name(&mut self, name: &'a str, value: Value) {
        self.locals.push((name, value));
    }

    /// Puts other locals in reach in place of the present ones, which it returns.
    pub fn replace_locals(&mut self, locals: Vec<(&'a str, Value)>) -> Vec<(&'a str, Value)> {
        std::mem::replace(&mut self.locals, locals)
    }

    pub fn local_count(&self) -> usize {
        self.locals.len()
    }

    /// Forgets the locals that were bound since there were `count` of them.
    pub fn drop_locals_from(&mut self, count: usize) {
        self.locals.truncate(count);
    }
}
