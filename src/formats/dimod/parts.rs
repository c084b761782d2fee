//! The headers and sections that dimod's binary files are made of. All is little-endian.

use serde_json::Value;

use crate::model::{Domain, Label, Limit};
use crate::text::Diagnostic;

/// Bounds of this size are dimod's defaults for integers and reals, and mean none.
const UNBOUNDED: [f64; 2] = [9_007_199_254_740_991.0, 1e30];

pub(super) fn damaged(what: &str) -> Diagnostic {
    Diagnostic::new(format!("the dimod file is damaged or cut short, in {what}"))
        .with_hint("save or download it again")
}

#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub rest: &'a [u8],
    /// Whether biases take four bytes.
    pub is_single: bool,
}

impl<'a> Input<'a> {
    /// The major version, the header, and what follows it.
    pub fn open(bytes: &'a [u8], magic: &str) -> Result<(u8, Value, Self), Diagnostic> {
        let rest =
            bytes.strip_prefix(magic.as_bytes()).ok_or_else(|| damaged("its first bytes"))?;
        let mut input = Self { rest, is_single: false };
        let ([major, _], length) = (input.array()?, input.index()?);
        let header: Value =
            serde_json::from_slice(input.take(length)?).map_err(|_| damaged("its header"))?;
        if major > 2
            || [&header["itype"], &header["ntype"]]
                .iter()
                .any(|kind| !kind.is_null() && **kind != "int32")
        {
            return Err(Diagnostic::new(format!(
                "this kind of dimod file (version {major}) is not supported"
            )));
        }
        input.is_single = header["dtype"] == "float32";
        Ok((major, header, input))
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8], Diagnostic> {
        self.rest.split_off(..length).ok_or_else(|| damaged("its data"))
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Diagnostic> {
        self.take(N).map(|bytes| std::array::from_fn(|place| bytes[place]))
    }

    pub fn index(&mut self) -> Result<usize, Diagnostic> {
        self.array().map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    /// The item that the next index points at.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Result<T, Diagnostic> {
        items.get(self.index()?).copied().ok_or_else(|| damaged("a variable's index"))
    }

    pub fn bias(&mut self) -> Result<f64, Diagnostic> {
        if self.is_single {
            self.array().map(|bytes| f32::from_le_bytes(bytes).into())
        } else {
            self.array().map(f64::from_le_bytes)
        }
    }

    pub fn section(&mut self, tag: &str) -> Result<Self, Diagnostic> {
        if self.take(4).ok() != Some(tag.as_bytes()) {
            return Err(damaged(&format!("the section {tag}")));
        }
        let length = self.index()?;
        if tag == "QUAD" && self.index()? != 0 {
            return Err(damaged("the section QUAD"));
        }
        Ok(Self { rest: self.take(length)?, ..*self })
    }

    /// The labels: in the header, in a section, or just 0, 1, 2, …
    pub fn labels(&mut self, header: &Value, count: usize) -> Result<Vec<Label>, Diagnostic> {
        match &header["variables"] {
            Value::Bool(true) => labels(Some(self.section("VARS")?.rest), count),
            listed @ Value::Array(_) => labels(Some(listed.to_string().as_bytes()), count),
            _ => labels(None, count),
        }
    }

    pub fn domains(&mut self, count: usize) -> Result<Vec<Domain>, Diagnostic> {
        let mut section = self.section("VTYP")?;
        let domain = |_| {
            let ([kind], lower, upper) = (section.array()?, section.bias()?, section.bias()?);
            let [lower, upper] = [lower, upper].map(|bound| {
                if bound.abs() >= UNBOUNDED[usize::from(kind == 3)] {
                    bound * f64::INFINITY
                } else {
                    bound
                }
            });
            let domains = [
                Domain::Binary,
                Domain::Spin,
                Domain::Integer { lower, upper },
                Domain::Real { lower, upper, step: None },
            ];
            domains.get(usize::from(kind)).copied().ok_or_else(|| damaged("a variable's type"))
        };
        (0..count).map(domain).collect()
    }
}

pub(super) fn labels(json: Option<&[u8]>, count: usize) -> Result<Vec<Label>, Diagnostic> {
    let Some(json) = json else { return Ok((0..count).map(Label::from).collect()) };
    serde_json::from_slice(json)
        .ok()
        .filter(|labels: &Vec<Label>| labels.len() == count)
        .ok_or_else(|| damaged("its labels"))
}

pub(super) fn count(value: &Value, limit: Limit) -> Result<usize, Diagnostic> {
    let count = value.as_u64().ok_or_else(|| damaged("its header"))?;
    Ok(limit.check(count).map(|()| count as usize)?)
}

/// JSON as Python writes it, so that files are equal to dimod's byte for byte.
pub(super) fn python_json(value: &Value) -> String {
    let joined = |parts: Vec<String>| parts.join(", ");
    match value {
        Value::Array(items) => format!("[{}]", joined(items.iter().map(python_json).collect())),
        Value::Object(fields) => format!(
            "{{{}}}",
            joined(
                fields
                    .iter()
                    .map(|(key, value)| format!("\"{key}\": {}", python_json(value)))
                    .collect()
            )
        ),
        other => (other.to_string().encode_utf16())
            .map(|unit| {
                u8::try_from(unit)
                    .ok()
                    .filter(|byte| *byte < 127)
                    .map_or_else(|| format!("\\u{unit:04x}"), |byte| char::from(byte).to_string())
            })
            .collect(),
    }
}

/// `prefix`, a length of `width` bytes, and the payload, padded with blanks to a multiple of 64.
fn padded(prefix: &[u8], width: usize, payload: &[u8]) -> Vec<u8> {
    let total = (prefix.len() + width + payload.len()).next_multiple_of(64);
    let mut bytes =
        [prefix, &((total - prefix.len() - width) as u64).to_le_bytes()[..width], payload].concat();
    bytes.resize(total, b' ');
    bytes
}

/// The fields have to be in alphabetical order.
pub(super) fn header(magic: &str, version: [u8; 2], fields: &Value) -> Vec<u8> {
    padded(&[magic.as_bytes(), &version].concat(), 4, (python_json(fields) + "\n").as_bytes())
}

pub(super) fn section(tag: &str, payload: impl IntoIterator<Item = u8>) -> Vec<u8> {
    padded(tag.as_bytes(), if tag == "QUAD" { 8 } else { 4 }, &Vec::from_iter(payload))
}

/// The labels as JSON, unless they are just 0, 1, 2, …
pub(super) fn label_list<'a>(labels: impl Iterator<Item = &'a Label>) -> Option<Vec<u8>> {
    let labels: Vec<&Label> = labels.collect();
    let is_named =
        labels.iter().enumerate().any(|(position, label)| **label != Label::from(position));
    is_named.then(|| python_json(&serde_json::json!(labels)).into_bytes())
}

pub(super) fn domain_record(domain: Domain) -> impl Iterator<Item = u8> {
    let kind = match domain {
        Domain::Binary => 0,
        Domain::Spin => 1,
        Domain::Integer { .. } => 2,
        Domain::Real { .. } => 3,
    };
    let (most, (lower, upper)) = (UNBOUNDED[usize::from(kind == 3)], domain.bounds());
    [kind]
        .into_iter()
        .chain([lower.max(-most), upper.min(most)].into_iter().flat_map(f64::to_le_bytes))
}
