//! Values as texts: `str` and f-strings.

use super::Evaluator;
use super::collections::new_text;
use crate::lang::error::Result;
use crate::lang::parse::syntax::{Format, Piece};
use crate::lang::value::Value;
use crate::model::Label;

impl<'a> Evaluator<'a> {
    pub(super) fn formatted(&mut self, pieces: &[Piece<'a>]) -> Result<Value> {
        let mut text = String::new();
        for Piece { value, format } in pieces {
            text += &self.evaluate_as(value, |_, value| written(&value, *format))?;
        }
        new_text(&text)
    }
}

/// A plain value as Python writes it, except that a whole number never has a point.
pub fn written(value: &Value, Format { width, has_zeros, decimals }: Format) -> Result<String> {
    let Value::Number(number) = value else {
        return Ok(match value.label()? {
            tuple @ Label::Tuple(_) => tuple.quoted(),
            text => format!("{:width$}", text.to_string()),
        });
    };
    // Adding zero turns −0 into 0.
    let number = number + 0.0;
    Ok(match (decimals, has_zeros) {
        (Some(decimals), true) => format!("{number:0width$.decimals$}"),
        (Some(decimals), false) => format!("{number:width$.decimals$}"),
        (None, true) => format!("{number:0width$}"),
        (None, false) => format!("{number:width$}"),
    })
}
