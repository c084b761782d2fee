//! Evaluating a call: finding the function and handing it its arguments.

use smallvec::SmallVec;

use super::arguments::Arguments;
use super::catalogue::{self, Builtin};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Call, Expr, ExprKind};
use crate::lang::value::Value;

/// The functions whose work does not grow with the size of their arguments.
const CONSTANT_TIME: [&str; 2] = ["len", "get"];

impl<'a> Evaluator<'a> {
    pub fn call(&mut self, call: &Call<'a>, text: &str) -> Result<Value> {
        let name = call.function;
        if let ("sum", [Expr { kind: ExprKind::Comprehension(generator), .. }]) =
            (name, &call.arguments[..])
        {
            return self.sum_of_generator(generator);
        }
        let Some(function) = catalogue::find(name) else {
            return Err(Error::new(format!("there is no function `{name}`"))
                .at(name)
                .suggest(name, catalogue::builtins().map(Builtin::name)));
        };
        let mut values = SmallVec::<[Value; 3]>::new();
        for argument in &call.arguments {
            values.push(self.evaluate(argument)?);
        }
        if !CONSTANT_TIME.contains(&name) {
            self.spend(values.iter().filter_map(Value::count).fold(0, u64::saturating_add))?;
        }
        (function.run)(self, &Arguments { function, values: &values, text })
    }
}
