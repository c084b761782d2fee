//! Evaluating a call: finding the function and handing it its arguments.

use smallvec::SmallVec;

use super::aggregates::generator_of_sum;
use super::arguments::Arguments;
use super::catalogue::{self, Builtin, OnVariables};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Call, Expr, ExprKind, Keyword};
use crate::lang::value::Value;

/// The functions whose work does not grow with the size of their arguments.
const CONSTANT_TIME: [&str; 2] = ["len(", "get("];

type Values = SmallVec<[Value; 3]>;

impl<'a> Evaluator<'a> {
    pub fn call(&mut self, call: &Call<'a>, text: &str) -> Result<Value> {
        if !call.is_builtin
            && let Some(function) = self.names.function(call.function)
        {
            let values = self.evaluate_all(&call.arguments)?;
            return self.call_defined(&function, values, &call.keywords);
        }
        let function = catalogue::find(call.function).ok_or_else(|| self.unknown_function(call))?;
        if let Some(generator) = generator_of_sum(function, call) {
            return self.sum_of_generator(generator);
        }
        let mut values = Values::new();
        for argument in &call.arguments {
            match &argument.kind {
                ExprKind::Starred(items) => values.extend(self.spread(items)?),
                _ => values.push(self.argument(function, argument)?),
            }
        }
        let mut keywords = SmallVec::<[&str; 2]>::new();
        for Keyword { name, value } in &call.keywords {
            if !function.takes_keyword(name) || keywords.contains(name) {
                let error = Error::new(format!("`{}` cannot take this `{name}=`", call.function));
                return Err(error.at(name).hint(format!("write `{}`", function.signature)));
            }
            let given = values.len() - keywords.len();
            values.push(if *name == "key" {
                self.sort_keys(value, &values[..given])?
            } else {
                self.evaluate(value)?
            });
            keywords.push(name);
        }
        self.dispatch(Arguments {
            function,
            all: &values,
            keywords: &keywords,
            follows_dot: call.is_builtin,
            text,
        })
    }

    fn argument(&mut self, function: &Builtin, argument: &Expr<'a>) -> Result<Value> {
        let may_be_formula = function.on_variables != OnVariables::Direct
            && matches!(argument.kind, ExprKind::Arithmetic(_));
        let formula = if may_be_formula { self.formula(argument)? } else { None };
        formula.map_or_else(|| self.evaluate(argument), Ok)
    }

    /// Calls a function once, or for each item or each case of its arguments.
    fn dispatch(&mut self, call: Arguments) -> Result<Value> {
        let on_variables = call.function.on_variables;
        let is_for_each =
            matches!(on_variables, OnVariables::EachByCases | OnVariables::EachDirect);
        match call.all {
            [items, rest @ ..] if is_for_each && items.count().is_some() => {
                return self.nested(|this| this.dispatch_for_each(call, items, rest));
            }
            // The collection to work on may itself be looked up by a variable.
            [Value::Choice(choice), ..] if choice.outcomes.get(0).count().is_some() => {}
            all if on_variables == OnVariables::Direct || !all.iter().any(Value::has_variables) => {
                return self.run(call);
            }
            _ => {}
        }
        let mut operands = Values::new();
        for value in call.all.iter().cloned() {
            operands.push(match on_variables {
                OnVariables::ByCases | OnVariables::EachByCases => {
                    self.as_choice(value, call.text)?
                }
                OnVariables::Direct | OnVariables::EachDirect => value,
            });
        }
        let name = [&[call.function.name()], call.keywords].concat().join(" ");
        self.by_cases(&name, &operands, &mut |this, all| this.run(Arguments { all, ..call }))
    }

    fn dispatch_for_each(
        &mut self,
        call: Arguments,
        items: &Value,
        rest: &[Value],
    ) -> Result<Value> {
        match rest {
            [] => self.map_items(items, &mut |this, item| {
                this.dispatch(Arguments { all: &[item], ..call })
            }),
            [others] => self.pair_items(items, others, &mut |this, a, b| {
                this.dispatch(Arguments { all: &[a, b], ..call })
            }),
            _ => Err(call.misuse()),
        }
    }

    fn run(&mut self, call: Arguments) -> Result<Value> {
        let size = call.all.iter().map(Value::size).fold(0, u64::saturating_add);
        if size > 0 && !CONSTANT_TIME.iter().any(|name| call.function.signature.starts_with(name)) {
            self.spend(size)?;
        }
        (call.function.run)(self, &call)
    }

    /// What `key=` gives for each item: of the one collection, or else for each argument.
    fn sort_keys(&mut self, key: &Expr<'a>, given: &[Value]) -> Result<Value> {
        let items = match given {
            [items] => items.members()?,
            several => several.to_vec(),
        };
        let keys = items.into_iter().map(|item| self.call_named(key, vec![item]));
        Ok(keys.collect::<Result<Vec<_>>>().map_err(|error| error.at(key.text))?.into())
    }

    /// Calls what an expression names: a `lambda`, a function, or a dictionary's `get`.
    pub fn call_named(&mut self, function: &Expr<'a>, values: Vec<Value>) -> Result<Value> {
        match &function.kind {
            ExprKind::Lambda(lambda) if lambda.parameters.len() == values.len() => {
                let locals = self.names.local_count();
                for (name, value) in lambda.parameters.iter().zip(values) {
                    self.names.bind_name(name, value);
                }
                let result = self.evaluate(&lambda.body);
                self.names.drop_locals_from(locals);
                return result;
            }
            ExprKind::Index { base, keys } if keys[0].text == "get" => {
                return self.evaluate(base)?.lookup(&values);
            }
            ExprKind::Name => {
                if let Some(defined) = self.names.function(function.text) {
                    return self.call_defined(&defined, values, &[]);
                }
                if let Some(builtin) = catalogue::find(function.text) {
                    return self.dispatch(Arguments {
                        function: builtin,
                        all: &values,
                        keywords: &[],
                        follows_dot: false,
                        text: function.text,
                    });
                }
            }
            _ => {}
        }
        Err(Error::new("expected a function of one item").hint("write `key=lambda item: …`"))
    }
}
