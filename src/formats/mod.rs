//! Reading problems from files. The format is detected from the content.

mod coo;
mod gset;
mod lines;
mod matrix;

use lines::Text;
use serde::{Deserialize, Serialize};

use crate::model::{Bqm, Model, Sense, Vartype};
use crate::text::{self, Diagnostic, Refusal};

/// What the user says about a file where its content cannot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format's name, in place of detection.
    pub format: Option<String>,
    /// The direction, in place of the format's usual one.
    pub sense: Option<Sense>,
    /// Bits or spins.
    pub vartype: Option<Vartype>,
}

/// A model, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The problem.
    pub model: Model,
    /// The reading in a few words, such as "max-cut graph, 800 vertices, 1600 edges, maximising".
    pub description: String,
    /// Guesses that the user should check.
    pub warnings: Vec<String>,
}

impl From<Model> for Reading {
    fn from(model: Model) -> Self {
        let description = format!("model, {} variables", model.declared().count());
        Parsed { model, description, warnings: Vec::new() }.into_reading(None)
    }
}

/// What a reader returns, before the sense is settled.
struct Parsed {
    model: Model,
    description: String,
    warnings: Vec<String>,
}

impl Parsed {
    fn from_bqm(format: &str, bqm: &Bqm, warnings: Vec<String>) -> Result<Self, Diagnostic> {
        let variables = if bqm.vartype() == Vartype::Spin { "spins" } else { "bits" };
        let description = format!("{format}, {} {variables}", bqm.len());
        Ok(Self { model: bqm.to_model()?, description, warnings })
    }

    fn into_reading(self, sense: Option<Sense>) -> Reading {
        let Self { mut model, description, warnings } = self;
        model.set_sense(sense.unwrap_or(model.sense()));
        let verb = if model.sense() == Sense::Maximize { "maximising" } else { "minimising" };
        Reading { model, description: format!("{description}, {verb}"), warnings }
    }
}

struct Format {
    /// The name, then its aliases.
    names: &'static [&'static str],
    /// Whether the text starts like this format. A damaged file must still pass, so that it
    /// gets this reader's error and not another format's meaning.
    recognise: fn(Text) -> bool,
    read: fn(Text, &ReadOptions) -> Result<Parsed, Diagnostic>,
}

/// In the order of detection.
const FORMATS: [Format; 3] = [
    Format {
        names: &["gset", "rudy"],
        recognise: |text| gset::recognise(text) && !coo::is_declared(text),
        read: gset::read,
    },
    Format {
        names: &["coo"],
        recognise: |text| coo::recognise(text) || coo::is_declared(text),
        read: coo::read,
    },
    Format { names: &["matrix", "csv", "tsv"], recognise: matrix::recognise, read: matrix::read },
];

/// The names that [`ReadOptions::format`] takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.names[0])
}

/// Reads a problem from the bytes of a file, gzipped or not.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Refusal> {
    let bytes = text::decompress(bytes)?;
    let text = text::decode(&bytes)?;
    let text = Text(&text);
    let Some(first) = text.lines().next() else {
        return Err(Diagnostic::new("the input is empty").into());
    };
    let known = || format!("the formats are {}", names().collect::<Vec<_>>().join(", "));
    let format = match &options.format {
        Some(name) => (FORMATS.iter())
            .find(|format| format.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
            .ok_or_else(|| {
                Diagnostic::new(format!("there is no format `{name}`")).with_hint(known())
            })?,
        None => FORMATS.iter().find(|format| (format.recognise)(text)).ok_or_else(|| {
            let starts = "a graph's `vertices edges`, an `i j value` entry or a matrix row";
            text.expected(first, starts).with_hint(known())
        })?,
    };
    Ok((format.read)(text, options)?.into_reading(options.sense))
}
