//! Random numbers that depend on nothing but their arguments, and so survive edits elsewhere.

use annealab_kernels::Random;
use rand::{Rng, SeedableRng};

use super::arguments::Arguments;
use super::catalogue::{Builtin, by_cases};
use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::value::Value;

/// The constants of the 64-bit FNV-1a hash.
const FNV_OFFSET: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

pub const FUNCTIONS: &[Builtin] = &[
    by_cases(
        "random(seed, index)",
        "A number from 0 up to 1, always the same for the same arguments.",
        random,
    ),
    by_cases(
        "randint(low, high, seed, index)",
        "A whole number from low to high, always the same for the same arguments.",
        randint,
    ),
];

fn random(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    if call.values().is_empty() {
        return Err(call.misuse());
    }
    fraction(call.values()).map(Value::Number)
}

fn randint(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [low, high, keys @ ..] = call.values() else { return Err(call.misuse()) };
    if keys.is_empty() || low.whole()? > high.whole()? {
        return Err(call.misuse());
    }
    let count = high.number()? - low.number()? + 1.0;
    Ok(Value::Number(low.number()? + (fraction(keys)? * count).floor()))
}

/// The number in [0, 1) that belongs to these keys.
fn fraction(keys: &[Value]) -> Result<f64> {
    let text = Value::List(keys.into()).label()?.quoted();
    let mut hash = FNV_OFFSET;
    for byte in text.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
    }
    Ok(Random::seed_from_u64(hash).random())
}
