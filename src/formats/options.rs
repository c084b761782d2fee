//! What the user says about a file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::model::{Sense, Vartype};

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
    /// The distance by which a constraint may be missed; see [`Model::tolerance`](crate::model::Model::tolerance).
    pub tolerance: Option<f64>,
    /// Values for a model's parameters, each as text.
    pub set: IndexMap<String, String>,
    /// The text of a model's data files, by the name of the parameter or file.
    pub data: IndexMap<String, String>,
}
