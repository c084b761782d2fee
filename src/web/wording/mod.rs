//! How the page words what the core tells it: numbers, messages and the names of rules.

mod messages;
mod numbers;
mod rules;

pub(crate) use messages::{choice_label, for_page, setting_label};
pub(crate) use numbers::{number_text, signed, with_separators};
pub(crate) use rules::{RuleGroup, by_rule};
