//! Running the `for` and `if` clauses of comprehensions, declarations and rules.

use smallvec::SmallVec;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Clause, Expr, ExprKind, Loop};
use crate::lang::parse::words;
use crate::lang::value::Value;
use crate::model::Limit;

/// One combination of items that the clauses let through.
#[derive(Default)]
pub struct Pass {
    /// The item of each `for`.
    pub items: Vec<Value>,
}

/// A clause by reference, so that the clauses of a sum can be regrouped.
#[derive(Clone, Copy)]
pub enum Step<'e, 'a> {
    For(&'e Loop<'a>),
    If(&'e Expr<'a>),
}

impl<'e, 'a> Step<'e, 'a> {
    fn of(clause: &'e Clause<'a>) -> Self {
        match clause {
            Clause::For(each) => Self::For(each),
            Clause::If(test) => Self::If(test),
        }
    }

    /// The items of a loop, or the test of a filter.
    pub fn expr(self) -> &'e Expr<'a> {
        match self {
            Self::For(each) => &each.items,
            Self::If(test) => test,
        }
    }
}

type Body<'a, 'b> = dyn FnMut(&mut Evaluator<'a>, &Pass) -> Result<()> + 'b;

/// The first loops, as far as no filter comes between them and none uses another's names.
pub fn independent_loops<'c, 'a>(clauses: &'c [Clause<'a>]) -> Vec<&'c Loop<'a>> {
    let mut loops = Vec::new();
    let mut bound = Vec::new();
    for clause in clauses {
        match clause {
            Clause::For(next) if !words(next.items.text).any(|word| bound.contains(&word)) => {
                bound.extend(next.names());
                loops.push(next);
            }
            _ => break,
        }
    }
    loops
}

impl<'a> Evaluator<'a> {
    /// Runs `body` for each pass, with the loops' names bound.
    pub fn repeat(&mut self, clauses: &[Clause<'a>], body: &mut Body<'a, '_>) -> Result<()> {
        if clauses.len() > 1 && self.open_clauses == 0 {
            self.refuse_hopeless_nest(clauses)?;
        }
        let steps: SmallVec<[Step; 4]> = clauses.iter().map(Step::of).collect();
        self.repeat_steps(&steps, body)
    }

    pub fn repeat_steps(&mut self, steps: &[Step<'_, 'a>], body: &mut Body<'a, '_>) -> Result<()> {
        Limit::NESTING.check(self.open_clauses + steps.len())?;
        self.open_clauses += steps.len();
        let result = self.run_steps(steps, &mut Pass::default(), body);
        self.open_clauses -= steps.len();
        result
    }

    /// Refuses nested loops that are sure to pass the limit, without running up to it.
    fn refuse_hopeless_nest(&mut self, clauses: &[Clause<'a>]) -> Result<()> {
        let mut steps = 1_u64;
        for Loop { items, .. } in independent_loops(clauses) {
            let is_quick_to_evaluate = match &items.kind {
                ExprKind::Name | ExprKind::Axis(_) => true,
                ExprKind::Call(call) => call.function == "range",
                _ => false,
            };
            if !is_quick_to_evaluate {
                break;
            }
            steps = steps.saturating_mul(self.evaluate_as(items, |_, items| items.len())?);
            Limit::LOOP_STEPS.check(steps).map_err(|error| Error::from(error).at(items.text))?;
        }
        Ok(())
    }

    fn run_steps(
        &mut self,
        steps: &[Step<'_, 'a>],
        pass: &mut Pass,
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        match steps {
            [] => body(self, pass),
            [Step::If(test), rest @ ..] => {
                let holds = self.evaluate_as(test, |_, value| {
                    value.plain_truth().ok_or_else(|| value.is_not("a plain truth value"))
                })?;
                if holds { self.run_steps(rest, pass, body) } else { Ok(()) }
            }
            [Step::For(this_loop), rest @ ..] => {
                let items = self.loop_items(this_loop)?;
                let outer_locals = self.names.local_count();
                for position in 0..items.len()? {
                    let item = items.item(position);
                    if let Some(pattern) = &this_loop.pattern {
                        self.names.bind(pattern, item.clone())?;
                    }
                    pass.items.push(item);
                    self.run_steps(rest, pass, body)?;
                    pass.items.pop();
                    self.names.drop_locals_from(outer_locals);
                }
                Ok(())
            }
        }
    }

    /// The collection that a loop goes through, with its steps accounted for.
    pub fn loop_items(&mut self, this_loop: &Loop<'a>) -> Result<Value> {
        self.evaluate_as(&this_loop.items, |this, items| {
            // Python gives a list's values and a dictionary's keys, and this looks like either.
            if items.as_indexed().is_some() && !this_loop.gives_indices {
                let name = this_loop.items.text;
                return Err(Error::new("this could mean the indices or the values")
                    .hint(format!("write `keys({name})` or `values({name})`")));
            }
            this.spend(items.len()?)?;
            Ok(items)
        })
    }
}
