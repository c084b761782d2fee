//! The arguments of one call of a built-in function.

use super::catalogue::Builtin;
use crate::lang::error::{Error, Result};
use crate::lang::value::Value;

pub struct Arguments<'c> {
    pub function: &'static Builtin,
    pub values: &'c [Value],
    /// The call as it is written, which names any variable that it adds to the model.
    pub text: &'c str,
}

impl Arguments<'_> {
    /// The arguments, if there are exactly `N`.
    pub fn exactly<const N: usize>(&self) -> Result<&[Value; N]> {
        self.values.try_into().map_err(|_| self.misuse())
    }

    pub fn only(&self) -> Result<&Value> {
        let [only] = self.exactly()?;
        Ok(only)
    }

    /// The error that the function cannot be called so.
    pub fn misuse(&self) -> Error {
        Error::new(format!("these arguments do not suit `{}`", self.function.name()))
            .hint(format!("write `{}`", self.function.signature))
    }
}
