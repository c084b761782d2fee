//! `max`, `min` and `abs`. Of variables, they stay whole in the model as defined variables.

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Comparator;
use crate::lang::value::Value;
use crate::model::{Algebra, Definition, Polynomial, Var};

/// A function of at most this many bits or spins is a quadratic polynomial.
const MOST_INTERPOLATED: usize = 2;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin {
        signature: "min(items)",
        on_variables: OnVariables::Direct,
        run: |this, call| extreme(this, call, Extreme::Least),
    },
    Builtin {
        signature: "max(items)",
        on_variables: OnVariables::Direct,
        run: |this, call| extreme(this, call, Extreme::Greatest),
    },
    Builtin { signature: "abs(x)", on_variables: OnVariables::ChoicesByCases, run: abs },
];

#[derive(Clone, Copy)]
pub enum Extreme {
    Least,
    Greatest,
}

impl Extreme {
    fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Least => a.min(b),
            Self::Greatest => a.max(b),
        }
    }

    /// How the extreme value compares with the others.
    fn comparator(self) -> Comparator {
        match self {
            Self::Least => Comparator::Less,
            Self::Greatest => Comparator::Greater,
        }
    }
}

/// The least or greatest of one collection, or of several arguments.
fn extreme(evaluator: &mut Evaluator, call: &Arguments, which: Extreme) -> Result<Value> {
    let values = match call.values {
        [items] => items.members()?,
        several => several.to_vec(),
    };
    if values.is_empty() {
        return Err(Error::new(format!("`{}` of nothing has no value", call.function.name())));
    }
    if values.iter().any(Value::is_variable) {
        let numbers = evaluator.polynomials(values, call.text)?;
        return Ok(evaluator.extreme_of(which, numbers, call.text)?.into());
    }
    Ok(values[evaluator.position_of_extreme(which, &values, call.text)?].clone())
}

fn abs(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let x = match call.only()? {
        Value::Number(number) => return Ok(Value::Number(number.abs())),
        other => evaluator.polynomial(other.clone(), call.text)?,
    };
    let (least, greatest) = evaluator.model.range(&x);
    let size = if least >= 0.0 {
        x
    } else if greatest <= 0.0 {
        -x
    } else if let Some(size) = interpolated(Extreme::Greatest, &[x.clone(), -&x]) {
        size
    } else {
        evaluator.defined(Definition::Abs(x), call.text)?.into()
    };
    Ok(size.into())
}

impl Evaluator<'_> {
    /// Where the first of the least or greatest of some plain values is.
    fn position_of_extreme(
        &mut self,
        which: Extreme,
        values: &[Value],
        text: &str,
    ) -> Result<usize> {
        let mut best = 0;
        for (position, value) in values.iter().enumerate().skip(1) {
            if self.compare(value, which.comparator(), &values[best], text)?.number()? == 1.0 {
                best = position;
            }
        }
        Ok(best)
    }

    /// The least or greatest of at least one polynomial.
    pub fn extreme_of(
        &mut self,
        which: Extreme,
        arguments: Vec<Polynomial>,
        text: &str,
    ) -> Result<Polynomial> {
        let (constants, mut arguments): (Vec<_>, Vec<_>) =
            arguments.into_iter().partition(|argument| argument.degree() == 0);
        // Only one constant can matter, and not even that one if some argument is never behind it.
        if let Some(constant) =
            constants.iter().map(Polynomial::constant).reduce(|a, b| which.of(a, b))
        {
            let is_never_behind = |argument: &Polynomial| {
                let (least, greatest) = self.model.range(argument);
                which.of(least, constant) == least && which.of(greatest, constant) == greatest
            };
            if !arguments.iter().any(is_never_behind) {
                arguments.push(constant.into());
            }
        }
        if arguments.len() == 1 {
            return Ok(arguments.remove(0));
        }
        if let Some(small) = interpolated(which, &arguments) {
            return Ok(small);
        }
        let definition = match which {
            Extreme::Least => Definition::Min(arguments),
            Extreme::Greatest => Definition::Max(arguments),
        };
        Ok(self.defined(definition, text)?.into())
    }
}

/// The extreme of polynomials over very few bits or spins, as the polynomial with the same values.
fn interpolated(which: Extreme, arguments: &[Polynomial]) -> Option<Polynomial> {
    let mut vars = Vec::new();
    for var in arguments.iter().flat_map(Polynomial::vars) {
        if !vars.contains(&var) {
            vars.push(var);
        }
        if vars.len() > MOST_INTERPOLATED || var.algebra() == Algebra::Number {
            return None;
        }
    }
    Some(interpolate(which, arguments, &vars))
}

/// Splits on the first variable, and joins the two results by a line.
fn interpolate(which: Extreme, arguments: &[Polynomial], vars: &[Var]) -> Polynomial {
    let Some((&var, rest)) = vars.split_first() else {
        let constants = arguments.iter().map(Polynomial::constant);
        return constants.reduce(|a, b| which.of(a, b)).unwrap_or_default().into();
    };
    let at = |value: f64| {
        let fixed =
            |argument: &Polynomial| argument.substitute(|other| (other == var).then_some(value));
        interpolate(which, &Vec::from_iter(arguments.iter().map(fixed)), rest)
    };
    let low = if var.algebra() == Algebra::Spin { -1.0 } else { 0.0 };
    let at_low = at(low);
    (at(1.0) - &at_low) * (var - low) / (1.0 - low) + at_low
}
