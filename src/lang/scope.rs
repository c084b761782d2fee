//! Evaluating expressions: names, loops and the walk over the tree.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Inputs;
use super::lexer::is_word;
use super::mistake::{Mistake, Outcome};
use super::syntax::{Clause, Expr, Form};
use super::value::Value;
use crate::lang::outline::Outline;
use crate::model::{Limit, Model};

/// The model so far, and the names in reach.
pub(super) struct Scope<'a> {
    pub model: Model,
    pub outline: Outline,
    pub inputs: Inputs<'a>,
    /// The names among the inputs that the model has asked for.
    pub used: FxHashSet<&'a str>,
    /// `None` for a name whose statement has a mistake.
    pub globals: IndexMap<&'a str, Option<Value>, FxBuildHasher>,
    pub locals: Vec<(&'a str, Value)>,
    /// The words that the present statement uses within an index.
    pub subscripts: Vec<&'a str>,
    pub has_objective: bool,
    steps: u64,
    loops: usize,
}

/// Called for each pass of a loop, with the item of each `for`.
type Body<'a, 'b> = dyn FnMut(&mut Scope<'a>, &[Value]) -> Outcome<'a, ()> + 'b;

impl<'a> Scope<'a> {
    pub fn new(inputs: Inputs<'a>) -> Self {
        let (model, outline, used, globals, locals, subscripts) = Default::default();
        Self {
            model,
            outline,
            inputs,
            used,
            globals,
            locals,
            subscripts,
            has_objective: false,
            steps: 0,
            loops: 0,
        }
    }

    /// Accounts for work that is about to be done.
    pub fn spend(&mut self, steps: u64) -> Outcome<'a, ()> {
        self.steps = self.steps.saturating_add(steps);
        Ok(Limit::LOOP_STEPS.check(self.steps)?)
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > Limit::LOOP_STEPS.most
    }

    /// Evaluates `expr` and converts it, pointing at `expr` if either fails.
    pub fn read<T>(
        &mut self,
        expr: &Expr<'a>,
        convert: impl FnOnce(&mut Self, Value) -> Outcome<'a, T>,
    ) -> Outcome<'a, T> {
        self.walk(expr)
            .and_then(|value| convert(self, value))
            .map_err(|mistake| mistake.at(expr.at))
    }

    /// Most of what a loop evaluates is its own counters, which take a short way.
    #[inline]
    pub fn eval(&mut self, expr: &Expr<'a>) -> Outcome<'a, Value> {
        if let Form::Name = expr.form
            && let Some(&Value::Number(number)) = self.local(expr.at)
        {
            return Ok(Value::Number(number));
        }
        self.read(expr, |_, value| match value {
            Value::Number(number) if !number.is_finite() => {
                Err(Mistake::new("this is not a finite number"))
            }
            value => Ok(value),
        })
    }

    pub fn eval_all(&mut self, exprs: &[Expr<'a>]) -> Outcome<'a, Vec<Value>> {
        exprs.iter().map(|expr| self.eval(expr)).collect()
    }

    fn walk(&mut self, expr: &Expr<'a>) -> Outcome<'a, Value> {
        match &expr.form {
            Form::Number(number) => Ok(Value::Number(*number)),
            Form::Text(text) => Ok(Value::Text((*text).into())),
            Form::Name => self.name(expr.at),
            Form::List(items) => Ok(Value::List(self.eval_all(items)?.into())),
            Form::Dict(pairs) => {
                let pairs = self.eval(pairs)?.items()?;
                Value::map(pairs.iter().map(|pair| (pair.item(0), pair.item(1))).collect(), 0)
            }
            Form::Comprehension(element, clauses) => {
                let mut items = Vec::new();
                self.repeat(clauses, &mut |scope, _| {
                    items.push(scope.eval(element)?);
                    Ok(Limit::TERMS.check(items.len())?)
                })?;
                Ok(Value::List(Rc::from(items)))
            }
            Form::Call(function, arguments) => self.call(function, arguments, expr.at),
            Form::Lookup(..) => self.lookup(expr),
            Form::Axis(inner) => match self.eval(inner)? {
                count @ Value::Number(_) => super::functions::range(0, count.whole()?, 1),
                items => Ok(items),
            },
            Form::Slice(base, parts) => {
                let mut numbers = [None; 3];
                for (number, part) in numbers.iter_mut().zip(&**parts) {
                    *number = part
                        .as_ref()
                        .map(|part| self.read(part, |_, value| value.whole()))
                        .transpose()?;
                }
                let slice = self.eval(base)?.slice(numbers)?;
                self.spend(slice.len()?).map(|()| slice)
            }
            Form::Negate(inner) => Ok((-self.polynomial_of(inner)?).into()),
            Form::Not(inner) => self.read(inner, |scope, value| scope.not(value, inner.at)),
            Form::Chain(first, rest) => self.chain(first, rest, expr.at),
            Form::Compare(first, rest) => self.comparisons(first, rest),
            Form::Conditional(parts) => self.conditional(parts),
        }
    }

    /// Names are short, so comparing bytes in place beats a call.
    #[inline]
    pub fn local(&self, name: &str) -> Option<&Value> {
        let is_named = |known: &str| {
            known.len() == name.len() && known.bytes().zip(name.bytes()).all(|(a, b)| a == b)
        };
        self.locals.iter().rev().find(|local| is_named(local.0)).map(|local| &local.1)
    }

    fn name(&self, name: &'a str) -> Outcome<'a, Value> {
        if let Some(value) = self.local(name) {
            return Ok(value.clone());
        }
        match self.globals.get(name) {
            Some(value) => value.clone().ok_or(Mistake { at: None, diagnostic: None }),
            None => Err(Mistake::new(format!("`{name}` is not defined"))
                .hint("declare it on an earlier line")
                .suggest(
                    name,
                    self.globals.keys().chain(self.locals.iter().map(|local| &local.0)),
                )),
        }
    }

    /// Runs `body` for each combination that the clauses let through.
    pub fn repeat(&mut self, clauses: &[Clause<'a>], body: &mut Body<'a, '_>) -> Outcome<'a, ()> {
        Limit::NESTING.check(self.loops + clauses.len())?;
        self.foresee(clauses)?;
        self.loops += clauses.len();
        let result = self.pass(clauses, &mut Vec::new(), body);
        self.loops -= clauses.len();
        result
    }

    /// Refuses nested loops that are sure to pass the limit, without running up to it.
    fn foresee(&mut self, clauses: &[Clause<'a>]) -> Outcome<'a, ()> {
        let (mut steps, mut bound) = (1_u64, Vec::new());
        let is_outermost_nest = clauses.len() > 1 && self.loops == 0;
        for clause in clauses.iter().take_while(|_| is_outermost_nest) {
            let Clause::For(pattern, items) = clause else { break };
            let is_plain =
                matches!(items.form, Form::Name | Form::Axis(_) | Form::Call("range", _));
            if !is_plain || words(items.at).any(|word| bound.contains(&word)) {
                break;
            }
            steps = steps.saturating_mul(self.read(items, |_, items| items.len())?);
            Limit::LOOP_STEPS.check(steps).map_err(|error| Mistake::from(error).at(items.at))?;
            bound.extend(pattern.iter().flat_map(|pattern| words(pattern.at)));
        }
        Ok(())
    }

    fn pass(
        &mut self,
        clauses: &[Clause<'a>],
        chosen: &mut Vec<Value>,
        body: &mut Body<'a, '_>,
    ) -> Outcome<'a, ()> {
        match clauses {
            [] => body(self, chosen),
            [Clause::If(test), rest @ ..] => {
                let holds = self.read(test, |_, value| {
                    value.plain_truth().ok_or_else(|| value.is_not("a plain truth value"))
                })?;
                if holds { self.pass(rest, chosen, body) } else { Ok(()) }
            }
            [Clause::For(pattern, items), rest @ ..] => {
                let source = items.at;
                let (length, items) = self.read(items, |scope, items| {
                    // Python gives a list's values and a dictionary's keys, and this looks like either.
                    if items.axes() > 0
                        && pattern.as_ref().is_some_and(|pattern| {
                            !words(pattern.at).any(|word| scope.subscripts.contains(&word))
                        })
                    {
                        return Err(Mistake::new("this could mean the indices or the values")
                            .hint(format!("write `keys({source})` or `values({source})`")));
                    }
                    scope.spend(items.len()?)?;
                    Ok((items.len()?, items))
                })?;
                let outer = self.locals.len();
                for item in (0..length).map(|position| items.item(position)) {
                    if let Some(pattern) = pattern {
                        self.bind(pattern, item.clone())?;
                    }
                    chosen.push(item);
                    self.pass(rest, chosen, body)?;
                    chosen.pop();
                    self.locals.truncate(outer);
                }
                Ok(())
            }
        }
    }

    fn bind(&mut self, pattern: &Expr<'a>, value: Value) -> Outcome<'a, ()> {
        match &pattern.form {
            Form::Name => {
                self.locals.push((pattern.at, value));
                Ok(())
            }
            Form::List(parts) if value.len().is_ok_and(|length| length == parts.len() as u64) => {
                parts
                    .iter()
                    .zip(0..)
                    .try_for_each(|(part, position)| self.bind(part, value.item(position)))
            }
            Form::List(parts) => {
                Err(Mistake::new(format!("expected {} values to unpack", parts.len()))
                    .at(pattern.at))
            }
            _ => Err(Mistake::new("expected a name for the items").at(pattern.at)),
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word(c)).filter(|word| !word.is_empty())
}
