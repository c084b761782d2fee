//! The headers and sections of dimod's binary files, equal to dimod's own byte for byte.

use serde_json::Value;

use super::writer::are_names;
use crate::formats::dimod::VariableType;
use crate::model::{Domain, Label};

/// Headers and sections are padded with blanks to a multiple of this.
const ALIGNMENT: usize = 64;

/// JSON as Python's `json.dumps` writes it: with blanks after its marks, and only in ASCII.
pub(super) fn python_json(value: &Value) -> String {
    match value {
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(python_json).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Object(fields) => {
            let field = |(key, value)| format!("\"{key}\": {}", python_json(value));
            let fields: Vec<String> = fields.iter().map(field).collect();
            format!("{{{}}}", fields.join(", "))
        }
        scalar => {
            let mut text = String::new();
            for unit in scalar.to_string().encode_utf16() {
                match u8::try_from(unit) {
                    Ok(byte @ ..=b'~') => text.push(byte.into()),
                    _ => text += &format!("\\u{unit:04x}"),
                }
            }
            text
        }
    }
}

/// `prefix`, then the padded payload's length in `length_bytes` bytes, then that payload.
fn padded(prefix: &[u8], length_bytes: usize, payload: &[u8]) -> Vec<u8> {
    let payload_start = prefix.len() + length_bytes;
    let total = (payload_start + payload.len()).next_multiple_of(ALIGNMENT);
    let length = ((total - payload_start) as u64).to_le_bytes();
    let mut bytes = [prefix, &length[..length_bytes], payload].concat();
    bytes.resize(total, b' ');
    bytes
}

/// The fields have to be in alphabetical order.
pub(super) fn header(magic: &str, version: [u8; 2], fields: &Value) -> Vec<u8> {
    let prefix = [magic.as_bytes(), &version].concat();
    padded(&prefix, size_of::<u32>(), (python_json(fields) + "\n").as_bytes())
}

pub(super) fn section(tag: &str, payload: &[u8]) -> Vec<u8> {
    let length_bytes = if tag == "QUAD" { size_of::<u64>() } else { size_of::<u32>() };
    padded(tag.as_bytes(), length_bytes, payload)
}

/// The labels as JSON, unless they are just 0, 1, 2, …
pub(super) fn label_list<'a>(labels: impl IntoIterator<Item = &'a Label>) -> Option<Vec<u8>> {
    let labels: Vec<&Label> = labels.into_iter().collect();
    are_names(labels.iter().copied()).then(|| python_json(&serde_json::json!(labels)).into_bytes())
}

/// The section that gives each variable's type and bounds.
pub(super) fn domains_section(domains: impl Iterator<Item = Domain>) -> Vec<u8> {
    let mut payload = Vec::new();
    for domain in domains {
        let kind = VariableType::of(domain);
        let (lower, upper) = domain.bounds();
        payload.push(kind as u8);
        payload.extend(lower.max(-kind.widest_bound()).to_le_bytes());
        payload.extend(upper.min(kind.widest_bound()).to_le_bytes());
    }
    section("VTYP", &payload)
}
