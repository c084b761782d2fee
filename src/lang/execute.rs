//! Carrying out statements, which builds the model.

use super::data::as_dictionary;
use super::logic::same_case;
use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::{Clause, Declaration, Expr, Form, Indexed, Rule, Statement};
use super::value::Value;
use crate::lang::outline::Parameter;
use crate::model::{Constraint, Domain, Label, Limit, Polynomial, SoftCost, Strength};

/// The name of one member of a family, such as `plays[Alice,Alpha]`.
fn member<'a>(name: &str, indices: &[Value]) -> Outcome<'a, String> {
    fn flat(label: &Label) -> String {
        match label {
            Label::Tuple(parts) => parts.iter().map(flat).collect::<Vec<_>>().join(","),
            single => single.to_string(),
        }
    }
    Ok(if indices.is_empty() {
        name.to_owned()
    } else {
        format!("{name}[{}]", flat(&Value::List(indices.into()).key()?))
    })
}

impl<'a> Scope<'a> {
    pub fn execute(&mut self, statement: &Statement<'a>) -> Outcome<'a, ()> {
        match statement {
            Statement::Param { name, default, range } => {
                self.define(name, |scope| scope.param(name, default, range.as_ref()))
            }
            Statement::Let(target, value) => self
                .define(target.name, |scope| scope.tabulate(target, |scope, _| scope.eval(value))),
            Statement::Declare(declaration) => declaration.names.iter().try_for_each(|target| {
                self.define(target.name, |scope| {
                    let value = scope.tabulate(target, |scope, indices| {
                        scope.declare(member(target.name, indices)?, declaration)
                    })?;
                    let family = scope.family(target.name, &value)?;
                    scope.outline.families.push(family);
                    Ok(value)
                })
            }),
            Statement::Objective(sense, objective) => {
                if std::mem::replace(&mut self.has_objective, true) {
                    return Err(
                        Mistake::new("a model has only one objective").hint("add the two together")
                    );
                }
                let objective = self.polynomial_of(objective)?;
                Ok(self.model.set_objective(*sense, objective)?)
            }
            Statement::Rule(rule) => {
                let mut passes = 0;
                self.repeat(&rule.clauses, &mut |scope, indices| {
                    passes += 1;
                    // Items that cannot be an index, such as the rows of a table, go by number.
                    let name = rule.name.unwrap_or(rule.test.at);
                    scope.constrain(
                        member(name, indices).unwrap_or_else(|_| format!("{name}[{}]", passes - 1)),
                        rule,
                    )
                })
            }
            Statement::Show(call) => self.show(call).map_err(|mistake| mistake.at(call.at)),
            Statement::Fix { target, value, clauses } => {
                self.repeat(clauses, &mut |scope, _| scope.fix(target, value))
            }
        }
    }

    fn define(
        &mut self,
        name: &'a str,
        value: impl FnOnce(&mut Self) -> Outcome<'a, Value>,
    ) -> Outcome<'a, ()> {
        if self.globals.contains_key(name) {
            return Err(Mistake::new(format!("`{name}` is defined twice")).at(name));
        }
        let value = value(self).map_err(|mistake| mistake.at(name))?;
        self.globals.insert(name, Some(value));
        Ok(())
    }

