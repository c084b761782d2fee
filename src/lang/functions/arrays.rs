//! The functions of NumPy that make and rearrange arrays.

use std::rc::Rc;

use super::arguments::Arguments;
use super::catalogue::{Builtin, direct};
use super::collections::range;
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Operator;
use crate::lang::value::{Dictionary, DictionaryKind, Keys, Layout, Value};
use crate::model::Limit;

pub const FUNCTIONS: &[Builtin] = &[
    direct(
        "array(items, dtype=None)",
        "An array, on which arithmetic works item by item.",
        |_, call| as_array(call.only()?),
    ),
    direct("dot(a, b)", "The sum of products, or the matrix product: `a @ b`.", |this, call| {
        let [a, b] = call.exactly()?;
        this.matrix_product(a, b, call.text)
    }),
    direct("outer(a, b)", "The matrix of all products of an item of a and an item of b.", outer),
    direct("transpose(matrix)", "The matrix with rows for columns: `matrix.T`.", |_, call| {
        Ok(call.only()?.to_array()?.transposed()?.into())
    }),
    direct("arange(start, stop, step)", "A range as an array.", |this, call| {
        as_array(&range(this, call)?)
    }),
    direct("zeros(shape, dtype=None)", "An array of zeros.", |this, call| {
        filled(this, call.only()?, |_| Value::Number(0.0))
    }),
    direct("ones(shape, dtype=None)", "An array of ones.", |this, call| {
        filled(this, call.only()?, |_| Value::Number(1.0))
    }),
    direct("full(shape, value)", "An array of one value.", |this, call| {
        let [shape, value] = call.exactly()?;
        filled(this, shape, |_| value.clone())
    }),
    direct("eye(n)", "The identity matrix.", |this, call| {
        diagonal_matrix(this, call.only()?, |_| Value::Number(1.0))
    }),
    direct("diag(items)", "The diagonal of a matrix, or the matrix with this diagonal.", diagonal),
    direct("trace(matrix)", "The sum of the diagonal.", |this, call| {
        let diagonal = diagonal(this, call)?;
        this.total(&diagonal, call.text)
    }),
    direct("triu(matrix, k=0)", "The matrix with zeros below its k-th diagonal.", |_, call| {
        triangle(call, |offset, k| offset >= k)
    }),
    direct("tril(matrix, k=0)", "The matrix with zeros above its k-th diagonal.", |_, call| {
        triangle(call, |offset, k| offset <= k)
    }),
    direct("flatten(array)", "All values in one row.", |_, call| {
        Ok(row(call.only()?.to_array()?.values.clone()))
    }),
    direct("reshape(array, shape)", "The same values along other axes.", reshape),
    direct(
        "roll(items, shift)",
        "The items moved to the right, with the last ones coming first.",
        roll,
    ),
    direct("diff(items)", "Each item less the one before it.", differences),
    direct("where(test, a, b)", "For each item, a if its test is true and else b.", choose),
];

fn as_array(items: &Value) -> Result<Value> {
    Ok(items.to_array()?.to_kind(DictionaryKind::Array).into())
}

fn row(values: Vec<Value>) -> Value {
    Dictionary::row_of(DictionaryKind::Array, values).into()
}

/// An array with these lengths, and with a value for each position in the order of its cells.
fn filled(
    evaluator: &mut Evaluator,
    shape: &Value,
    value: impl Fn(usize) -> Value,
) -> Result<Value> {
    let lengths = if shape.count().is_some() { shape.items()? } else { vec![shape.clone()] };
    let mut axes = Vec::new();
    let mut size = 1_u64;
    for length in &lengths {
        let len = u64::try_from(length.whole()?).map_err(|_| length.is_not("a length"))?;
        Limit::TERMS.check(size.saturating_mul(len).max(len))?;
        size *= len;
        axes.push(Rc::new(Keys::Counting(len as usize)));
    }
    if axes.is_empty() {
        return Err(Error::new("an array needs at least one axis"));
    }
    evaluator.spend(size)?;
    let values = (0..size as usize).map(value).collect();
    Ok(Dictionary { kind: DictionaryKind::Array, layout: Layout::Grid(axes.into()), values }.into())
}

