//! Declaring variables, and fixing them.

use super::definitions::{bounds, indexed_name};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, takes_case};
use crate::lang::parse::syntax::{Declaration, Expr, VariableKind};
use crate::lang::value::Value;
use crate::model::{Domain, Polynomial};

impl<'a> Evaluator<'a> {
    pub(super) fn declare(&mut self, declaration: &Declaration<'a>) -> Result<()> {
        for heading in &declaration.headings {
            let name = heading.name;
            self.define(name, |this| {
                let variables = this.tabulate(heading, |this, indices| {
                    this.variable(indexed_name(name, indices)?, declaration)
                })?;
                let family = this.family(name, &variables)?;
                this.outline.families.push(family);
                Ok(variables)
            })?;
        }
        Ok(())
    }

    fn variable(&mut self, label: String, declaration: &Declaration<'a>) -> Result<Value> {
        let domain = match declaration.kind {
            VariableKind::Binary => Domain::Binary,
            VariableKind::Spin => Domain::Spin,
            VariableKind::Integer => {
                let (lower, upper) = self.declared_bounds(&label, declaration)?;
                Domain::Integer { lower, upper }
            }
            VariableKind::Real => {
                let (lower, upper) = self.declared_bounds(&label, declaration)?;
                let step = self.evaluate_optional(declaration.step.as_ref(), Value::number)?;
                Domain::Real { lower, upper, step }
            }
            VariableKind::Discrete => return self.discrete(label, declaration),
        };
        let var = self.model.variable(label, domain)?;
        if let Some(encoding) = declaration.encoding {
            self.model.set_encoding(var, encoding)?;
        }
        Ok(Polynomial::from(var).into())
    }

    fn declared_bounds(
        &mut self,
        label: &str,
        declaration: &Declaration<'a>,
    ) -> Result<(f64, f64)> {
        self.evaluate_optional(declaration.values.as_ref(), bounds)?.ok_or_else(|| {
            Error::new(format!("`{label}` has no bounds"))
                .hint("give it a range, such as `in [0, 10]`")
        })
    }

    fn discrete(&mut self, label: String, declaration: &Declaration<'a>) -> Result<Value> {
        let Some(cases) = self.evaluate_optional(declaration.values.as_ref(), Value::items)? else {
            return Err(Error::new(format!("`{label}` has no cases"))
                .hint("list them: `in [\"red\", \"blue\"]`"));
        };
        let labels = cases.iter().map(Value::label).collect::<Result<Vec<_>>>()?;
        let bits = self.model.discrete(label, labels)?;
        if let Some(encoding) = declaration.encoding {
            self.model.set_encoding(bits[0], encoding)?;
        }
        Ok(Value::Choice(cases.into_iter().zip(bits).collect()))
    }

    pub(super) fn fix(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> Result<()> {
        let variable = self.evaluate(target)?;
        let value = self.evaluate(value)?;
        if let Value::Choice(cases) = &variable {
            return Ok(self.model.fix(takes_case(cases, &value)?, 1.0)?);
        }
        let value = value.number()?;
        match self.polynomial(variable, target.text)?.terms() {
            [term] if term.coefficient == 1.0 && term.vars().len() == 1 => {
                Ok(self.model.fix(term.vars()[0], value)?)
            }
            _ => Err(Error::new("only a single variable can be fixed")
                .at(target.text)
                .hint("use `require` instead")),
        }
    }
}
