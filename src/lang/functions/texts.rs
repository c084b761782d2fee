//! The functions of texts.

use super::arguments::Arguments;
use super::catalogue::{Builtin, by_cases};
use crate::lang::error::Result;
use crate::lang::evaluate::{Evaluator, check_text_length, new_text, written};
use crate::lang::parse::syntax::Format;
use crate::lang::value::Value;

pub const FUNCTIONS: &[Builtin] = &[
    by_cases("str(x)", "A value as a text.", |_, call| {
        new_text(&written(call.only()?, Format::default())?)
    }),
    by_cases("split(text, separator)", "The parts between separators, or between blanks.", split),
    by_cases("join(separator, texts)", "The texts with the separator between them.", join),
    by_cases("upper(text)", "The text in capitals.", |_, call| {
        new_text(&text(call.only()?)?.to_uppercase())
    }),
    by_cases("lower(text)", "The text in small letters.", |_, call| {
        new_text(&text(call.only()?)?.to_lowercase())
    }),
    by_cases("strip(text)", "The text without blanks at its ends.", |_, call| {
        Ok(text(call.only()?)?.trim().into())
    }),
    by_cases("startswith(text, start)", "Whether the text starts so.", |_, call| {
        let [whole, start] = call.exactly()?;
        Ok(text(whole)?.starts_with(text(start)?).into())
    }),
    by_cases("endswith(text, end)", "Whether the text ends so.", |_, call| {
        let [whole, end] = call.exactly()?;
        Ok(text(whole)?.ends_with(text(end)?).into())
    }),
    by_cases("chr(code)", "The character with this code.", |_, call| {
        let character = u32::try_from(call.only()?.whole()?).ok().and_then(char::from_u32);
        new_text(&character.ok_or_else(|| call.misuse())?.to_string())
    }),
    by_cases("ord(character)", "The code of a character.", |_, call| {
        match Vec::from_iter(text(call.only()?)?.chars())[..] {
            [character] => Ok((character as usize).into()),
            _ => Err(call.misuse()),
        }
    }),
];

fn text(value: &Value) -> Result<&str> {
    match value {
        Value::Text(text) => Ok(text),
        _ => Err(value.is_not("a text")),
    }
}

fn split(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    Ok(Value::List(match call.values() {
        [whole] => text(whole)?.split_whitespace().map(Value::from).collect(),
        [whole, separator] if !text(separator)?.is_empty() => {
            text(whole)?.split(text(separator)?).map(Value::from).collect()
        }
        _ => return Err(call.misuse()),
    }))
}

fn join(_: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [separator, parts] = call.exactly()?;
    let mut joined = String::new();
    for (position, part) in parts.members()?.iter().enumerate() {
        if position > 0 {
            joined += text(separator)?;
        }
        joined += text(part)?;
        check_text_length(&joined)?;
    }
    Ok(joined.as_str().into())
}
