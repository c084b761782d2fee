//! The symmetry of a model in which flipping every bit and spin changes nothing, as in max-cut.

use super::tolerance::feasibility;
use super::{Algebra, Condition, Model, Polynomial, Role, Var};

impl Model {
    /// If flipping every bit and spin changes nothing, as in max-cut, fixes the variable with
    /// the most terms to 1 and returns it. That keeps one of each mirror pair of optima.
    pub fn break_symmetry(&mut self) -> Option<Var> {
        let mirror = Mirror::of(self)?;
        let is_symmetric = mirror.maps(&self.objective, 1.0, 0.0)
            && self.constraints.iter().all(|constraint| mirror.keeps(&constraint.condition));
        if !is_symmetric {
            return None;
        }
        let busiest = self.busiest_variable()?;
        self.fix(busiest, 1.0).ok()?;
        Some(busiest)
    }

    /// The first of the variables that are in the most terms of the objective.
    fn busiest_variable(&self) -> Option<Var> {
        let mut uses = vec![0; self.variables.len()];
        for var in self.objective.terms().iter().flat_map(|term| term.vars()) {
            uses[var.index()] += 1;
        }
        let index = (0..uses.len()).rev().max_by_key(|&index| uses[index])?;
        Some(self.var(index))
    }
}

/// The flip of every variable at once.
struct Mirror {
    /// What each variable becomes: 1 − x for a bit, and −s for a spin.
    images: Vec<Polynomial>,
}

impl Mirror {
    /// `None` unless every variable is a declared bit or spin that is not fixed.
    fn of(model: &Model) -> Option<Self> {
        let mut images = Vec::new();
        for (index, variable) in model.variables.iter().enumerate() {
            if variable.role != Role::Declared || variable.fixed.is_some() {
                return None;
            }
            let var = model.var(index);
            images.push(match var.algebra() {
                Algebra::Bit => 1.0 - var,
                Algebra::Spin => -var,
                Algebra::Number => return None,
            });
        }
        Some(Self { images })
    }

    /// Whether the image of `body` is `scale * body + shift`, up to rounding.
    fn maps(&self, body: &Polynomial, scale: f64, shift: f64) -> bool {
        let Ok(image) = body.compose(&self.images) else { return false };
        let difference = image - scale * body - shift;
        difference.largest_coefficient() <= feasibility::COEFFICIENT * body.largest_coefficient()
    }

    /// Whether the body stays the same, or is reflected about the middle of its two limits.
    fn keeps(&self, condition: &Condition) -> bool {
        if self.maps(&condition.body, 1.0, 0.0) {
            return true;
        }
        let (lower, upper) = condition.relation.limits();
        condition.relation.is_inclusive()
            && (lower + upper).is_finite()
            && self.maps(&condition.body, -1.0, lower + upper)
    }
}
