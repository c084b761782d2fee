//! The objective, and the rules: `require` and `prefer`.

use super::definitions::indexed_name;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, Pass, written};
use crate::lang::parse::syntax::{Connective, Expr, ExprKind, Format, Rule, RuleName};
use crate::lang::value::{Guarded, Value, is_array};
use crate::model::{Constraint, Sense, SoftCost, Strength};

/// One instance of a rule, before its test is known.
struct Instance<'i> {
    name: &'i str,
    /// The items of its loops, and the indices of the array or list that its test is from.
    indices: Vec<Value>,
    /// The number of its pass, which stands in for items that cannot be an index.
    number: usize,
    guards: Vec<Value>,
    strength: Strength,
    text: &'i str,
}

impl<'a> Evaluator<'a> {
    pub(super) fn objective(
        &mut self,
        sense: Sense,
        name: Option<&'a str>,
        value: &Expr<'a>,
    ) -> Result<()> {
        if self.has_objective {
            return Err(Error::new("a model has only one objective").hint("add the parts together"));
        }
        self.has_objective = true;
        let objective = self.polynomial_of(value)?;
        if let Some(name) = name {
            self.define(name, |_| Ok(objective.clone().into()))?;
        }
        Ok(self.model.set_objective(sense, objective)?)
    }

    /// Adds the constraints of each pass of a rule's loops.
    pub(super) fn rule(&mut self, rule: &Rule<'a>) -> Result<()> {
        let mut number = 0;
        self.repeat_in_block(&rule.clauses, &mut |this, pass| {
            number += 1;
            this.pass_of_rule(rule, pass, number - 1)
        })
    }

    fn pass_of_rule(&mut self, rule: &Rule<'a>, pass: &Pass, number: usize) -> Result<()> {
        let text = rule.test.text;
        let spelled;
        let (name, indices) = match &rule.name {
            None => (text, &pass.items[..]),
            Some(RuleName::Word(name)) => (*name, &pass.items[..]),
            Some(RuleName::Text(name)) => {
                spelled = self.evaluate_as(name, |_, name| written(&name, Format::default()))?;
                // An f-string has its indices in it.
                (
                    &*spelled,
                    if matches!(name.kind, ExprKind::Text(_)) { &pass.items[..] } else { &[] },
                )
            }
        };
        let weight = self.evaluate_optional(rule.weight.as_ref(), Value::number)?;
        let strength = if rule.is_soft {
            Strength::Soft { weight: weight.unwrap_or(1.0), cost: SoftCost::Flat }
        } else {
            Strength::Hard { penalty: weight }
        };
        let mut instance = Instance {
            name,
            indices: indices.to_vec(),
            number,
            guards: pass.guards.clone(),
            strength,
            text,
        };
        self.machines.start_rule(rule.name.as_ref().map(|_| name), &pass.items);
        let test = self.evaluate(&rule.test)?;
        self.machines.end_rule();
        self.constrain(&mut instance, test)
    }

    /// An array or a list of tests is a rule for each.
    fn constrain(&mut self, instance: &mut Instance, test: Value) -> Result<()> {
        let keys: Vec<Value> = match &test {
            Value::Dictionary(entries) if is_array(&test) => entries.keys().collect(),
            Value::List(_) | Value::Filtered(_) => {
                (0..test.size() as usize).map(Value::from).collect()
            }
            _ => return self.constrain_one(instance, test),
        };
        self.spend(test.size())?;
        for (key, Guarded { guard, item }) in keys.into_iter().zip(test.guarded_members()?) {
            instance.indices.push(key);
            instance.guards.push(guard);
            self.nested(|this| this.constrain(instance, item))?;
            instance.indices.pop();
            instance.guards.pop();
        }
        Ok(())
    }

    fn constrain_one(&mut self, instance: &Instance, test: Value) -> Result<()> {
        let Instance { name, number, strength, text, .. } = *instance;
        let name =
            indexed_name(name, &instance.indices).unwrap_or_else(|_| format!("{name}[{number}]"));
        let test = match self.all(instance.guards.clone(), text)? {
            Value::Number(1.0) => Ok(test),
            guard => self.connect(Connective::Implies, vec![guard, test], text),
        };
        let test = test.and_then(|test| self.test(test, text)).map_err(|error| error.at(text))?;
        let conditions = match strength {
            Strength::Hard { .. } => test.conditions.clone(),
            // However many of its parts are broken, a wish costs its weight once.
            Strength::Soft { .. } => vec![self.single_condition(&test, text)?],
        };
        for condition in conditions {
            self.model.add_constraint(Constraint { name: name.clone(), condition, strength })?;
        }
        Ok(())
    }
}
