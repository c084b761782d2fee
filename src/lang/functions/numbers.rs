//! The functions of plain numbers. They use `libm`, which gives the same bits on every machine.

use super::arguments::Arguments;
use super::catalogue::Builtin;
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

const MOST_DIGITS: i64 = 300;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin { signature: "sqrt(x)", run: |_, call| of_one(call, f64::sqrt) },
    Builtin { signature: "log(x)", run: |_, call| of_one(call, libm::log) },
    Builtin { signature: "exp(x)", run: |_, call| of_one(call, libm::exp) },
    Builtin { signature: "hypot(x, y)", run: hypot },
    Builtin { signature: "int(x)", run: |_, call| of_one(call, f64::trunc) },
    Builtin { signature: "float(x)", run: |_, call| of_one(call, |x| x) },
    Builtin { signature: "round(x, digits)", run: round },
    Builtin { signature: "floor(x)", run: |_, call| of_one(call, f64::floor) },
    Builtin { signature: "ceil(x)", run: |_, call| of_one(call, f64::ceil) },
];

fn of_one(call: &Arguments, function: fn(f64) -> f64) -> Result<Value> {
    Ok(Value::Number(function(call.only()?.number()?)))
}

fn hypot(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [x, y] = call.exactly()?;
    Ok(Value::Number((x.number()?.powi(2) + y.number()?.powi(2)).sqrt()))
}

fn round(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    match call.values {
        [x] => Ok(Value::Number(x.number()?.round_ties_even())),
        // Through the text, so that a half goes the way that its exact value does.
        [x, digits] if (0..=MOST_DIGITS).contains(&digits.whole()?) => {
            let written = format!("{:.*}", digits.whole()? as usize, x.number()?);
            Ok(Value::Number(written.parse().unwrap_or(f64::NAN)))
        }
        _ => Err(call.misuse()),
    }
}