fn diagonal_matrix(
    evaluator: &mut Evaluator,
    size: &Value,
    entry: impl Fn(usize) -> Value,
) -> Result<Value> {
    let stride = size.whole()?.unsigned_abs().saturating_add(1) as usize;
    let value = |cell: usize| {
        if cell.is_multiple_of(stride) { entry(cell / stride) } else { Value::Number(0.0) }
    };
    filled(evaluator, &vec![size.clone(); 2].into(), value)
}

fn diagonal(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = call.only()?.to_array()?;
    match items.grid()? {
        [axis] => {
            diagonal_matrix(evaluator, &axis.len().into(), |place| items.values[place].clone())
        }
        [rows, columns] => Ok(row(items
            .values
            .iter()
            .step_by(columns.len() + 1)
            .take(rows.len().min(columns.len()))
            .cloned()
            .collect())),
        _ => Err(call.misuse()),
    }
}

/// Keeps the entries whose column, less their row, passes a test against `k`.
fn triangle(call: &Arguments, is_kept: fn(i64, i64) -> bool) -> Result<Value> {
    let ([matrix], k) = call.and_optional("k")?;
    let k = k.map_or(Ok(0), Value::whole)?;
    let mut matrix = matrix.to_array()?.to_kind(DictionaryKind::Array);
    let [_, columns] = matrix.grid()? else { return Err(call.misuse()) };
    let width = columns.len();
    for (cell, value) in matrix.values.iter_mut().enumerate() {
        if !is_kept((cell % width) as i64 - (cell / width) as i64, k) {
            *value = Value::Number(0.0);
        }
    }
    Ok(matrix.into())
}

fn outer(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [a, b] = call.exactly()?;
    let mut column = a.to_array()?.to_kind(DictionaryKind::Array);
    let rows = column.only_axis().ok_or_else(|| call.misuse())?.clone();
    column.layout = Layout::Grid([rows, Rc::new(Keys::Counting(1))].into());
    evaluator.apply(column.into(), Operator::Multiply, as_array(b)?, call.text)
}

/// One length may be −1, which stands for whatever is left.
fn reshape(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let (items, lengths) = match call.values() {
        [items, shape @ Value::List(_)] => (items.to_array()?, shape.items()?),
        [items, lengths @ ..] => (items.to_array()?, lengths.to_vec()),
        [] => return Err(call.misuse()),
    };
    let size = items.values.len() as f64;
    let mut lengths = lengths.iter().map(Value::number).collect::<Result<Vec<_>>>()?;
    let product: f64 = lengths.iter().product();
    if let Some(open) = lengths.iter_mut().find(|length| **length == -1.0) {
        *open = (size / -product).floor();
    }
    if lengths.iter().product::<f64>() != size {
        return Err(Error::new(format!("this shape does not hold {size} values")));
    }
    filled(evaluator, &Value::List(lengths.into_iter().map(Value::Number).collect()), |cell| {
        items.values[cell].clone()
    })
}

fn one_row(call: &Arguments, items: &Value) -> Result<Vec<Value>> {
    let items = items.to_array()?;
    if items.axes() == 1 { Ok(items.values.clone()) } else { Err(call.misuse()) }
}

fn roll(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [items, shift] = call.exactly()?;
    let mut items = one_row(call, items)?;
    let shift = shift.whole()?.checked_rem_euclid(items.len() as i64).unwrap_or(0);
    items.rotate_right(shift as usize);
    Ok(row(items))
}

fn differences(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let items = one_row(call, call.only()?)?;
    let difference = |pair: &[Value]| {
        evaluator.apply(pair[1].clone(), Operator::Subtract, pair[0].clone(), call.text)
    };
    Ok(row(items.windows(2).map(difference).collect::<Result<_>>()?))
}

/// `test * a + (not test) * b`.
fn choose(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [tests, then, otherwise] = call.exactly()?;
    let text = call.text;
    let zero = Value::Number(0.0);
    let taken = evaluator
        .pair_items(tests, then, &mut |this, test, a| this.if_else(test, a, zero.clone(), text))?;
    let others = evaluator.pair_items(tests, otherwise, &mut |this, test, b| {
        this.if_else(test, zero.clone(), b, text)
    })?;
    evaluator.apply(taken, Operator::Add, others, text)
}
