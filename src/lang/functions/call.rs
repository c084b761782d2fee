//! Evaluating a call: finding the function and handing it its arguments.

use smallvec::SmallVec;

use super::arguments::Arguments;
use super::catalogue::{self, Builtin, OnVariables};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Call, Expr, ExprKind};
use crate::lang::value::Value;

use super::aggregates::generator_of_sum;

/// The functions whose work does not grow with the size of their arguments.
const CONSTANT_TIME: [&str; 2] = ["len", "get"];

impl<'a> Evaluator<'a> {
    pub fn call(&mut self, call: &Call<'a>, text: &str) -> Result<Value> {
        let name = call.function;
        if let Some(function) = self.names.function(name) {
            return self.call_defined(&function, call);
        }
        if let Some(generator) = generator_of_sum(call) {
            return self.sum_of_generator(generator);
        }
        let Some(function) = catalogue::find(name) else { return Err(self.unknown_function(name)) };
        let mut values = SmallVec::<[Value; 3]>::new();
        for argument in &call.arguments {
            values.push(self.argument(function, argument)?);
        }
        let by_cases = match function.on_variables {
            OnVariables::ByCases | OnVariables::ChoicesByCases => {
                values.iter().any(|value| matches!(value, Value::Choice(_)))
            }
            // The collection to work on may itself be looked up by a variable.
            OnVariables::Direct => {
                matches!(values.first(), Some(Value::Choice(choice)) if choice.outcomes.get(0).count().is_some())
            }
        };
        if by_cases {
            return self
                .by_cases(name, &values, &mut |this, values| this.run(function, values, text));
        }
        self.run(function, &values, text)
    }

    fn argument(&mut self, function: &Builtin, argument: &Expr<'a>) -> Result<Value> {
        let is_arithmetic = matches!(argument.kind, ExprKind::Arithmetic(_));
        let formula = match function.on_variables {
            OnVariables::ByCases | OnVariables::ChoicesByCases if is_arithmetic => {
                self.formula(argument)?
            }
            _ => None,
        };
        let value = formula.map_or_else(|| self.evaluate(argument), Ok)?;
        if function.on_variables != OnVariables::ByCases {
            return Ok(value);
        }
        self.as_choice(value, argument.text).map_err(|error| error.at(argument.text))
    }

    fn run(&mut self, function: &'static Builtin, values: &[Value], text: &str) -> Result<Value> {
        if !CONSTANT_TIME.contains(&function.name()) {
            self.spend(values.iter().filter_map(Value::count).fold(0, u64::saturating_add))?;
        }
        (function.run)(self, &Arguments { function, values, text })
    }

    fn unknown_function(&self, name: &'a str) -> Error {
        if self.names.is_lost(name) {
            return Error::already_reported();
        }
        Error::new(format!("there is no function `{name}`")).at(name).suggest(
            name,
            catalogue::builtins().map(|builtin| builtin.name()).chain(self.names.function_names()),
        )
    }
}
