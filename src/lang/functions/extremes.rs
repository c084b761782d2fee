//! `max`, `min` and `abs`. Of variables, they stay whole in the model as defined variables.

use super::aggregates::along_axis;
use super::arguments::Arguments;
use super::catalogue::{Builtin, direct, each_direct};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::{Comparator, Operator};
use crate::lang::value::{Guarded, Value, is_array};
use crate::model::{Algebra, Definition, Polynomial, Var};

/// A function of at most this many bits or spins is a quadratic polynomial.
const MOST_INTERPOLATED: usize = 2;

pub const FUNCTIONS: &[Builtin] = &[
    direct(
        "min(items, default=None, key=None, axis=None)",
        "The least item, or the least of several arguments.",
        extreme,
    ),
    direct(
        "max(items, default=None, key=None, axis=None)",
        "The greatest item, or the greatest of several arguments.",
        extreme,
    ),
    direct("minimum(a, b)", "The lesser of each pair of items.", extreme_of_pairs),
    direct("maximum(a, b)", "The greater of each pair of items.", extreme_of_pairs),
    each_direct("abs(x)", "x without its sign.", abs),
    direct("bool(x)", "Whether x is true: not zero, and not empty.", truth),
];

#[derive(Clone, Copy)]
enum Extreme {
    Least,
    Greatest,
}

impl Extreme {
    fn of_call(call: &Arguments) -> Self {
        if call.function.signature.starts_with("min") { Self::Least } else { Self::Greatest }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Least => Self::Greatest,
            Self::Greatest => Self::Least,
        }
    }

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
fn extreme(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    match call.values() {
        [_] => along_axis(evaluator, call, extreme_item),
        [items, _] if call.follows_dot && items.count().is_some() => {
            along_axis(evaluator, call, extreme_item)
        }
        several if several.iter().any(is_array) => {
            Err(call.misuse().hint("to go item by item, write `maximum(a, b)` or `minimum(a, b)`"))
        }
        several => extreme_item(evaluator, call, &several.to_vec().into()),
    }
}

fn extreme_of_pairs(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [a, b] = call.exactly()?;
    evaluator.pair_items(a, b, &mut |this, a, b| extreme_item(this, call, &vec![a, b].into()))
}

fn extreme_item(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let which = Extreme::of_call(call);
    let default = call.keyword("default");
    if let Value::Filtered(items) = items {
        return extreme_of_filtered(evaluator, which, items, default, call.text);
    }
    let keys = call.keyword("key");
    let values = if keys.is_some() { items.members()? } else { items.flat_members()? };
    if values.is_empty() {
        return default.cloned().ok_or_else(|| {
            Error::new(format!("`{}` of nothing has no value", call.function.name()))
                .hint("add `default=0`")
        });
    }
    if keys.is_none() && values.iter().any(Value::is_variable) {
        let numbers = evaluator.polynomials(values, call.text)?;
        return Ok(evaluator.extreme_of(which, numbers, call.text)?.into());
    }
    let keys = keys.map(Value::items).transpose()?;
    Ok(values[evaluator.position_of_extreme(which, keys.as_ref().unwrap_or(&values), call.text)?]
        .clone())
}

/// An item that is left out counts as the value that no item can be behind. That is also the result
/// when all are left out, unless there is a default.
fn extreme_of_filtered(
    evaluator: &mut Evaluator,
    which: Extreme,
    items: &[Guarded],
    default: Option<&Value>,
    text: &str,
) -> Result<Value> {
    let numbers =
        evaluator.polynomials(items.iter().map(|each| each.item.clone()).collect(), text)?;
    let ends = numbers.iter().flat_map(|number| <[f64; 2]>::from(evaluator.model.range(number)));
    let plain_default = default.and_then(Value::as_number);
    let behind =
        ends.chain(plain_default).reduce(|a, b| which.opposite().of(a, b)).unwrap_or_default();
    if !behind.is_finite() {
        return Err(Error::new("under a filter on variables, these items need bounds"));
    }
    let mut arguments = Vec::new();
    for (each, number) in items.iter().zip(numbers) {
        arguments.push(evaluator.if_else(
            each.guard.clone(),
            number.into(),
            Value::Number(behind),
            text,
        )?);
    }
    let arguments = evaluator.polynomials(arguments, text)?;
    let extreme = evaluator.extreme_of(which, arguments, text)?.into();
    match default {
        Some(default) if plain_default != Some(behind) => {
            let has_items =
                evaluator.any(items.iter().map(|each| each.guard.clone()).collect(), text)?;
            // Where there are none the extreme is `behind`, so the default only shifts it.
            let shift = evaluator.polynomial(default.clone(), text)? - behind;
            let shift = evaluator.if_else(has_items, Value::Number(0.0), shift.into(), text)?;
            evaluator.apply(extreme, Operator::Add, shift, text)
        }
        _ => Ok(extreme),
    }
}

fn truth(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    match call.only()? {
        number if number.is_numeric() => {
            evaluator.compare(number, Comparator::NotEqual, &Value::Number(0.0), call.text)
        }
        other => Ok(Value::is_set(evaluator.truth(other.clone(), call.text)?)),
    }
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
    fn extreme_of(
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
