//! Reading problems from files, whose format is detected from the content, and writing them.

mod builder;
mod cnf;
mod coo;
mod dimod;
mod graphs;
pub(crate) mod hybrid_files;
mod lines;
mod lp;
mod market;
mod matrix;
mod mps;
mod npy;
mod opb;
mod python;
mod qbsolv;
mod qci;
mod qio;
mod qplib;
mod readers;
mod reading;
mod square;
mod triples;
mod tsplib;
mod write;

pub(crate) use dimod::vartype_name;
use indexmap::IndexMap;
pub(crate) use qci::entries as qci_entries;
pub(crate) use readers::NAMES;
#[cfg(feature = "web")]
pub(crate) use reading::Choice;
use reading::Parsed;
pub use reading::Reading;
use serde::{Deserialize, Serialize};
pub(crate) use write::OUTPUTS;
#[cfg(feature = "web")]
pub(crate) use write::latex;
pub use write::{Written, write, write_format};

use crate::model::{Sense, Vartype};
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
    /// Which of a file's several problems to read, from 1.
    pub instance: Option<usize>,
    /// The problem to take a graph or matrix as, such as `clique`.
    #[serde(rename = "as")]
    pub problem: Option<String>,
    /// Values for a model's parameters, each as text.
    pub set: IndexMap<String, String>,
    /// The text of a model's data files, by the name of the parameter or file.
    pub data: IndexMap<String, String>,
}

/// The names that [`ReadOptions::format`] takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    NAMES.into_iter()
}

/// Reads a problem from the bytes of a file, gzipped or not.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Refusal> {
    let (format, parsed) = readers::parse(&text::decompress(bytes)?, options)?;
    Ok(parsed.settle(format, options)?)
}

/// One input for [`read`] from files that make a problem together, as QCi's objective,
/// constraints and right-hand side do.
pub fn join(files: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Refusal> {
    if let [only] = files {
        return Ok(only.as_ref().to_vec());
    }
    let texts =
        files.iter().map(|file| text::data_text(file.as_ref())).collect::<Result<Vec<_>, _>>()?;
    if !texts.iter().all(|text| qci::recognise(lines::Text(text))) {
        let error =
            Diagnostic::new("only QCi's objective, constraints and rhs files are read together");
        return Err(error.with_hint("open one problem at a time").into());
    }
    Ok(texts.join("\n").into_bytes())
}
