//! The options of a run by name, as projects, the page and the JavaScript API pass them.
//!
//! They travel as one JSON object, from which `ReadOptions` and `Settings` each take their fields.

use serde::de::{DeserializeOwned, IntoDeserializer, value};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::text::{Diagnostic, shown};

/// Every option. None of them names a host or orders a submission, so any project is safe to open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OptionName {
    Format,
    Sense,
    Vartype,
    Instance,
    As,
    Tolerance,
    Set,
    Data,
    Solver,
    Time,
    Reads,
    Sweeps,
    Target,
    Seed,
    Start,
    All,
    Steps,
    Penalty,
    Unbalanced,
    Resolution,
    Layers,
    Gammas,
    Betas,
    Device,
    Embedder,
    Shaper,
    Register,
    Drive,
}

/// The type of an option's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OptionKind {
    Number,
    WholeNumber,
    TwoNumbers,
    Flag,
    Name,
    List,
    Object,
    NameOrObject,
}

impl OptionName {
    pub fn parse(text: &str) -> Option<Self> {
        Self::deserialize(IntoDeserializer::<value::Error>::into_deserializer(text)).ok()
    }

    pub fn kind(self) -> OptionKind {
        use OptionName::*;
        match self {
            Tolerance | Time | Target | Penalty | Resolution => OptionKind::Number,
            Instance | Reads | Sweeps | Seed | Layers => OptionKind::WholeNumber,
            Unbalanced => OptionKind::TwoNumbers,
            All => OptionKind::Flag,
            Format | Sense | Vartype | As | Solver | Embedder | Shaper => OptionKind::Name,
            Steps | Gammas | Betas => OptionKind::List,
            Set | Data | Start | Register | Drive => OptionKind::Object,
            Device => OptionKind::NameOrObject,
        }
    }
}

/// The option's name in JSON.
impl std::fmt::Display for OptionName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

impl OptionKind {
    pub fn accepts(self, value: &Value) -> bool {
        match self {
            Self::Number => value.is_number(),
            Self::WholeNumber => value.is_u64(),
            Self::TwoNumbers => <[f64; 2]>::deserialize(value).is_ok(),
            Self::Flag => value.is_boolean(),
            Self::Name => value.is_string(),
            Self::List => value.is_array(),
            Self::Object => value.is_object(),
            Self::NameOrObject => value.is_string() || value.is_object(),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::WholeNumber => "a whole number",
            Self::TwoNumbers => "two numbers",
            Self::Flag => "true or false",
            Self::Name => "a name",
            Self::List => "a list",
            Self::Object => "an object",
            Self::NameOrObject => "a name or an object",
        }
    }
}

/// Takes the fields of `T` from the options. A null counts as absent, and an error names its option.
pub(crate) fn parse_options<T: DeserializeOwned>(
    options: &Map<String, Value>,
) -> Result<T, Diagnostic> {
    let given = || options.iter().filter(|(_, value)| !value.is_null());
    let error = match parse_entries(given().collect()) {
        Ok(parsed) => return Ok(parsed),
        Err(error) => error,
    };
    // Serde loses the path to a field of a flattened struct, so each option is tried alone.
    for (name, value) in given() {
        if let Err(cause) = parse_entries::<T>(vec![(name, value)]) {
            return Err(invalid_option(name, value, &cause));
        }
    }
    Err(Diagnostic::new(format!("the options are not valid: {error}")))
}

fn parse_entries<T: DeserializeOwned>(entries: Vec<(&String, &Value)>) -> serde_json::Result<T> {
    let object = entries.into_iter().map(|(name, value)| (name.clone(), value.clone())).collect();
    T::deserialize(&Value::Object(object))
}

fn invalid_option(name: &str, value: &Value, cause: &serde_json::Error) -> Diagnostic {
    let message = match OptionName::parse(name).map(OptionName::kind) {
        Some(kind) if !kind.accepts(value) => {
            let found = shown(&value.to_string());
            format!("the option `{name}` must be {}, not {found}", kind.description())
        }
        _ => format!("the option `{name}` is not valid: {cause}"),
    };
    Diagnostic::new(message)
}

/// Removes what a project does not store: unknown options, those that say nothing, and
/// `resolution`, which only asks for a warning.
pub(super) fn keep_storable(options: &mut Map<String, Value>) {
    options.retain(|name, value| {
        let says_nothing = match value {
            Value::Null | Value::Bool(false) => true,
            Value::Array(items) => items.is_empty(),
            Value::Object(entries) => entries.is_empty(),
            Value::Bool(true) | Value::Number(_) | Value::String(_) => false,
        };
        !says_nothing && OptionName::parse(name).is_some_and(|name| name != OptionName::Resolution)
    });
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::formats::ReadOptions;
    use crate::run::Settings;

    fn refusal<T: DeserializeOwned>(options: Value) -> String {
        parse_options::<T>(options.as_object().unwrap()).err().unwrap().message
    }

    #[test]
    fn an_error_names_its_option() {
        let cases = [
            (json!({"seed": 1, "time": "f64"}), "the option `time` must be a number, not \"f64\""),
            (json!({"reads": 1.5}), "the option `reads` must be a whole number, not 1.5"),
            (json!({"unbalanced": [1]}), "the option `unbalanced` must be two numbers, not [1]"),
            (json!({"layers": -1}), "the option `layers` must be a whole number, not -1"),
        ];
        for (options, message) in cases {
            assert_eq!(refusal::<Settings>(options), message);
        }
        assert!(refusal::<Settings>(json!({"shaper": "x"})).starts_with("the option `shaper` is"));
        assert!(refusal::<ReadOptions>(json!({"time": "x", "sense": "up"})).contains("`sense`"));
    }

    #[test]
    fn every_field_of_the_settings_has_a_name() {
        for fields in [json!(Settings::default()), json!(ReadOptions::default())] {
            for field in fields.as_object().unwrap().keys() {
                assert_eq!(
                    OptionName::parse(field).map(|name| name.to_string()).as_ref(),
                    Some(field)
                );
            }
        }
    }
}
