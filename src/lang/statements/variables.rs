//! Declaring variables, and fixing them.

use std::rc::Rc;

use smallvec::smallvec;

use super::definitions::{bounds, indexed_name};
use super::names::index_names;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Cases, Evaluator};
use crate::lang::parse::syntax::{Declaration, Expr, Heading, Loop, VariableKind};
use crate::lang::parse::words;
use crate::lang::value::{
    Choice, Dictionary, DictionaryKind, Range, Selector, Value, position_of_case,
};
use crate::model::{Axis, Domain, Encoding, Label, Limit, Polynomial, Var};

/// The values that a variable can take.
enum Allowed {
    Domain(Domain),
    Listed(Vec<Value>),
}

impl<'a> Evaluator<'a> {
    pub(super) fn declare(&mut self, declaration: &Declaration<'a>) -> Result<()> {
        for heading in &declaration.headings {
            let name = heading.name;
            // Values that use no index are worked out once, however many variables take them.
            let bound: Vec<&str> = heading.loops().flat_map(Loop::names).collect();
            let parts = declaration.values.iter().chain(&declaration.step);
            let is_same_for_all =
                !parts.flat_map(|part| words(part.text)).any(|word| bound.contains(&word));
            let mut known = None;
            self.define_variables(heading, |this| {
                this.tabulate(heading, |this, indices| {
                    let label = indexed_name(name, indices)?;
                    let allowed = match known.take().filter(|_| is_same_for_all) {
                        Some(allowed) => allowed,
                        None => this.allowed(&label, declaration)?,
                    };
                    this.variable(label, known.insert(allowed), declaration.encoding)
                })
            })?;
        }
        Ok(())
    }

