//! A model's expansion, and the ways between the two.

use super::PointMap;
use super::builder::Builder;
use super::plan::Plan;
use super::size::estimate_terms;
use crate::compile::Origin;
use crate::model::{Axis, Definition, Limit, LimitExceeded, Model, ModelError, Polynomial, Var};
use crate::text::Diagnostic;

/// What an expansion may add to a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// New variables and rows, as a modeller would write them. An integer that indexes a table, or
    /// is in a permutation, becomes a discrete variable of the same name.
    Rows,
    /// The same, but for a file: an integer that indexes a table stays, tied to its cases by a row.
    RowsKeepingIntegers,
    /// Indicators only, so that the declared variables are the same and [`Model::complete`] sets
    /// all the others.
    Indicators,
}

/// A model without definitions that stands for one with them.
pub(crate) struct Expansion {
    /// The model without definitions.
    pub model: Model,
    /// The original's variables, which are all that it takes to complete one of its points.
    pub(super) original_variables: Model,
    pub(in crate::compile) points: PointMap,
    /// For each new variable, the part of the original that it came from.
    pub(super) variable_origins: Vec<Origin>,
    /// The same for each new constraint.
    pub(super) constraint_origins: Vec<Origin>,
}

/// The expansion that solvers take.
pub(crate) fn expand(model: &Model) -> Result<Expansion, Diagnostic> {
    Expansion::new(model, Style::Rows, &[])
}

/// The expansion of a model whose definitions all look up tables by bits that it has already. It
/// has the same declared variables and no others, so it may be a QUBO, or a DQM, as it stands.
///
/// `None` for any other model, one without definitions included.
pub(crate) fn inline_lookups(model: &Model) -> Result<Option<Expansion>, Diagnostic> {
    if !model.has_definitions() {
        return Ok(None);
    }
    let plan = Plan::new(model, Style::Indicators, &[]);
    let is_inlined = |definition: &Definition| match definition {
        Definition::Lookup { axes, .. } => {
            axes.iter().filter_map(Axis::index).all(|index| plan.has_cases(index))
        }
        _ => false,
    };
    let mut definitions =
        model.variables().iter().filter_map(|variable| variable.definition.as_deref());
    if !definitions.all(is_inlined) {
        return Ok(None);
    }
    Expansion::new(model, Style::Indicators, &[]).map(Some)
}

/// About how many terms the expansion has, without building it.
pub(crate) fn expanded_size(model: &Model, style: Style) -> u64 {
    estimate_terms(model, &Plan::new(model, style, &[]))
}

impl Expansion {
    /// Expands the definitions that the objective and the constraints need, and those in `shown`,
    /// whose [`Expansion::spellings`] the caller wants.
    pub fn new(original: &Model, style: Style, shown: &[Var]) -> Result<Self, Diagnostic> {
        let plan = Plan::new(original, style, shown);
        Limit::TERMS.check(estimate_terms(original, &plan)).map_err(too_large)?;
        Builder::new(original, &plan).build(shown).map_err(|error| match error {
            ModelError::Limit(exceeded) => too_large(exceeded),
            other => other.into(),
        })
    }

    /// The complete point of the original that a point of the expansion stands for.
    pub fn to_original(&self, point: &[f64]) -> Vec<f64> {
        let mut original = self.points.to_original(point);
        self.original_variables.complete(&mut original);
        original
    }

    /// The complete point of the expansion for a complete point of the original. If that is
    /// feasible then so is this, with the same objective.
    #[expect(clippy::wrong_self_convention, reason = "it is the inverse of `to_original`")]
    pub fn from_original(&self, original: &[f64]) -> Vec<f64> {
        let mut point = self.points.to_expansion(original);
        self.model.complete(&mut point);
        point
    }

    /// Each of the original's variables in terms of the new ones. That is a linear polynomial, and
    /// 0 for a defined variable, unless it was asked for as shown.
    pub fn spellings(&self) -> &[Polynomial] {
        &self.points.spellings
    }

    /// The position of the original's constraint that a new constraint came from. `None` for a row
    /// that only gives a definition its value.
    pub fn original_constraint(&self, position: usize) -> Option<usize> {
        match self.constraint_origins[position] {
            Origin::Constraint(original) => Some(original),
            Origin::Variable(_) | Origin::Discrete(_) | Origin::Product(..) => None,
        }
    }

    /// The origin of a bit of the expansion's QUBO, in terms of the original.
    pub(in crate::compile) fn original_origin(&self, origin: Origin) -> Origin {
        match origin {
            Origin::Variable(var) => self.variable_origins[var.index()],
            Origin::Discrete(position) => {
                let (_, first_case) = self.model.discretes()[position].cases[0];
                self.variable_origins[first_case.index()]
            }
            Origin::Constraint(position) => self.constraint_origins[position],
            Origin::Product(..) => origin,
        }
    }
}

/// The refusal of a QUBO or a file, for a model that is itself within the limits.
pub(in crate::compile) fn too_large(exceeded: LimitExceeded) -> Diagnostic {
    let message = format!(
        "the model itself can be solved, but written out as a QUBO or a file it is {exceeded}"
    );
    Diagnostic::new(message)
        .with_hint("use the solver `auto`, which needs no QUBO, or a smaller model")
}
