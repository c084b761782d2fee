//! The names in reach: *globals*, which statements define, and *locals*, which loops bind.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Expr, ExprKind, Function};
use crate::lang::value::Value;

#[derive(Default)]
pub struct Names<'a> {
    globals: IndexMap<&'a str, Value, FxBuildHasher>,
    functions: IndexMap<&'a str, Rc<Function<'a>>, FxBuildHasher>,
    /// The innermost come last.
    locals: Vec<(&'a str, Value)>,
    /// The names whose statements have a mistake. Using one is not reported as another.
    lost: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    #[inline]
    pub fn find(&self, name: &str) -> Option<&Value> {
        // Names are short, so comparing bytes in place beats a call.
        let is_named = |known: &str| {
            known.len() == name.len() && known.bytes().zip(name.bytes()).all(|(a, b)| a == b)
        };
        match self.locals.iter().rev().find(|(known, _)| is_named(known)) {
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
                .hint(format!("call it: `{}`", function.signature));
        }
        let locals = self.locals.iter().map(|(name, _)| name);
        Error::new(format!("`{name}` is not defined"))
            .hint("declare it on an earlier line")
            .suggest(name, self.globals.keys().chain(locals))
    }

    /// Refuses a name that an earlier statement has taken.
    pub fn check_free(&self, name: &str) -> Result<()> {
        if self.globals.contains_key(name) || self.functions.contains_key(name) {
            return Err(Error::new(format!("`{name}` is defined twice")).at(name));
        }
        Ok(())
    }

    pub fn define(&mut self, name: &'a str, value: Value) {
        self.globals.insert(name, value);
    }

    pub fn define_function(&mut self, function: Rc<Function<'a>>) {
        self.functions.insert(function.name, function);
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
            ExprKind::List(parts) if value.count() == Some(parts.len() as u64) => {
                for (part, position) in parts.iter().zip(0..) {
                    self.bind(part, value.item(position))?;
                }
            }
            ExprKind::List(parts) => {
                let message = format!("expected {} values to unpack", parts.len());
                return Err(Error::new(message).at(pattern.text));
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
