//! The questions that the inspector answers, and its replies.
//!
//! A question comes with an input, options, and perhaps a run's samples. Each reply to the page is
//! small however large the problem is, so that the page never stalls on one.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::formats::Preview;
use crate::lang::outline::{Name, Parameter};
use crate::run::project::{LinkAnswer, OptionName, RunRecord};
use crate::text::Diagnostic;

pub(crate) const ROWS_PER_PAGE: usize = 100;

/// Unless a question says otherwise, the input is a problem. Samples and pages count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    /// The input is these files, end to end. Gives an [`OpenedInput`].
    OpenFiles {
        files: Vec<FileEntry>,
        wanted_data: Vec<String>,
    },
    /// The input is a link's fragment. Gives an [`OpenedInput`].
    OpenLink,
    /// The input is a data file. Gives its text.
    DataText,
    /// The input is files of these lengths, end to end. Gives the bytes of the problem they make.
    Join(Vec<usize>),
    /// Gives the text of a project file. A problem that is text has no file name.
    MakeProject {
        file_name: Option<String>,
        runs: Vec<RunRecord>,
    },
    /// Gives a link's fragment, with the best of the samples as its answer.
    MakeLink {
        file_name: Option<String>,
        /// The runs of the Compare tab's plot.
        compared: Vec<RunRecord>,
        view: Option<String>,
    },
    /// Gives the report on a link's answer, with its packed sample, or refuses the answer.
    LinkReport(LinkAnswer),
    /// Gives the first lines of a file, or null if it holds no text.
    FileStart,
    /// Gives a [`Check`].
    Check,
    /// Gives [`Paged`] [`ValueTable`]s.
    Values {
        sample: usize,
        page: usize,
    },
    /// Gives a list of drawings.
    Pictures {
        sample: usize,
    },
    /// This and the next three give [`Paged`] [`TableRow`]s.
    Constraints {
        sample: usize,
        page: usize,
    },
    Samples {
        page: usize,
    },
    Bits {
        page: usize,
    },
    Penalties {
        page: usize,
    },
    /// Gives the whole QUBO, for the npm package.
    Compile,
    /// Gives the model as the rows of LaTeX's `aligned` environment.
    Maths,
    /// Gives the bytes of the samples in this format.
    Export(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileEntry {
    pub name: String,
    pub length: usize,
}

/// What files or a link held. The problem's bytes come beside this.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct OpenedInput {
    /// The file's name, if it is not to be edited as text.
    pub file_name: Option<String>,
    /// Where the bytes have yet to be fetched from.
    pub url: Option<String>,
    /// Whether the files held no problem, but only data that the present model wants.
    pub is_data: bool,
    pub options: Map<String, Value>,
    pub runs: Vec<RunRecord>,
    /// Not yet checked.
    pub answer: Option<LinkAnswer>,
    /// The name of the view that a link opens on.
    pub view: Option<String>,
}

/// How a problem reads, or what is wrong with it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Check {
    pub description: String,
    pub objective_name: Option<String>,
    /// For a file. A model's own text already says what its objective is.
    pub preview: Option<Preview>,
    /// Each structure that was found in the model, in words.
    pub structure: Vec<String>,
    pub choices: Vec<Choice>,
    pub parameters: Vec<Parameter>,
    /// The names that a model defines, if it has no mistake.
    pub names: Vec<Name>,
    pub functions: Vec<FunctionHelp>,
    /// The names in a model's calls of `data`.
    pub wanted_data: Vec<String>,
    /// Whether it is written in the modelling language.
    pub is_model: bool,
    pub is_maximising: bool,
    /// Whether it has a hard constraint.
    pub has_rules: bool,
    /// Whether it is a QUBO or an Ising model as it stands, and so needs no penalties.
    pub is_qubo: bool,
    /// Whether it is quick enough to solve as the user types.
    pub is_small: bool,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the editor says of one of the language's functions.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FunctionHelp {
    pub name: String,
    pub signature: String,
    pub summary: String,
}

/// Something that the reader had to guess, and the option that changes it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub option: OptionName,
    pub values: Vec<String>,
    pub chosen: String,
}

/// One page of something long.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Paged<T> {
    pub items: Vec<T>,
    pub page_count: usize,
}

/// The values of a family of variables. With `columns` it is a matrix, and otherwise a list.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct ValueTable {
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<ValueRow>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct ValueRow {
    pub index: String,
    pub values: Vec<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct TableRow {
    pub cells: Vec<String>,
    /// Whether it shows a broken constraint or an infeasible sample.
    pub is_broken: bool,
}
