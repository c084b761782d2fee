//! The `show` statement, and values in the form that answers are read from.

use std::sync::Arc;

use super::definitions::indexed_name;
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::functions::is_builtin;
use crate::lang::outline::{Cell, Family};
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::{Keys, Value};
use crate::model::{Label, Limit};

impl<'a> Evaluator<'a> {
    pub(super) fn show(&mut self, subject: &Expr<'a>) -> Result<()> {
        if let ExprKind::Call(call) = &subject.kind
            && !call.is_builtin
            && !is_builtin(call.function)
            && self.names.function(call.function).is_none()
            && !self.names.is_lost(call.function)
        {
            return self.picture(call);
        }
        let name = indexed_name(subject.text, &self.block.items)?;
        let value = self.evaluate(subject)?;
        let family = self.family(&name, &value)?;
        if !self.outline.shown.iter().any(|earlier| earlier.name == name) {
            self.spend(self.outline.shown.len() as u64)?;
            self.outline.shown.push(family);
        }
        Ok(())
    }

    /// A value, or each of a collection's. Nested collections have an index for each level.
    pub(super) fn family(&mut self, name: &str, value: &Value) -> Result<Family> {
        let mut family = Family { name: name.to_owned(), members: Vec::new() };
        self.add_members(&mut family, &mut Vec::new(), value)?;
        Ok(family)
    }

    fn add_members(
        &mut self,
        family: &mut Family,
        index: &mut Vec<Label>,
        value: &Value,
    ) -> Result<()> {
        let entries: Vec<(Value, Value)> = match value {
            Value::Dictionary(entries) => {
                entries.keys().zip(entries.values.iter().cloned()).collect()
            }
            // What there is to see of a filtered list is which items are in it.
            Value::Filtered(items) => {
                let names = Keys::new(items.iter().map(|each| each.item.clone())).ok();
                let names = names
                    .filter(|names| names.len() == items.len())
                    .unwrap_or(Keys::Counting(items.len()));
                for (name, each) in names.iter().zip(items.iter()) {
                    let is_there = self.truth(each.guard.clone(), &family.name)?;
                    family.members.push((
                        whole_index(&[&index[..], &[name.label()?]].concat()),
                        Cell::Membership(is_there),
                    ));
                }
                return Ok(Limit::VARIABLES.check(family.members.len())?);
            }
            Value::List(_) | Value::Range(_) | Value::Set(_) => {
                (0_usize..).map(Value::from).zip(value.items()?).collect()
            }
            single => {
                family.members.push((whole_index(index), self.cell(single, &family.name)?));
                return Ok(Limit::VARIABLES.check(family.members.len())?);
            }
        };
        self.spend(entries.len() as u64)?;
        for (key, item) in entries {
            index.push(key.label()?);
            self.nested(|this| this.add_members(family, index, &item))?;
            index.pop();
        }
        Ok(())
    }

    pub(super) fn cell(&mut self, value: &Value, name: &str) -> Result<Cell> {
        let choice = match value {
            Value::Text(text) => return Ok(Cell::Text(text.to_string())),
            Value::Choice(choice) => Some(choice),
            _ => None,
        };
        if let Some(var) = choice.and_then(|choice| choice.declared()) {
            return Ok(Cell::Var(var));
        }
        let Some(choice) = choice.filter(|choice| !choice.is_numeric()) else {
            let polynomial = self.polynomial(value.clone(), name)?;
            return Ok(Cell::of(&self.model, polynomial));
        };
        self.spend(choice.outcomes.len() as u64)?;
        let cases =
            Keys::new((0..choice.outcomes.len()).map(|position| choice.outcomes.get(position)))?;
        let position = self.by_cases(
            "position among outcomes",
            std::slice::from_ref(value),
            &mut |_, outcome| Ok(cases.position(&outcome[0]).unwrap_or_default().into()),
        )?;
        let cases = cases.iter().map(|case| case.label()).collect::<Result<Arc<_>>>()?;
        Ok(Cell::Case { position: self.polynomial(position, name)?, cases })
    }
}

fn whole_index(parts: &[Label]) -> Label {
    if let [only] = parts { only.clone() } else { Label::Tuple(parts.to_vec()) }
}
