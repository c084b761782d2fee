//! Judging a point against a [`Model`]: the one source of every objective and feasibility mark.

use serde::{Deserialize, Serialize};

use super::computed::Computer;
use super::{Discrete, Model};

/// How good a point is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The objective in the model's sense and units, with the price of broken soft constraints.
    pub objective: f64,
    /// The summed violation of hard constraints, plus 1 for each variable with an illegal value.
    pub violation: f64,
}

impl Evaluation {
    /// Whether every hard constraint is kept and every variable has a legal value.
    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }
}

impl Model {
    /// Sets every indicator, and every value such as a `max` or a table's entry, from the
    /// variables that it depends on.
    pub fn complete(&self, point: &mut [f64]) {
        let mut computer = Computer::default();
        for (index, variable) in self.variables.iter().enumerate() {
            if let Some(value) = computer.value_of(self, variable, point) {
                point[index] = value;
            }
        }
    }

    /// The value that one variable has at a point, or should have if it is computed from others.
    pub(crate) fn computed_value(&self, index: usize, point: &[f64]) -> f64 {
        Computer::default().value_of(self, &self.variables[index], point).unwrap_or(point[index])
    }

    /// Judges a point. A computed value, such as an indicator's, is illegal if it disagrees with
    /// what it is computed from, so call [`Model::complete`] first on a point from a solver.
    ///
    /// # Panics
    /// If the point does not have one value for each variable.
    pub fn evaluate(&self, point: &[f64]) -> Evaluation {
        assert_eq!(point.len(), self.variables().len(), "a point has one value for each variable");
        let mut objective = self.objective().value(point);
        let mut violation = self.count_illegal_values(point) as f64;
        for constraint in self.constraints() {
            let amount = self.violation(&constraint.condition, point);
            if constraint.is_hard() {
                violation += amount;
            } else {
                objective += self.sense().sign() * constraint.strength.price(amount);
            }
        }
        Evaluation { objective: objective + 0.0, violation }
    }

    /// The objective as a minimisation, if the point is feasible.
    pub(crate) fn feasible_energy(&self, point: &[f64]) -> Option<f64> {
        let evaluation = self.evaluate(point);
        evaluation.is_feasible().then_some(self.sense().sign() * evaluation.objective)
    }

    /// How many variables are outside their domain, or against their fixing or definition.
    fn count_illegal_values(&self, point: &[f64]) -> usize {
        let mut computer = Computer::default();
        let mut count = 0;
        for (variable, &value) in self.variables.iter().zip(point) {
            // A computed value is not held to its domain, whose bounds were rounded differently.
            let is_possible = match computer.value_of(self, variable, point) {
                Some(computed) => value == computed && value.is_finite(),
                None => variable.domain.contains(value),
            };
            if !is_possible || variable.fixed.is_some_and(|fixed| fixed != value) {
                count += 1;
            }
        }
        let cases_taken =
            |discrete: &Discrete| discrete.bits().map(|bit| point[bit.index()]).sum::<f64>();
        count + self.discretes.iter().filter(|discrete| cases_taken(discrete) != 1.0).count()
    }
}
