//! The objective, and the rules: `require` and `prefer`.

use super::definitions::indexed_name;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Expr, Rule};
use crate::lang::value::Value;
use crate::model::{Constraint, Sense, SoftCost, Strength};

impl<'a> Evaluator<'a> {
    pub(super) fn objective(&mut self, sense: Sense, value: &Expr<'a>) -> Result<()> {
        if self.has_objective {
            return Err(Error::new("a model has only one objective").hint("add the two together"));
        }
        self.has_objective = true;
        let objective = self.polynomial_of(value)?;
        Ok(self.model.set_objective(sense, objective)?)
    }

    /// Adds the constraints of each pass of a rule's loops.
    pub(super) fn rule(&mut self, rule: &Rule<'a>) -> Result<()> {
        let name = rule.name.unwrap_or(rule.test.text);
        let mut number = 0;
        self.repeat(&rule.clauses, &mut |this, pass| {
            // Items that cannot be an index go by the number of the pass.
            let name =
                indexed_name(name, &pass.items).unwrap_or_else(|_| format!("{name}[{number}]"));
            number += 1;
            this.constrain(name, rule)
        })
    }

    fn constrain(&mut self, name: String, rule: &Rule<'a>) -> Result<()> {
        let text = rule.test.text;
        let weight = self.evaluate_optional(rule.weight.as_ref(), Value::number)?;
        let test = self.evaluate_as(&rule.test, |this, value| this.test(value, text))?;
        if rule.is_soft {
            // However many of its parts are broken, a wish costs its weight once.
            let condition = self.single_condition(&test, text)?;
            let strength = Strength::Soft { weight: weight.unwrap_or(1.0), cost: SoftCost::Flat };
            return Ok(self.model.add_constraint(Constraint { name, condition, strength })?);
        }
        let strength = Strength::Hard { penalty: weight };
        for condition in test.conditions.iter().cloned() {
            self.model.add_constraint(Constraint { name: name.clone(), condition, strength })?;
        }
        Ok(())
    }
}
