//! Running the `for` and `if` clauses of comprehensions, declarations and rules.

use smallvec::SmallVec;

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Clause, Comparator, Expr, ExprKind, Loop};
use crate::lang::parse::words;
use crate::lang::value::{DictionaryKind, Keys, Value};
use crate::model::{Algebra, Limit};

/// One combination of items that the clauses let through.
#[derive(Clone, Default)]
pub struct Pass {
    /// The item of each `for`.
    pub items: Vec<Value>,
    /// The filters that depend on variables. The pass counts only where all of them are true.
    pub guards: Vec<Value>,
    allows_guards: bool,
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
    /// Runs `body` for each pass, with the loops' names bound. No filter may depend on variables.
    pub fn repeat(&mut self, clauses: &[Clause<'a>], body: &mut Body<'a, '_>) -> Result<()> {
        self.repeat_from(Pass::default(), clauses, body)
    }

    /// The same for a body that heeds the guards of its pass.
    pub fn repeat_guarded(
        &mut self,
        clauses: &[Clause<'a>],
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        self.repeat_from(Pass { allows_guards: true, ..Pass::default() }, clauses, body)
    }

    /// The same for a statement, whose passes go on from that of the blocks around it.
    pub fn repeat_in_block(
        &mut self,
        clauses: &[Clause<'a>],
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        self.repeat_from(Pass { allows_guards: true, ..self.block.clone() }, clauses, body)
    }

    pub fn repeat_steps(&mut self, steps: &[Step<'_, 'a>], body: &mut Body<'a, '_>) -> Result<()> {
        self.open_steps(steps, Pass::default(), body)
    }

    fn repeat_from(
        &mut self,
        pass: Pass,
        clauses: &[Clause<'a>],
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        if clauses.len() > 1 && self.open_clauses == 0 {
            self.refuse_hopeless_nest(clauses)?;
        }
        let steps: SmallVec<[Step; 4]> = clauses.iter().map(Step::of).collect();
        self.open_steps(&steps, pass, body)
    }

    fn open_steps(
        &mut self,
        steps: &[Step<'_, 'a>],
        mut pass: Pass,
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        Limit::NESTING.check(self.open_clauses + steps.len())?;
        self.open_clauses += steps.len();
        let result = self.run_steps(steps, &mut pass, body);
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
            steps = steps.saturating_mul(self.evaluate(items)?.count().unwrap_or(1));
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
                let guard = self.filter(test)?;
                self.run_under(guard, test, rest, pass, body)
            }
            [Step::For(each), rest @ ..] => {
                let items = self.loop_items(each)?;
                let outer_locals = self.names.local_count();
                let (count, filtered) = match &items {
                    Value::Filtered(filtered) => (filtered.len() as u64, Some(filtered)),
                    _ => (items.len()?, None),
                };
                for position in 0..count {
                    let guarded = filtered.map(|filtered| &filtered[position as usize]);
                    let item = guarded
                        .map_or_else(|| items.item(position), |guarded| guarded.item.clone());
                    if let Some(pattern) = &each.pattern {
                        self.names.bind(pattern, item.clone())?;
                    }
                    pass.items.push(item);
                    match guarded {
                        Some(guarded) => {
                            self.run_under(guarded.guard.clone(), &each.items, rest, pass, body)?
                        }
                        None => self.run_steps(rest, pass, body)?,
                    }
                    pass.items.pop();
                    self.names.drop_locals_from(outer_locals);
                }
                Ok(())
            }
        }
    }

    /// The test of an `if`, as a plain 0 or 1 or as a guard.
    pub fn filter(&mut self, test: &Expr<'a>) -> Result<Value> {
        self.open_filters += 1;
        let guard = self.evaluate_as(test, |this, value| match value.plain_truth() {
            Some(truth) => Ok(truth.into()),
            None if matches!(value, Value::Test(_)) => Ok(value),
            None => match this.truth(value.clone(), test.text) {
                Ok(bit) => Ok(Value::is_set(bit)),
                // As in Python, a number is true unless it is 0.
                Err(_) if value.is_numeric() => {
                    this.compare(&value, Comparator::NotEqual, &Value::Number(0.0), test.text)
                }
                Err(error) => Err(error),
            },
        });
        self.open_filters -= 1;
        guard
    }

    /// Runs the remaining steps under a guard, which came from `source`.
    fn run_under(
        &mut self,
        guard: Value,
        source: &Expr,
        rest: &[Step<'_, 'a>],
        pass: &mut Pass,
        body: &mut Body<'a, '_>,
    ) -> Result<()> {
        match guard {
            Value::Number(0.0) => Ok(()),
            Value::Number(_) => self.run_steps(rest, pass, body),
            _ if pass.allows_guards => {
                pass.guards.push(guard);
                self.run_steps(rest, pass, body)?;
                pass.guards.pop();
                Ok(())
            }
            _ => Err(Error::new("this filter cannot depend on variables")
                .at(source.text)
                .hint("variables may filter lists, sums and rules, but not the indices of a name")),
        }
    }

    /// The collection that a loop goes through, with its steps accounted for.
    pub fn loop_items(&mut self, each: &Loop<'a>) -> Result<Value> {
        self.evaluate_as(&each.items, |this, items| {
            let items = match &items {
                Value::Text(_) => items.items()?.into(),
                Value::Number(_) => {
                    return Err(items
                        .is_not("a list")
                        .hint(format!("write `range({})`", each.items.text)));
                }
                Value::Filtered(filtered) => {
                    return this.spend(filtered.len() as u64).map(|()| items);
                }
                _ if items.as_indexed().is_some() && !each.gives_indices => {
                    this.values_of_indexed(each, &items)?
                }
                _ => {
                    this.warn_of_loop_over_indices(each, &items);
                    items
                }
            };
            this.spend(items.len()?)?;
            Ok(items)
        })
    }

    /// In `pay[s] for s in shift` the author means the values of variables, and gets their indices.
    fn warn_of_loop_over_indices(&mut self, each: &Loop<'a>, items: &Value) {
        let Some(entries) = items.as_indexed().filter(|_| each.is_only_use) else { return };
        let can_be_index = match entries.values.first() {
            Some(Value::Choice(_)) => true,
            Some(Value::Term(term)) => term.vars()[0].algebra() == Algebra::Number,
            _ => false,
        };
        if can_be_index {
            let name = each.items.text;
            self.warn(name, || format!("The loop over `{name}` goes through its indices. To say so, write `keys({name})`; for its values, `values({name})`."));
        }
    }

    /// Python gives a list's values and a dictionary's keys, and an indexed name looks like
    /// either. One whose indices just count is taken for a list, if the loop uses no index.
    fn values_of_indexed(&mut self, each: &Loop<'a>, items: &Value) -> Result<Value> {
        let name = each.items.text;
        let array = items.to_array()?;
        let counts = array
            .grid()
            .is_ok_and(|axes| axes.iter().all(|axis| matches!(**axis, Keys::Counting(_))));
        if !counts || each.names().count() > 1 {
            return Err(Error::new("this could mean the indices or the values")
                .hint(format!("write `keys({name})` or `values({name})`")));
        }
        let (what, spelling) =
            if array.axes() == 1 { ("values", "values") } else { ("rows", "np.array") };
        self.warn(name, || {
            format!("The loop over `{name}` goes through its {what}. To say so, write `{spelling}({name})`; for its indices, `keys({name})`.")
        });
        Ok(array.to_kind(DictionaryKind::Array).into())
    }
}