    /// Gives a name to the variables that `declare` adds, and notes them for the answer.
    pub(super) fn define_variables(
        &mut self,
        heading: &Heading<'a>,
        declare: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<()> {
        let name = heading.name;
        self.define(name, |this| {
            let variables = declare(this)?;
            let family = this.family(name, &variables)?;
            this.outline.families.push(family);
            Ok(variables)
        })?;
        if let Some(described) = self.outline.names.last_mut() {
            described.indices = index_names(heading);
        }
        Ok(())
    }

    fn variable(
        &mut self,
        label: String,
        allowed: &Allowed,
        encoding: Option<Encoding>,
    ) -> Result<Value> {
        let (first, value) = match allowed {
            Allowed::Domain(domain) => {
                let var = self.model.variable(label, *domain)?;
                (var, Polynomial::from(var).into())
            }
            Allowed::Listed(cases) => {
                let labels = cases.iter().map(Value::label).collect::<Result<Vec<_>>>()?;
                let bits = self.model.discrete(label, labels)?;
                let first = bits[0];
                let selector =
                    Selector { len: bits.len(), axis: Axis::Bits(bits.into()), permutation: None };
                (first, declared_choice(selector, self.shared.cases(cases.clone())?))
            }
        };
        if let Some(encoding) = encoding {
            self.model.set_encoding(first, encoding)?;
        }
        Ok(value)
    }

    fn allowed(&mut self, label: &str, declaration: &Declaration<'a>) -> Result<Allowed> {
        match declaration.kind {
            VariableKind::Binary => Ok(Allowed::Domain(Domain::Binary)),
            VariableKind::Spin => Ok(Allowed::Domain(Domain::Spin)),
            VariableKind::Integer | VariableKind::Real => self.allowed_numbers(label, declaration),
            VariableKind::Discrete => {
                let cases =
                    self.evaluate_optional(declaration.values.as_ref(), |cases| match cases {
                        Value::Number(_) => {
                            Range::new(0, cases.whole()?, 1).map(Value::from)?.items()
                        }
                        _ => cases.items(),
                    })?;
                cases.map(Allowed::Listed).ok_or_else(|| {
                    Error::new(format!("`{label}` has no cases"))
                        .hint("list them: `in [\"red\", \"blue\"]`")
                })
            }
        }
    }

    /// What `in` allows an integer or a real: all between two bounds, or just those of a set or range.
    fn allowed_numbers(&mut self, label: &str, declaration: &Declaration<'a>) -> Result<Allowed> {
        let is_integer = declaration.kind == VariableKind::Integer;
        let step = self.evaluate_optional(declaration.step.as_ref(), Value::number)?;
        let allowed =
            self.evaluate_optional(declaration.values.as_ref(), |values| match values {
                Value::Range(range) if is_integer && range.step == 1 => {
                    let lower = range.start as f64;
                    Ok(Allowed::Domain(Domain::Integer {
                        lower,
                        upper: lower + range.len as f64 - 1.0,
                    }))
                }
                Value::Range(_) if !is_integer => {
                    Err(Error::new("expected inclusive bounds, as in [0, 9]"))
                }
                Value::Set(_) if step.is_some() => Err(Error::new(
                    "braces list the allowed values, which leaves nothing to step through",
                )
                .hint("for bounds write `[low, high]`; for a list, `discrete`")),
                Value::Set(_) | Value::Range(_) => listed_numbers(values, is_integer),
                _ => {
                    let (lower, upper) = bounds(values)?;
                    Ok(Allowed::Domain(if is_integer {
                        Domain::Integer { lower, upper }
                    } else {
                        Domain::Real { lower, upper, step }
                    }))
                }
            })?;
        allowed.ok_or_else(|| {
            Error::new(format!("`{label}` has no bounds"))
                .hint("give it a range, such as `in [0, 10]`")
        })
    }

    /// Variables that take distinct cases: one for each index, or else one for each case.
    pub(super) fn permutation(&mut self, heading: &Heading<'a>, cases: &Expr<'a>) -> Result<Value> {
        let cases = self.evaluate_as(cases, |_, cases| {
            Limit::VARIABLES.check(cases.size())?;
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
            _ => Ok(Dictionary::row_of(DictionaryKind::Slice, vec![placeholder; cases])),
        }
    }

    fn is_defined(&self, var: Var) -> bool {
        self.model.variables()[var.index()].definition.is_some()
    }

    pub(super) fn fix(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> Result<()> {
        let variables = self.evaluate(target)?;
        let values = self.evaluate(value)?;
        if variables.count().is_none() {
            return self.fix_one(variables, values, target.text);
        }
        self.pair_items(&variables, &values, &mut |this, variable, value| {
            this.fix_one(variable, value, target.text).map(|()| true.into())
        })?;
        Ok(())
    }

    fn fix_one(&mut self, variable: Value, value: Value, text: &str) -> Result<()> {
        if let Value::Choice(choice) = &variable
            && let (Some(cases), Some(var)) = (&choice.cases, choice.declared())
        {
            let position = position_of_case(cases, &value)?;
            return Ok(match choice.bits() {
                Some(bits) => self.model.fix(bits[position], 1.0),
                None => self.model.fix(var, position as f64),
            }?);
        }
        let value = value
            .number()
            .map_err(|error| error.hint("to tie variables together, write `require a == b`"))?;
        match self.polynomial(variable, text)?.terms() {
            [term]
                if term.coefficient == 1.0
                    && term.vars().len() == 1
                    && !self.is_defined(term.vars()[0]) =>
            {
                Ok(self.model.fix(term.vars()[0], value)?)
            }
            _ => Err(Error::new("only a single variable can be fixed")
                .at(text)
                .hint("use `require` instead")),
        }
    }
}

fn declared_choice(selector: Selector, Cases { keys, outcomes }: Cases) -> Value {
    Choice { selectors: smallvec![Rc::new(selector)], outcomes, cases: Some(keys) }.into()
}

/// Evenly spaced numbers are a domain where one has their spacing, and any others are cases.
fn listed_numbers(values: &Value, is_integer: bool) -> Result<Allowed> {
    Limit::VARIABLES.check(values.len()?)?;
    let cases = values.items()?;
    let number = |case: &Value| {
        if is_integer { case.whole().map(|whole| whole as f64) } else { case.number() }
    };
    let mut numbers = cases.iter().map(number).collect::<Result<Vec<_>>>()?;
    numbers.sort_by(f64::total_cmp);
    let [lower, second, ..] = numbers[..] else { return Ok(Allowed::Listed(cases)) };
    let upper = numbers[numbers.len() - 1];
    let domain = if is_integer {
        Domain::Integer { lower, upper }
    } else {
        Domain::Real { lower, upper, step: Some(second - lower) }
    };
    let is_same = domain.size() == Some(numbers.len() as u64)
        && numbers.iter().zip(0..).all(|(&number, steps)| domain.nth(steps) == number);
    Ok(if is_same { Allowed::Domain(domain) } else { Allowed::Listed(cases) })
}
