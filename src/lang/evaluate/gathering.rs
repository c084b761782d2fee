//! NumPy's indexing by arrays: `x[[0, 2]]` and `d[p[:-1], p[1:]]` gather items, and `x[w > 3]`
//! takes those whose test is true.

use super::Evaluator;
use crate::lang::error::{Error, Result};
use crate::lang::parse::syntax::{Expr, ExprKind, Operator};
use crate::lang::value::{Dictionary, DictionaryKind, Guarded, Pairing, Value, is_array};

/// Whether an index stands for several. A list does only where it cannot be one key or one cell.
pub fn is_several(base: &Value, index: &Value, key: &Expr) -> bool {
    let takes_no_tuple = || match base {
        Value::Dictionary(entries) => {
            is_array(base) && entries.axes() == 1 && !entries.has_tuple_keys()
        }
        _ => false,
    };
    is_array(index)
        || (matches!(index, Value::List(_)) && !key.text.starts_with('(') && takes_no_tuple())
}

fn is_bit(value: &Value) -> bool {
    matches!(value.as_whole(), Some(0 | 1))
}

/// A truth is a number here, so only its spelling tells a mask from positions.
fn is_mask(key: &Expr) -> bool {
    match &key.kind {
        ExprKind::Comparison(_) | ExprKind::Not(_) => true,
        ExprKind::Arithmetic(chain) => {
            matches!(chain.rest[0], (Operator::Union | Operator::Intersection, _))
        }
        _ => false,
    }
}

impl Evaluator<'_> {
    pub(super) fn gather(
        &mut self,
        base: &Value,
        indices: &[Value],
        keys: &[Expr],
        text: &str,
    ) -> Result<Value> {
        match (indices, keys) {
            ([mask], [key]) if is_mask(key) => self.masked(base, mask, text),
            ([positions], _) if positions.size() == base.size() && base.size() > 2 && positions.values()?.iter().all(is_bit) => {
                Err(Error::new("these might be positions, or truths that choose items")
                    .hint("write the test in the brackets, as in `x[chosen == 1]`, or else a comprehension"))
            }
            ([positions], _) => self.map_items(positions, &mut |this, index| this.look_up(base, &[index], text)),
            ([rows, columns], _) if !keys.iter().any(is_mask) => {
                self.pair_items(rows, columns, &mut |this, row, column| this.look_up(base, &[row, column], text))
            }
            _ => Err(Error::new("these indices cannot be arrays").hint("write a comprehension: `[x[i, j] for …]`")),
        }
    }

    fn masked(&mut self, base: &Value, mask: &Value, text: &str) -> Result<Value> {
        // A table gives its rows, and not its cells.
        let is_table = matches!(base, Value::Dictionary(rows) if matches!(rows.kind, DictionaryKind::Table(_)));
        let items = if is_table {
            Dictionary::row_of(DictionaryKind::Array, base.items()?).into()
        } else {
            base.to_array()?
        };
        let mask = mask.to_array()?;
        if mask.shape() != items.shape() {
            return Err(Error::new(format!(
                "there are {} items, but {} tests",
                items.shape(),
                mask.shape()
            )));
        }
        let pairing = Pairing::of(&items, &mask)?;
        let mut chosen = Vec::new();
        for (item, test) in pairing.left.into_iter().zip(pairing.right) {
            let guard = self.all(vec![mask.values[test].clone()], text)?;
            if guard.plain_truth() != Some(false) {
                chosen.push(Guarded { guard, item: items.values[item].clone() });
            }
        }
        if chosen.iter().any(|each| each.guard.is_variable()) {
            return Ok(Value::Filtered(chosen.into()));
        }
        let chosen: Vec<Value> = chosen.into_iter().map(|each| each.item).collect();
        Ok(if is_table {
            Value::from(chosen)
        } else {
            Dictionary::row_of(DictionaryKind::Array, chosen).into()
        })
    }
}
