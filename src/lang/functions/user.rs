//! The model's own functions: `let load(m) = …`.

use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Call, Function};
use crate::lang::value::Value;
use crate::model::Limit;
use crate::text::counted;

impl<'a> Evaluator<'a> {
    /// Evaluates a function's body, which sees its arguments and the globals but no caller's locals.
    pub(super) fn call_defined(
        &mut self,
        function: &Function<'a>,
        call: &Call<'a>,
    ) -> Result<Value> {
        let arguments = self.arguments_for(function, call)?;
        if self.open_calls.iter().any(|open| open.name == function.name) {
            return Err(Error::new(format!("`{}` calls itself", function.name))
                .hint("there is no recursion: write it with `sum` or `prod` over a range"));
        }
        let depth = function.depth + self.open_calls.last().map_or(0, |open| open.depth);
        Limit::NESTING.check(depth)?;
        self.spend(1)?;
        self.open_calls.push(OpenCall { name: function.name, depth });
        let callers_locals = self.names.replace_locals(arguments);
        let result = self.evaluate(&function.body);
        self.names.replace_locals(callers_locals);
        self.open_calls.pop();
        result
    }

    fn arguments_for(
        &mut self,
        function: &Function<'a>,
        call: &Call<'a>,
    ) -> Result<Vec<(&'a str, Value)>> {
        if call.arguments.len() != function.parameters.len() {
            let wanted = counted(function.parameters.len(), "argument");
            let message =
                format!("`{}` takes {wanted}, not {}", function.name, call.arguments.len());
            return Err(Error::new(message).hint(format!("write `{}`", function.signature)));
        }
        let values = self.evaluate_all(&call.arguments)?;
        Ok(function.parameters.iter().copied().zip(values).collect())
    }
}

/// A call whose body is being evaluated.
pub struct OpenCall<'a> {
    name: &'a str,
    /// How deep its body and those of its callers nest, together.
    depth: usize,
}
