//! Reading problems from files, and writing them back out.

use serde::{Deserialize, Serialize};

use crate::model::{Model, Polynomial, Sense, Term, Vartype};
use crate::text::{self, Diagnostic, File, Refusal};

/// What the user says about a file where its content cannot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format's name, in place of detection.
    pub format: Option<String>,
    /// The direction, in place of the file's own or usual one.
    pub sense: Option<Sense>,
    /// Bits or spins, where the file does not say.
    pub vartype: Option<Vartype>,
    /// Which instance of a file that holds several, from 1.
    pub instance: Option<usize>,
    /// The problem to pose on a graph.
    #[serde(rename = "as")]
    pub graph_problem: Option<String>,
    /// Values for a model's parameters, each as text.
    pub set: indexmap::IndexMap<String, String>,
    /// Data files for a model, each named as the model or the user calls it.
    #[serde(skip)]
    pub data: Vec<File>,
}

/// Another way to read the same file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    /// What it would mean, for a menu.
    pub description: String,
    /// The options that select it.
    pub options: ReadOptions,
}

/// A model, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The problem.
    pub model: Model,
    /// The name of the format, as [`ReadOptions::format`] takes it.
    pub format: &'static str,
    /// The reading in a few words, such as "max-cut graph, 800 vertices, maximising".
    pub description: String,
    /// Guesses that the user should check.
    pub warnings: Vec<String>,
    /// The other readings that the content allows.
    pub alternatives: Vec<Alternative>,
}

/// Reads a problem from one file, or from several that belong together.
pub fn read(files: &[File], _options: &ReadOptions) -> Result<Reading, Refusal> {
    let bytes = text::decompress(files.first().map_or(&[], |file| &file.bytes))?;
    let text = text::decode(&bytes)?;
    let numbers = (text.split_ascii_whitespace())
        .map(|word| {
            word.parse().map_err(|_| Diagnostic::new("expected a number").at_slice(&text, word))
        })
        .collect::<Result<Vec<f64>, _>>()?;
    let mut model = Model::new();
    let vertices = numbers.first().map_or(0, |&count| count as usize);
    let vars = (1..=vertices).map(|vertex| model.binary(vertex)).collect::<Result<Vec<_>, _>>()?;
    let cut = numbers[2..].chunks_exact(3).flat_map(|edge| {
        let (u, v, weight) = (vars[edge[0] as usize - 1], vars[edge[1] as usize - 1], edge[2]);
        [Term::new(weight, [u]), Term::new(weight, [v]), Term::new(-2.0 * weight, [u, v])]
    });
    model.maximize(cut.collect::<Polynomial>())?;
    let description = format!("max-cut graph, {vertices} vertices, maximising");
    Ok(Reading {
        model,
        format: "gset",
        description,
        warnings: Vec::new(),
        alternatives: Vec::new(),
    })
}
