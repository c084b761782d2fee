//! The functions of plain numbers. They use `libm`, which gives the same bits on every machine.

use super::arguments::Arguments;
use super::catalogue::{Builtin, OnVariables};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

const MOST_DIGITS: i64 = 300;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin {
        signature: "sqrt(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, f64::sqrt),
    },
    Builtin {
        signature: "log(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, libm::log),
    },
    Builtin {
        signature: "exp(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, libm::exp),
    },
    Builtin { signature: "hypot(x, y)", on_variables: OnVariables::ByCases, run: hypot },
    Builtin { signature: "dist(p, q)", on_variables: OnVariables::ByCases, run: dist },
    Builtin {
        signature: "int(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, f64::trunc),
    },
    Builtin {
        signature: "float(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, |x| x),
    },
    Builtin { signature: "round(x, digits)", on_variables: OnVariables::ByCases, run: round },
    Builtin {
        signature: "floor(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, f64::floor),
    },
    Builtin {
        signature: "ceil(x)",
        on_variables: OnVariables::ByCases,
        run: |_, call| of_one(call, f64::ceil),
    },
];

fn of_one(call: &Arguments, function: fn(f64) -> f64) -> Result<Value> {
    Ok(Value::Number(function(call.only()?.number()?)))
}

fn hypot(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [x, y] = call.exactly()?;
    Ok(Value::Number((x.number()?.powi(2) + y.number()?.powi(2)).sqrt()))
}

fn dist(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [Value::List(p), Value::List(q)] = call.values else { return Err(call.misuse()) };
    if p.len() != q.len() {
        return Err(call.misuse());
    }
    let mut squares = 0.0;
    for (a, b) in p.iter().zip(q.iter()) {
        squares += (a.number()? - b.number()?).powi(2);
    }
    Ok(Value::Number(squares.sqrt()))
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
