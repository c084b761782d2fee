//! The model's own functions: `let load(m) = …`.

use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Function, Keyword, Signature};
use crate::lang::value::Value;
use crate::model::Limit;
use crate::text::counted;

/// A call whose body is being evaluated.
pub struct OpenCall<'a> {
    name: &'a str,
    /// How deep its body and those of its callers nest, together.
    depth: usize,
}

impl<'a> Evaluator<'a> {
    /// Evaluates a function's body, which sees its arguments and the globals but no caller's locals.
    pub(super) fn call_defined(
        &mut self,
        function: &Function<'a>,
        values: Vec<Value>,
        keywords: &[Keyword<'a>],
    ) -> Result<Value> {
        let name = function.signature.name;
        let arguments = self.arguments_for(&function.signature, values, keywords)?;
        if self.open_calls.iter().any(|open| open.name == name) {
            return Err(Error::new(format!("`{name}` calls itself, and there is no recursion"))
                .hint("write it with `sum` or `prod` over a range"));
        }
        let depth = function.depth + self.open_calls.last().map_or(0, |open| open.depth);
        Limit::NESTING.check(depth)?;
        self.spend(1)?;
        self.open_calls.push(OpenCall { name, depth });
        let callers_locals = self.names.replace_locals(Vec::new());
        let result = self.body(function, arguments);
        self.names.replace_locals(callers_locals);
        self.open_calls.pop();
        result
    }

    /// The argument for each parameter, where one is given or there is no default.
    fn arguments_for(
        &mut self,
        signature: &Signature<'a>,
        values: Vec<Value>,
        keywords: &[Keyword<'a>],
    ) -> Result<Vec<Option<Value>>> {
        let Signature { name, text, parameters } = signature;
        let misuse = |message: String| Error::new(message).hint(format!("write `{text}`"));
        let given = values.len() + keywords.len();
        let wrong_count = || {
            misuse(format!("`{name}` takes {}, not {given}", counted(parameters.len(), "argument")))
        };
        if given > parameters.len() {
            return Err(wrong_count());
        }
        let mut arguments: Vec<_> = values.into_iter().map(Some).collect();
        arguments.resize(parameters.len(), None);
        for keyword in keywords {
            let place = parameters.iter().position(|parameter| parameter.name == keyword.name);
            let Some(place) = place.filter(|&place| arguments[place].is_none()) else {
                return Err(misuse(format!("`{name}` cannot take this `{}=`", keyword.name))
                    .at(keyword.name));
            };
            arguments[place] = Some(self.evaluate(&keyword.value)?);
        }
        let is_missing =
            |place: usize| arguments[place].is_none() && parameters[place].default.is_none();
        if (0..parameters.len()).any(is_missing) { Err(wrong_count()) } else { Ok(arguments) }
    }

    fn body(&mut self, function: &Function<'a>, arguments: Vec<Option<Value>>) -> Result<Value> {
        for (parameter, argument) in function.signature.parameters.iter().zip(arguments) {
            let value = match (argument, &parameter.default) {
                (None, Some(default)) => Some(self.evaluate(default)?),
                (argument, _) => argument,
            };
            if let Some(value) = value {
                self.names.bind_name(parameter.name, value);
            }
        }
        for (name, value) in &function.locals {
            let value = self.evaluate(value)?;
            self.names.bind_name(name, value);
        }
        self.evaluate(&function.body)
    }
}