    fn param(
        &mut self,
        name: &'a str,
        default: &Expr<'a>,
        range: Option<&Expr<'a>>,
    ) -> Outcome<'a, Value> {
        let value = match (self.given(name, matches!(default.form, Form::Text(_)))?, &default.form)
        {
            (Some(Value::List(rows)), Form::Dict(_)) => as_dictionary(&rows)?,
            (Some(value), _) => value,
            (None, _) => self.eval(default)?,
        };
        let range = range.map(|range| self.bounds(range)).transpose()?;
        let shown = match &value {
            Value::Number(number) => Some(number.to_string()),
            Value::Text(text) => Some(text.to_string()),
            _ => None,
        };
        self.outline.parameters.push(Parameter { name: name.to_owned(), value: shown, range });
        if let Some((low, high)) = range {
            let number = value.number()?;
            if !(low..=high).contains(&number) {
                return Err(Mistake::new(format!(
                    "`{name}` is {number}, outside its range of {low} to {high}"
                )));
            }
        }
        Ok(value)
    }

    fn bounds(&mut self, range: &Expr<'a>) -> Outcome<'a, (f64, f64)> {
        self.read(range, |_, value| match value {
            Value::List(_) => {
                value.pair().and_then(|[low, high]| Ok((low.number()?, high.number()?)))
            }
            _ => Err(Mistake::new("expected inclusive bounds, as in [0, 9]")),
        })
    }

    /// One value for a plain name, or a value for each combination of its indices.
    fn tabulate(
        &mut self,
        target: &Indexed<'a>,
        mut value: impl FnMut(&mut Self, &[Value]) -> Outcome<'a, Value>,
    ) -> Outcome<'a, Value> {
        if target.indices.is_empty() {
            return value(self, &[]);
        }
        let mut size = 1_u64;
        for axis in &target.indices {
            let Clause::For(None, items) = axis else { break };
            size = size.saturating_mul(self.read(items, |_, items| items.len())?);
            Limit::VARIABLES.check(size)?;
        }
        let mut pairs = Vec::new();
        self.repeat(&target.indices, &mut |scope, indices| {
            pairs.push((Value::tuple(indices), value(scope, indices)?));
            Ok(Limit::VARIABLES.check(pairs.len())?)
        })?;
        Value::map(
            pairs,
            target.indices.iter().filter(|axis| matches!(axis, Clause::For(..))).count(),
        )
    }

    fn declare(&mut self, label: String, declaration: &Declaration<'a>) -> Outcome<'a, Value> {
        let domain = match (declaration.keyword, &declaration.values) {
            ("binary", _) => Domain::Binary,
            ("spin", _) => Domain::Spin,
            ("discrete", None) => {
                return Err(Mistake::new(format!("`{label}` has no cases"))
                    .hint("list them: `in [\"red\", \"blue\"]`"));
            }
            (_, None) => {
                return Err(Mistake::new(format!("`{label}` has no bounds"))
                    .hint("give it a range, such as `in [0, 10]`"));
            }
            ("discrete", Some(cases)) => {
                let cases = self.read(cases, |_, cases| cases.items())?;
                let bits = self
                    .model
                    .discrete(label, cases.iter().map(Value::key).collect::<Outcome<Vec<_>>>()?)?;
                declaration
                    .encoding
                    .map(|encoding| self.model.set_encoding(bits[0], encoding))
                    .transpose()?;
                return Ok(Value::Choice(cases.into_iter().zip(bits).collect()));
            }
            (keyword, Some(range)) => {
                let (lower, upper) = self.bounds(range)?;
                let step = declaration
                    .step
                    .as_ref()
                    .map(|step| self.read(step, |_, step| step.number()))
                    .transpose()?;
                if keyword == "real" {
                    Domain::Real { lower, upper, step }
                } else {
                    Domain::Integer { lower, upper }
                }
            }
        };
        let var = self.model.variable(label, domain)?;
        declaration.encoding.map(|encoding| self.model.set_encoding(var, encoding)).transpose()?;
        Ok(Polynomial::from(var).into())
    }

    fn constrain(&mut self, name: String, rule: &Rule<'a>) -> Outcome<'a, ()> {
        let weight = rule
            .weight
            .as_ref()
            .map(|weight| self.read(weight, |_, weight| weight.number()))
            .transpose()?;
        let test = self.read(&rule.test, |scope, test| scope.statement(test, rule.test.at))?;
        let (conditions, strength) = if rule.is_soft {
            let strength = Strength::Soft { weight: weight.unwrap_or(1.0), cost: SoftCost::Flat };
            (vec![self.as_one(&test, rule.test.at)?], strength)
        } else {
            (test.conditions.clone(), Strength::Hard { penalty: weight })
        };
        for condition in conditions {
            self.model.add_constraint(Constraint { name: name.clone(), condition, strength })?;
        }
        Ok(())
    }

    fn fix(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> Outcome<'a, ()> {
        let (variable, value) = match (self.eval(target)?, self.eval(value)?) {
            (choice @ Value::Choice(_), case) => (same_case(&choice, &case)?, 1.0),
            (variable, value) => (variable, value.number()?),
        };
        match self.polynomial(variable, target.at)?.terms() {
            [term] if term.coefficient == 1.0 && term.vars().len() == 1 => {
                Ok(self.model.fix(term.vars()[0], value)?)
            }
            _ => Err(Mistake::new("only a single variable can be fixed")
                .at(target.at)
                .hint("use `require` instead")),
        }
    }
}
