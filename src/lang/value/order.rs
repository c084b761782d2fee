//! Python's order of plain values.

use std::cmp::Ordering;

use super::Value;
use crate::lang::error::Result;

/// The order of two numbers, two texts or two tuples.
pub fn order(a: &Value, b: &Value) -> Result<Ordering> {
    match (a, b) {
        // Adding zero turns −0 into 0.
        (Value::Number(a), Value::Number(b)) => Ok((a + 0.0).total_cmp(&(b + 0.0))),
        (Value::Text(a), Value::Text(b)) => Ok(a.cmp(b)),
        (Value::List(left), Value::List(right)) => {
            a.check_key()?;
            b.check_key()?;
            for (a, b) in left.iter().zip(&**right) {
                let ordering = order(a, b)?;
                if ordering.is_ne() {
                    return Ok(ordering);
                }
            }
            Ok(left.len().cmp(&right.len()))
        }
        (Value::Set(_), Value::Set(_) | Value::List(_)) | (Value::List(_), Value::Set(_)) => {
            order(&a.items()?.into(), &b.items()?.into())
        }
        _ => Err(b.is_not("plain values of one kind to put in order")),
    }
}

/// The positions of the items from the least to the greatest. Equal items keep their order.
pub fn sorted_positions(items: &[Value]) -> Result<Vec<usize>> {
    merge_sort(items, 0..items.len())
}

/// The library's sorts have no way for a comparison to fail.
fn merge_sort(items: &[Value], positions: std::ops::Range<usize>) -> Result<Vec<usize>> {
    if positions.len() < 2 {
        return Ok(positions.collect());
    }
    let middle = positions.start + positions.len() / 2;
    let left = merge_sort(items, positions.start..middle)?;
    let mut right = merge_sort(items, middle..positions.end)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(positions.len());
    for position in left {
        while let Some(&other) = right.peek()
            && order(&items[other], &items[position])?.is_lt()
        {
            merged.push(other);
            right.next();
        }
        merged.push(position);
    }
    merged.extend(right);
    Ok(merged)
}
