//! Conversions between JSON and the structs of the providers' protocols.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use super::error::{Result, malformed};

/// Reads the body of a reply.
pub(super) fn from_bytes<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    serde_json::from_slice(body).map_err(malformed)
}

/// Reads a part of a reply whose type was not known when the reply arrived.
pub(super) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    T::deserialize(value).map_err(malformed)
}

pub(super) fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("the protocols' maps have texts as keys")
}

pub(super) fn to_value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).expect("the protocols' maps have texts as keys")
}

/// The fields of a struct, by name.
pub(super) fn to_object(value: &impl Serialize) -> Map<String, Value> {
    match to_value(value) {
        Value::Object(fields) => fields,
        _ => Map::new(),
    }
}

/// The fields of a struct that are not `None`. A service gives the others its own defaults.
pub(super) fn given_fields(value: &impl Serialize) -> Map<String, Value> {
    let mut fields = to_object(value);
    fields.retain(|_, field| !field.is_null());
    fields
}

/// For `deserialize_with`: services write `null` for an empty list or text.
pub(super) fn or_default<'de, D, T>(deserializer: D) -> std::result::Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}

/// For `deserialize_with`, on a field that only informs the user, such as the length of a queue. If it
/// has an unexpected type it is left out, so that it cannot keep anyone from an answer they paid for.
pub(super) fn if_readable<'de, D, T>(deserializer: D) -> std::result::Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: DeserializeOwned + Default,
{
    Ok(from_value(&Value::deserialize(deserializer)?).unwrap_or_default())
}

/// The object `{}`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Empty {}
