//! Declaring variables, and fixing them.

use std::rc::Rc;

use smallvec::smallvec;

use super::definitions::{bounds, indexed_name};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Cases, Evaluator};
use crate::lang::parse::syntax::{Declaration, Expr, Heading, VariableKind};
use crate::lang::value::{
    Choice, Dictionary, DictionaryKind, Keys, Layout, Selector, Value, position_of_case,
};
use crate::model::{Axis, Domain, Label, Limit, Polynomial, Var};

impl<'a> Evaluator<'a> {
    pub(super) fn declare(&mut self, declaration: &Declaration<'a>) -> Result<()> {
        for heading in &declaration.headings {
            let name = heading.name;
            self.define_variables(name, |this| {
                this.tabulate(heading, |this, indices| {
                    this.variable(indexed_name(name, indices)?, declaration)
                })
            })?;
        }
        Ok(())
    }

    /// Gives a name to the variables that `declare` adds, and notes them for the answer.
    pub(super) fn define_variables(
        &mut self,
        name: &'a str,
        declare: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<()> {
        self.define(name, |this| {
            let variables = declare(this)?;
            let family = this.family(name, &variables)?;
            this.outline.families.push(family);
            Ok(variables)
        })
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
        let selector =
            Selector { len: bits.len(), axis: Axis::Bits(bits.into()), permutation: None };
        Ok(declared_choice(selector, self.shared.cases(cases)?))
    }

    /// Variables that take distinct cases: one for each index, or else one for each case.
    pub(super) fn permutation(&mut self, heading: &Heading<'a>, cases: &Expr<'a>) -> Result<Value> {
        let cases = self.evaluate_as(cases, |_, cases| {
            Limit::VARIABLES.check(cases.len()?)?;
            cases.items()
        })?;
        let mut members = self.members_of(heading, cases.len())?;
        let count = members.values.len();
        if cases.is_empty() || count > cases.len() {
            let message =
                format!("`{}` has {} members and only {} cases", heading.name, count, cases.len());
            return Err(Error::new(message).hint("each member takes a case of its own"));
        }

        let labels = members.keys().map(|index| indexed_name(heading.name, &[index]));
        let labels = labels.collect::<Result<Vec<_>>>()?;
        let case_labels = cases.iter().map(Value::label).collect::<Result<Vec<Label>>>()?;
        let vars = self.model.permutation(labels, case_labels.into())?;
        let len = cases.len();
        let cases = self.shared.cases(cases)?;
        for (member, &var) in members.values.iter_mut().zip(&vars) {
            let selector =
                Selector { axis: Axis::Index(var.into()), len, permutation: Some(vars[0]) };
            *member = declared_choice(selector, cases.clone());
        }
        Ok(members.into())
    }

    /// The indices of a permutation's members, each with a placeholder.
    fn members_of(&mut self, heading: &Heading<'a>, cases: usize) -> Result<Dictionary> {
        let placeholder = Value::Number(0.0);
        match self.tabulate(heading, |_, _| Ok(placeholder.clone()))? {
            Value::Dictionary(members) => Ok(Rc::unwrap_or_clone(members)),
            _ => Ok(Dictionary {
                kind: DictionaryKind::Indexed,
                layout: Layout::of(Rc::new(Keys::Counting(cases)), 1),
                values: vec![placeholder; cases],
            }),
        }
    }

    fn is_defined(&self, var: Var) -> bool {
        self.model.variables()[var.index()].definition.is_some()
    }

    pub(super) fn fix(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> Result<()> {
        let variable = self.evaluate(target)?;
        let value = self.evaluate(value)?;
        if let Value::Choice(choice) = &variable
            && let (Some(cases), Some(var)) = (&choice.cases, choice.declared())
        {
            let position = position_of_case(cases, &value)?;
            return Ok(match choice.bits() {
                Some(bits) => self.model.fix(bits[position], 1.0),
                None => self.model.fix(var, position as f64),
            }?);
        }
        let value = value.number()?;
        match self.polynomial(variable, target.text)?.terms() {
            [term]
                if term.coefficient == 1.0
                    && term.vars().len() == 1
                    && !self.is_defined(term.vars()[0]) =>
            {
                Ok(self.model.fix(term.vars()[0], value)?)
            }
            _ => Err(Error::new("only a single variable can be fixed")
                .at(target.text)
                .hint("use `require` instead")),
        }
    }
}

fn declared_choice(selector: Selector, Cases { keys, outcomes }: Cases) -> Value {
    Choice { selectors: smallvec![Rc::new(selector)], outcomes, cases: Some(keys) }.into()
}
