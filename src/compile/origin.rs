//! Why each bit of a QUBO exists, and the label that follows from it.

use rustc_hash::FxHashSet;

use crate::model::{Algebra, Label, Model, Role, Var};

/// What a bit, or a penalty, came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// It spells this variable, or helps to tell this indicator's value.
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
    let (mut taken, mut previous, mut number) = (FxHashSet::default(), None, 0);
    let label = |&origin: &Origin| {
        let family =
            Some(if let Origin::Product(..) = origin { Origin::Product(0, 0) } else { origin });
        number = if std::mem::replace(&mut previous, family) == family { number + 1 } else { 0 };
        let mut text = match origin {
            Origin::Variable(var) => match &model.variables()[var.index()] {
                variable if variable.role != Role::Declared => {
                    format!("test.{}.{number}", var.index())
                }
                variable if var.algebra() == Algebra::Number => {
                    format!("{}.{number}", variable.label)
                }
                variable => return variable.label.clone(),
            },
            Origin::Discrete(position) => format!("{}.{number}", model.discretes()[position].label),
            Origin::Constraint(position) => {
                format!("slack.{}.{number}", model.constraints()[position].name)
            }
            Origin::Product(..) => format!("product.{number}"),
        };
        // Names need not differ, and a suffix that counts the labels so far always does.
        while model.find(&text.as_str().into()).is_some() || !taken.insert(text.clone()) {
            text = format!("{text}.{}", taken.len());
        }
        text.into()
    };
    origins.iter().map(label).collect()
}
