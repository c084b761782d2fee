//! The questions that the page and the npm package ask a worker about a problem, and the replies.
//! Each reply is small, however large the problem, so the page never stalls on one.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::formats::Choice;
use crate::lang::outline::Parameter;
use crate::run::project::Record;

/// The rows of a table on one page.
pub(super) const PAGE: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Question {
    /// The input is these files, by name and length. Some may be the data that a model `wants`.
    Open {
        files: Vec<(String, usize)>,
        wants: Vec<String>,
    },
    /// The input is a link's fragment.
    OpenLink,
    /// The input as a data file's text.
    Data,
    /// The input, under its file name if it is not text, as a project file or a link's fragment.
    Pack {
        name: Option<String>,
        runs: Vec<Record>,
        is_link: bool,
    },
    Check,
    Values {
        sample: usize,
        page: usize,
    },
    Constraints {
        sample: usize,
        page: usize,
    },
    Pictures {
        sample: usize,
    },
    Samples {
        page: usize,
    },
    Qubo,
    Bits {
        page: usize,
    },
    Penalties {
        page: usize,
    },
    Maths,
    /// The whole QUBO, for the npm package.
    Compile,
    /// The model, for the laboratory.
    Handover,
    /// The results in this format.
    Export(String),
    /// The input is these files, by length, which make one problem.
    Join(Vec<usize>),
}

/// A problem's options and runs. Its bytes come beside this.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Opened {
    /// The file's name, if it is not to be edited as text.
    pub name: Option<String>,
    /// Where the bytes have to be fetched from.
    pub url: Option<String>,
    /// The files were only data for the present model.
    pub is_data: bool,
    pub options: Map<String, Value>,
    pub runs: Vec<Record>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Checked {
    pub description: String,
    pub choices: Vec<Choice>,
    pub parameters: Vec<Parameter>,
    /// The names in a model's calls of `data`.
    pub wants: Vec<String>,
    pub is_model: bool,
    /// Whether it is quick enough to solve as the user types.
    pub is_small: bool,
    pub diagnostics: Vec<crate::text::Diagnostic>,
}

/// One page of something long.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Paged<T> {
    pub items: Vec<T>,
    pub pages: usize,
}

/// The values of a family: a row for each first index, or without `columns`, a row for each name.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Values {
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<(String, Vec<String>)>,
}

/// The cells of a table's row, and whether it shows something broken.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Line {
    pub cells: Vec<String>,
    pub is_broken: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) enum Drawing {
    /// Paths and texts, each with the classes that style it.
    Shapes {
        title: String,
        size: [f64; 2],
        paths: Vec<(String, String)>,
        texts: Vec<(String, [f64; 2], String)>,
        legend: Vec<(String, String)>,
    },
    Groups {
        title: String,
        groups: IndexMap<String, Vec<String>>,
    },
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Qubo {
    pub facts: String,
    pub warnings: Vec<String>,
    /// The bits, and how many of them share a cell of the heat map.
    pub bits: usize,
    pub stride: usize,
    /// Each cell's row and column, its largest coefficient, and what that couples.
    pub cells: Vec<(usize, usize, f64, String)>,
}

/// What the page tells one of the laboratory's panels.
#[derive(Serialize, Deserialize)]
pub(super) struct Scene {
    pub name: String,
    /// The problem's name, if it is a file and not text.
    pub file: Option<String>,
    pub options: Map<String, Value>,
    pub revision: u32,
    pub details: Map<String, Value>,
}

pub(super) fn to_json<T: Serialize>(value: &T) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
