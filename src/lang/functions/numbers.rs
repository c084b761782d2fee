//! The functions of numbers. They use `libm`, which gives the same bits on every machine.

use super::arguments::Arguments;
use super::catalogue::{Builtin, by_cases, each_by_cases, each_direct};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Operator;
use crate::lang::value::{Value, pair_axes};

const MOST_DIGITS: i64 = 300;
/// A product of more whole factors than this, each 2 or more, is not a finite number.
const MOST_FACTORS: i64 = 1100;

pub const FUNCTIONS: &[Builtin] = &[
    each_by_cases("sqrt(x)", "The square root.", |_, call| of_one(call, f64::sqrt)),
    each_by_cases("isqrt(n)", "The square root, rounded down.", |_, call| {
        of_one(call, |n| n.sqrt().floor())
    }),
    each_by_cases("exp(x)", "e to the power of x.", |_, call| of_one(call, libm::exp)),
    each_by_cases("log(x, base=e)", "The logarithm.", log),
    each_by_cases("log2(x)", "The logarithm to base 2.", |_, call| of_one(call, libm::log2)),
    each_by_cases("log10(x)", "The logarithm to base 10.", |_, call| of_one(call, libm::log10)),
    each_direct("pow(x, y)", "x to the power of y.", |this, call| {
        let [x, y] = call.exactly()?;
        this.apply(x.clone(), Operator::Power, y.clone(), call.text)
    }),
    each_direct("square(x)", "x times itself.", |this, call| {
        this.apply(call.only()?.clone(), Operator::Power, Value::Number(2.0), call.text)
    }),
    each_by_cases("sin(x)", "The sine of an angle in radians.", |_, call| of_one(call, libm::sin)),
    each_by_cases("cos(x)", "The cosine of an angle in radians.", |_, call| {
        of_one(call, libm::cos)
    }),
    each_by_cases("tan(x)", "The tangent of an angle in radians.", |_, call| {
        of_one(call, libm::tan)
    }),
    each_by_cases("asin(x)", "The angle with this sine.", |_, call| of_one(call, libm::asin)),
    each_by_cases("acos(x)", "The angle with this cosine.", |_, call| of_one(call, libm::acos)),
    each_by_cases("atan(x)", "The angle with this tangent.", |_, call| of_one(call, libm::atan)),
    each_by_cases("atan2(y, x)", "The angle of a point.", |_, call| {
        let [y, x] = call.exactly()?;
        Ok(Value::Number(libm::atan2(y.number()?, x.number()?)))
    }),
    each_by_cases("sinh(x)", "The hyperbolic sine.", |_, call| of_one(call, libm::sinh)),
    each_by_cases("cosh(x)", "The hyperbolic cosine.", |_, call| of_one(call, libm::cosh)),
    each_by_cases("tanh(x)", "The hyperbolic tangent.", |_, call| of_one(call, libm::tanh)),
    each_by_cases("radians(degrees)", "An angle in radians.", |_, call| {
        of_one(call, f64::to_radians)
    }),
    each_by_cases("degrees(radians)", "An angle in degrees.", |_, call| {
        of_one(call, f64::to_degrees)
    }),
    each_by_cases("hypot(x, y)", "The distance of a point from the origin.", |_, call| {
        length(call.values())
    }),
    by_cases("norm(vector)", "The Euclidean length.", |_, call| length(&call.only()?.values()?)),
    by_cases("dist(p, q)", "The Euclidean distance between two points.", dist),
    each_by_cases(
        "int(x)",
        "x without its fraction, or the number that a text spells.",
        |_, call| Ok(Value::Number(spelled(call.only()?)?.trunc())),
    ),
    each_direct("float(x)", "x itself, or the number that a text spells.", |_, call| {
        match call.only()? {
            number if number.is_numeric() => Ok(number.clone()),
            text => spelled(text).map(Value::Number),
        }
    }),
    each_by_cases(
        "round(x, ndigits=0)",
        "The nearest number with that many decimals. A half goes to the even one.",
        round,
    ),
    each_by_cases("floor(x)", "x rounded down.", |_, call| of_one(call, f64::floor)),
    each_by_cases("ceil(x)", "x rounded up.", |_, call| of_one(call, f64::ceil)),
    each_by_cases("sign(x)", "−1, 0 or 1.", |_, call| {
        of_one(call, |x| if x == 0.0 { 0.0 } else { x.signum() })
    }),
    each_by_cases("isinf(x)", "Whether x is infinite.", |_, call| {
        Ok(call.only()?.number()?.is_infinite().into())
    }),
    each_by_cases("factorial(n)", "1 · 2 · … · n.", |_, call| {
        arrangements(call, call.only()?, call.only()?, false)
    }),
    each_by_cases("perm(n, k)", "The number of ways to arrange k of n items.", |_, call| {
        let [n, k] = call.exactly()?;
        arrangements(call, n, k, false)
    }),
    each_by_cases("comb(n, k)", "The number of ways to choose k of n items.", |_, call| {
        let [n, k] = call.exactly()?;
        arrangements(call, n, k, true)
    }),
    each_by_cases("gcd(a, b)", "The greatest common divisor.", |_, call| {
        fold_whole(call, 0.0, gcd)
    }),
    each_by_cases("lcm(a, b)", "The least common multiple.", |_, call| {
        fold_whole(call, 1.0, |a, b| a / gcd(a, b).max(1.0) * b)
    }),
];

