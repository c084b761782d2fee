//! Filling in the variables that a recognised structure leaves open.
//!
//! A search for colourings knows only each vertex's colour, but the model may also have a bit for
//! each colour that is used. Such *auxiliary* variables start at their cheaper end, and are moved
//! as far as their constraints demand. That is exact where the others decide them. Elsewhere it is
//! a guess, which the model then judges.

use super::basics::Structure;
use super::rows::{hard_conditions, right_hand_side};
use crate::model::{Condition, Model};

/// How often the constraints are gone over. A longer chain of auxiliaries stays unfinished.
const MOST_PASSES: usize = 16;

pub(crate) struct Completion {
    /// The point with every pinned variable set, and each auxiliary at its cheaper end.
    base: Vec<f64>,
    is_auxiliary: Vec<bool>,
    /// The hard constraints that have an auxiliary in a linear term.
    constraints: Vec<usize>,
}

impl Completion {
    /// For a search that decides the variables `decided`.
    pub fn new(
        model: &Model,
        structure: &Structure,
        decided: impl IntoIterator<Item = usize>,
    ) -> Self {
        let variables = model.variables();
        let mut is_auxiliary: Vec<bool> = (0..variables.len())
            .map(|var| !variables[var].is_computed() && structure.pinned[var].is_none())
            .collect();
        for var in decided {
            is_auxiliary[var] = false;
        }
        let mut base: Vec<f64> = (0..variables.len())
            .map(|var| structure.pinned[var].unwrap_or_else(|| variables[var].domain.nearest(0.0)))
            .collect();
        for term in model.objective().variable_terms() {
            if let [var] = term.vars()
                && is_auxiliary[var.index()]
            {
                let domain = variables[var.index()].domain;
                let (lower, upper) = domain.bounds();
                let cheaper_end =
                    if model.sense().sign() * term.coefficient > 0.0 { lower } else { upper };
                if cheaper_end.is_finite() {
                    base[var.index()] = domain.nearest(cheaper_end);
                }
            }
        }
        for discrete in model.discretes() {
            let open = discrete.bits().find(|bit| is_auxiliary[bit.index()]);
            for bit in discrete.bits().filter(|bit| std::mem::take(&mut is_auxiliary[bit.index()]))
            {
                base[bit.index()] = f64::from(Some(bit) == open);
            }
        }
        let has_auxiliary = |(_, condition): &(usize, &Condition)| {
            condition
                .body
                .terms()
                .iter()
                .any(|term| matches!(term.vars(), [var] if is_auxiliary[var.index()]))
        };
        let constraints =
            hard_conditions(model).filter(has_auxiliary).map(|(position, _)| position).collect();
        Self { base, is_auxiliary, constraints }
    }

    /// A whole point, in which `write` has set the decided variables.
    pub fn point(&self, model: &Model, write: impl FnOnce(&mut [f64])) -> Vec<f64> {
        let mut point = self.base.clone();
        write(&mut point);
        model.complete(&mut point);
        for _ in 0..MOST_PASSES {
            let mut has_moved = false;
            for &position in &self.constraints {
                has_moved |=
                    self.satisfy(model, &model.constraints()[position].condition, &mut point);
            }
            if !has_moved {
                break;
            }
            model.complete(&mut point);
        }
        point
    }

    /// Moves an auxiliary of a broken condition towards keeping it, and returns whether it could.
    fn satisfy(&self, model: &Model, condition: &Condition, point: &mut [f64]) -> bool {
        if model.holds(condition, point) {
            return false;
        }
        let (lower, upper) = condition.relation.limits();
        let value = condition.body.value(point);
        let shortfall = value.clamp(lower.min(upper), upper) - value;
        for term in condition.body.variable_terms() {
            let [var] = term.vars() else { break };
            let var = var.index();
            let distance = shortfall / term.coefficient;
            // Moving back could undo what an earlier inequality asked for.
            let is_retreat = distance * (point[var] - self.base[var]) < 0.0
                && right_hand_side(condition).is_none();
            if !self.is_auxiliary[var] || is_retreat {
                continue;
            }
            let domain = model.variables()[var].domain;
            let whole_steps = |step: f64| (distance / step).abs().ceil().copysign(distance) * step;
            let moved = domain.nearest(point[var] + domain.step().map_or(distance, whole_steps));
            if moved != point[var] {
                point[var] = moved;
                return true;
            }
        }
        false
    }
}
