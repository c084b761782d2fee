//! Why each bit of a QUBO exists, and the label that follows from it.

use rustc_hash::FxHashSet;

use crate::model::{Algebra, Label, Model, Role, Var};

/// What a bit, or a penalty, came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// It spells this variable, or helps to tell the value of this indicator, `max` or lookup.
    Variable(Var),
    /// It spells the discrete variable at this position.
    Discrete(usize),
    /// It takes up the slack of the constraint at this position, or tells whether it holds.
    Constraint(usize),
    /// It stands for the product of these two earlier bits.
    Product(usize, usize),
}

impl Origin {
    /// The origin in words, given the labels of the QUBO's bits.
    pub fn describe(self, model: &Model, labels: &[Label]) -> String {
        match self {
            Self::Variable(var) => match &model.variables()[var.index()] {
                variable if variable.definition.is_some() => {
                    format!("helper of {}", variable.label)
                }
                variable if variable.cases.is_some() => format!("case of {}", variable.label),
                variable if variable.role != Role::Declared => {
                    format!("test of {}", variable.label)
                }
                variable if var.algebra() == Algebra::Number => {
                    format!("digit of {}", variable.label)
                }
                variable => format!("variable {}", variable.label),
            },
            Self::Discrete(position) => format!("case of {}", model.discretes()[position].label),
            Self::Constraint(position) => {
                format!("slack of {}", model.constraints()[position].name)
            }
            Self::Product(a, b) => format!("product of {} and {}", labels[a], labels[b]),
        }
    }
}

/// A distinct label for each bit. A declared bit or spin keeps its own; the others are numbered,
/// as in `k.0`, `slack.load.2` and `product.0`.
pub(super) fn labels(model: &Model, origins: &[Origin]) -> Vec<Label> {
    let mut taken = FxHashSet::default();
    let mut labels = Vec::with_capacity(origins.len());
    // The bits of one origin are neighbours, and all products are counted together.
    let are_counted_together = |a: &Origin, b: &Origin| {
        a == b || matches!((a, b), (Origin::Product(..), Origin::Product(..)))
    };
    for family in origins.chunk_by(are_counted_together) {
        for (number, &origin) in family.iter().enumerate() {
            labels.push(match Name::of(origin, model) {
                Name::Own(label) => label.clone(),
                Name::Stem(stem) => unused_label(format!("{stem}.{number}"), model, &mut taken),
            });
        }
    }
    labels
}

/// What a bit is called.
enum Name<'a> {
    /// It is the declared bit or spin with this label.
    Own(&'a Label),
    /// It is numbered after this.
    Stem(String),
}

impl<'a> Name<'a> {
    fn of(origin: Origin, model: &'a Model) -> Self {
        Self::Stem(match origin {
            Origin::Variable(var) => match &model.variables()[var.index()] {
                variable if variable.role != Role::Declared => format!("test.{}", var.index()),
                variable if var.algebra() == Algebra::Number => variable.label.to_string(),
                variable => return Self::Own(&variable.label),
            },
            Origin::Discrete(position) => model.discretes()[position].label.to_string(),
            Origin::Constraint(position) => format!("slack.{}", model.constraints()[position].name),
            Origin::Product(..) => "product".to_owned(),
        })
    }
}

/// Takes `text` as a label, with a suffix if the model or an earlier bit has it already.
fn unused_label(mut text: String, model: &Model, taken: &mut FxHashSet<String>) -> Label {
    // Constraints may share a name, but a suffix that counts the labels so far is always new.
    while model.find(&text.as_str().into()).is_some() || !taken.insert(text.clone()) {
        text = format!("{text}.{}", taken.len());
    }
    text.into()
}
