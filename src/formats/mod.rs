//! Reading problems from files. The format is detected from the content.

mod coo;
mod gset;
mod lines;
mod matrix;

use indexmap::IndexMap;
use lines::Text;
use serde::{Deserialize, Serialize};

use crate::lang;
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
    /// Values for a model's parameters, each as text.
    pub set: IndexMap<String, String>,
    /// The text of a model's data files, by the name of the parameter or file.
    pub data: IndexMap<String, String>,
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
        Parsed::from_model(model).into_reading(None)
    }
}

/// What a reader returns, before the sense is settled.
struct Parsed {
    model: Model,
    description: String,
    warnings: Vec<String>,
}

impl Parsed {
    fn from_model(model: Model) -> Self {
        let (variables, constraints) = (model.declared().count(), model.constraints().len());
        let kind = format!("{:?}", model.kind()).to_uppercase();
        let description =
            format!("model ({kind}), {variables} variables, {constraints} constraints");
        Self { model, description, warnings: Vec::new() }
    }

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
    read: fn(Text, &ReadOptions) -> Result<Parsed, Refusal>,
}

/// In the order of detection.
const FORMATS: [Format; 4] = [
    Format { names: &["anl"], recognise: |text| lang::recognise(text.0), read: read_model },
    Format {
        names: &["gset", "rudy"],
        recognise: |text| gset::recognise(text) && !coo::is_declared(text),
        read: |text, options| Ok(gset::read(text, options)?),
    },
    Format {
        names: &["coo"],
        recognise: |text| coo::recognise(text) || coo::is_declared(text),
        read: |text, options| Ok(coo::read(text, options)?),
    },
    Format {
        names: &["matrix", "csv", "tsv"],
        recognise: matrix::recognise,
        read: |text, options| Ok(matrix::read(text, options)?),
    },
];

fn read_model(text: Text, options: &ReadOptions) -> Result<Parsed, Refusal> {
    if options.vartype.is_some() {
        return Err(
            Diagnostic::new("a model declares its own variables: leave the vartype out").into()
        );
    }
    let inputs = lang::Inputs { set: &options.set, data: &options.data };
    Ok(Parsed::from_model(lang::expand(text.0, inputs)?))
}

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
            let starts = "a model's statement, a graph's `vertices edges`, an `i j value` entry or a matrix row";
            text.expected(first, starts).with_hint(known())
        })?,
    };
    if format.names != ["anl"] && !(options.set.is_empty() && options.data.is_empty()) {
        return Err(Diagnostic::new("only a model takes parameters and data").into());
    }
    Ok((format.read)(text, options)?.into_reading(options.sense))
}
