//! The arguments of one call of a built-in function.

use super::catalogue::Builtin;
use crate::lang::error::{Error, Result};
use crate::lang::value::Value;

#[derive(Clone, Copy)]
pub struct Arguments<'c> {
    pub function: &'static Builtin,
    /// All of them: those that were given by position, and then those that were given by name.
    pub all: &'c [Value],
    /// The names of the last ones.
    pub keywords: &'c [&'c str],
    /// Whether the function follows a dot, as NumPy's and Gurobi's do.
    pub follows_dot: bool,
    /// The call as it is written, which names any variable that it adds to the model.
    pub text: &'c str,
}

impl<'c> Arguments<'c> {
    /// Those that were given by position.
    pub fn values(&self) -> &'c [Value] {
        &self.all[..self.all.len() - self.keywords.len()]
    }

    /// Those that were given by position, if there are exactly `N`.
    pub fn exactly<const N: usize>(&self) -> Result<&'c [Value; N]> {
        self.values().try_into().map_err(|_| self.misuse())
    }

    pub fn only(&self) -> Result<&'c Value> {
        let [only] = self.exactly()?;
        Ok(only)
    }

    pub fn keyword(&self, name: &str) -> Option<&'c Value> {
        let place = self.keywords.iter().position(|&keyword| keyword == name)?;
        Some(&self.all[self.values().len() + place])
    }

    /// The first `N` arguments, and one more that may be left out or given by its name.
    pub fn and_optional<const N: usize>(
        &self,
        name: &str,
    ) -> Result<(&'c [Value; N], Option<&'c Value>)> {
        match (self.values().split_first_chunk(), self.keyword(name)) {
            (Some((first, [])), named) => Ok((first, named)),
            (Some((first, [last])), None) => Ok((first, Some(last))),
            _ => Err(self.misuse()),
        }
    }

    /// The error that the function cannot be called so.
    pub fn misuse(&self) -> Error {
        Error::new(format!("these arguments do not suit `{}`", self.function.name()))
            .hint(format!("write `{}`", self.function.signature))
    }
}
