//! What an author said about a model beyond its mathematics: parameters, and how answers look.

use serde::{Deserialize, Serialize};

use crate::model::{Label, Model, Polynomial, Role, Value, Var};

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub parameters: Vec<Parameter>,
    /// The declared variables, by name.
    pub families: Vec<Family>,
    pub pictures: Vec<Picture>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parameter {
    pub name: String,
    /// Its present value, if that is a number or a text.
    pub value: Option<String>,
    pub range: Option<(f64, f64)>,
}

/// Values that share a name, each with its index. A lone value has the empty tuple.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub name: String,
    pub members: Vec<(Label, Cell)>,
}

impl Family {
    /// A model's declared variables, indexed by their labels.
    pub fn of_all(model: &Model, name: &str) -> Self {
        let members = model
            .declared()
            .filter_map(|label| Some((label.clone(), Cell::Var(model.find(label)?))));
        Self { name: name.to_owned(), members: members.collect() }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cell {
    /// A declared variable; a discrete one stands at any of its cases.
    Var(Var),
    Computed(Polynomial),
    Text(String),
}

impl Cell {
    pub fn value(&self, model: &Model, point: &[f64]) -> Value {
        match self {
            Self::Var(var) => model.value(var.index(), point),
            Self::Computed(polynomial) => Value::Number(polynomial.value(point)),
            Self::Text(text) => Value::Case(text.as_str().into()),
        }
    }

    pub fn of(model: &Model, polynomial: Polynomial) -> Self {
        match polynomial.terms() {
            [term]
                if term.coefficient == 1.0
                    && term.vars().len() == 1
                    && model.variables()[term.vars()[0].index()].role == Role::Declared
                    && model.variables()[term.vars()[0].index()].cases.is_none() =>
            {
                Self::Var(term.vars()[0])
            }
            _ => Self::Computed(polynomial),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub kind: PictureKind,
    pub family: Family,
    /// Where to draw each vertex or city, if that is known.
    pub places: Vec<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) enum PictureKind {
    /// A vertex for each member, and edges between their positions.
    Graph(Vec<(u32, u32)>),
    /// Bits indexed by step and city, or the city of each step.
    Tour,
    Grid,
    /// Bits indexed by member and group, or the group of each member.
    Groups,
}

/// The name of a family's member, such as `plays[Alice,Alpha]`. The empty tuple is no index.
pub(crate) fn member_name(family: &str, index: &Label) -> String {
    match index {
        Label::Tuple(parts) if parts.is_empty() => family.to_owned(),
        _ => format!("{family}[{}]", index_parts(index).join(",")),
    }
}

/// The numbers and texts in an index, however its tuples nest.
pub(crate) fn index_parts(index: &Label) -> Vec<String> {
    match index {
        Label::Tuple(parts) => parts.iter().flat_map(index_parts).collect(),
        single => vec![single.to_string()],
    }
}
