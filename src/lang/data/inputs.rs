//! Finding what the user passed under a name, and reading it as a value.

use indexmap::IndexMap;

use super::json::from_json;
use super::table::{TableValue, from_table};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::{TokenKind, lone_expression, split_statements};
use crate::lang::value::Value;
use crate::text;

/// What the user passes to a model, by name: values for its parameters, and data files as text.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub set: &'a IndexMap<String, String>,
    pub data: &'a IndexMap<String, String>,
}

impl<'a> Evaluator<'a> {
    /// The value or the data that was given for a parameter, if any.
    pub fn given(&mut self, name: &'a str, is_text: bool) -> Result<Option<Value>> {
        let Some(setting) = self.inputs.set.get(name) else { return self.data(name) };
        self.used_inputs.insert(name);
        match self.setting(setting, is_text) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.without_place().hint(format!("it was set to `{setting}`"))),
        }
    }

    /// The value of a setting: JSON, an expression or a text. A bare word is a text, and so is
    /// anything but a plain number for a parameter that `is_text`.
    fn setting(&mut self, setting: &'a str, is_text: bool) -> Result<Value> {
        if setting.starts_with(['[', '{'])
            && let Ok(json) = text::json(setting)
        {
            return Ok(from_json(json));
        }
        let is_number = setting.parse::<f64>().is_ok_and(|number| number.to_string() == setting);
        if is_text && !is_number && !setting.starts_with(['"', '\'', '[']) {
            return Ok(setting.into());
        }
        let is_truth = matches!(setting, "true" | "True" | "false" | "False");
        match &split_statements(setting)[..] {
            [tokens] if tokens[0].kind != TokenKind::Word || is_truth || setting.contains('(') => {
                self.evaluate(&lone_expression(setting, tokens)?)
            }
            _ => Ok(setting.into()),
        }
    }

    /// The data that was given under this name, with or without its ending.
    pub fn data(&mut self, name: &str) -> Result<Option<Value>> {
        let files = self.inputs.data;
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let Some((key, content)) = files.get_key_value(name).or_else(|| files.get_key_value(stem))
        else {
            return Ok(None);
        };
        self.used_inputs.insert(key);
        if let Some(known) = self.shared.data.get(key) {
            return Ok(Some(known.clone()));
        }
        let content = &*text::tidy(content.trim_start_matches('\u{feff}').into());
        let read = if content.trim_start().starts_with(['{', '[']) {
            text::json(content).map(|json| TableValue { value: from_json(json), doubt: None })
        } else {
            from_table(content, |field| self.fields.contains(&field.to_lowercase()))
        };
        let TableValue { value, doubt } = read.map_err(|cause| {
            let line = cause.span.map(|span| format!(", line {}", span.start.line));
            Error::about_name(format!(
                "in the data \"{name}\"{}: {}",
                line.unwrap_or_default(),
                cause.message
            ))
        })?;
        if let Some(doubt) = doubt {
            self.warn(key, || format!("In the data \"{name}\", {doubt}."));
        }
        self.shared.data.insert(key.clone(), value.clone());
        Ok(Some(value))
    }
}