fn of_one(call: &Arguments, function: fn(f64) -> f64) -> Result<Value> {
    Ok(Value::Number(function(call.only()?.number()?)))
}

fn spelled(value: &Value) -> Result<f64> {
    match value {
        Value::Text(text) => text
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| !number.is_nan())
            .ok_or_else(|| value.is_not("a number")),
        _ => value.number(),
    }
}

fn log(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let ([x], base) = call.and_optional("base")?;
    let scale = base.map(Value::number).transpose()?.map_or(1.0, libm::log);
    Ok(Value::Number(libm::log(x.number()?) / scale))
}

fn length(coordinates: &[Value]) -> Result<Value> {
    let squares = coordinates.iter().map(|coordinate| Ok(coordinate.number()?.powi(2)));
    Ok(Value::Number(squares.sum::<Result<f64>>()?.sqrt()))
}

fn dist(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [p, q] = call.exactly()?;
    if let (Value::List(p), Value::List(q)) = (p, q) {
        return if p.len() == q.len() { distance(p, q) } else { Err(call.misuse()) };
    }
    let p = p.to_array()?;
    let q = q.to_array()?;
    match (p.only_axis(), q.only_axis()) {
        (Some(a), Some(b)) if pair_axes(a, b).is_some_and(|partners| partners.is_sorted()) => {
            distance(&p.values, &q.values)
        }
        _ => Err(call.misuse()),
    }
}

fn distance(p: &[Value], q: &[Value]) -> Result<Value> {
    let mut squares = 0.0;
    for (a, b) in p.iter().zip(q) {
        squares += (a.number()? - b.number()?).powi(2);
    }
    Ok(Value::Number(squares.sqrt()))
}

fn round(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let ([x], digits) = call.and_optional("ndigits")?;
    let x = x.number()?;
    Ok(Value::Number(match digits.map(Value::whole).transpose()? {
        None => x.round_ties_even(),
        // Through the text, so that a half goes the way that its exact value does.
        Some(digits @ 0..=MOST_DIGITS) => {
            format!("{x:.*}", digits as usize).parse().unwrap_or(f64::NAN)
        }
        Some(digits) if (-MOST_DIGITS..0).contains(&digits) => {
            let unit = libm::pow(10.0, -digits as f64);
            (x / unit).round_ties_even() * unit
        }
        Some(_) => return Err(call.misuse()),
    }))
}

/// n · (n − 1) · … with k factors, divided by k! if the order of the k is ignored.
fn arrangements(call: &Arguments, n: &Value, k: &Value, is_order_ignored: bool) -> Result<Value> {
    let n = n.whole()?;
    let k = k.whole()?;
    if n < 0 || k < 0 {
        return Err(call.misuse());
    }
    let factors = if is_order_ignored { k.min(n - k) } else { k };
    let mut count = f64::from(k <= n);
    for taken in 0..factors.min(MOST_FACTORS) {
        count *= (n - taken) as f64;
        if is_order_ignored {
            count = (count / (taken + 1) as f64).round();
        }
    }
    Ok(Value::Number(count + 0.0))
}

fn fold_whole(call: &Arguments, start: f64, combine: fn(f64, f64) -> f64) -> Result<Value> {
    let mut result = start;
    for value in call.values() {
        result = combine(result, value.whole()?.abs() as f64);
    }
    Ok(Value::Number(result))
}

/// Euclid's algorithm. The remainder of two whole `f64`s is exact.
fn gcd(a: f64, b: f64) -> f64 {
    if b > 0.0 { gcd(b, a % b) } else { a }
}
