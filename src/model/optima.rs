//! Every optimum of a small [`Model`], found by trying every point.

use super::tolerance::feasibility;
use super::{Limit, LimitExceeded, Model, Role};

/// One way to settle a decision: the variable at `index` takes `value`.
#[derive(Clone, Copy)]
struct Choice {
    index: usize,
    value: f64,
}

impl Model {
    /// All feasible points with the best objective, by trying every point; none if the model is
    /// infeasible. Objectives that differ only by rounding count as equal.
    pub fn optima(&self) -> Result<Vec<Vec<f64>>, LimitExceeded> {
        let decisions = self.decisions()?;
        let rounding = feasibility::FEW_ROUNDINGS * self.objective.largest_coefficient();
        let mut taken = vec![0; decisions.len()];
        let mut point = vec![0.0; self.variables.len()];
        let mut least = f64::INFINITY;
        let mut optima = Vec::new();
        loop {
            point.fill(0.0);
            for (choices, &position) in decisions.iter().zip(&taken) {
                let Choice { index, value } = choices[position];
                point[index] = value;
            }
            self.complete(&mut point);
            if let Some(energy) = self.feasible_energy(&point) {
                let are_whole = energy.fract() == 0.0 && least.fract() == 0.0;
                let tolerance = if are_whole { 0.0 } else { rounding };
                if energy < least - tolerance {
                    optima.clear();
                }
                if energy <= least + tolerance {
                    least = least.min(energy);
                    optima.push(point.clone());
                }
            }
            if !advance(&mut taken, &decisions) {
                return Ok(optima);
            }
        }
    }

    /// The choices of each discrete variable, and then of each other declared one.
    fn decisions(&self) -> Result<Vec<Vec<Choice>>, LimitExceeded> {
        let mut points = 1_u64;
        let mut multiply_points = |choices: u64| {
            points = points.saturating_mul(choices);
            Limit::POINTS.check(points)
        };
        let mut decisions = Vec::new();
        for discrete in &self.discretes {
            multiply_points(discrete.cases.len() as u64)?;
            let cases = discrete.bits().map(|bit| Choice { index: bit.index(), value: 1.0 });
            decisions.push(cases.collect());
        }
        for (index, variable) in self.variables.iter().enumerate() {
            if variable.role != Role::Declared || variable.is_computed() {
                continue;
            }
            if let Some(value) = variable.fixed {
                decisions.push(vec![Choice { index, value }]);
                continue;
            }
            let size = variable.domain.size().unwrap_or(u64::MAX);
            multiply_points(size)?;
            let values = (0..size).map(|steps| Choice { index, value: variable.domain.nth(steps) });
            decisions.push(values.collect());
        }
        Ok(decisions)
    }
}

/// Counts up like an odometer whose wheels are the decisions. Returns false after the last point.
fn advance(taken: &mut [usize], decisions: &[Vec<Choice>]) -> bool {
    for (position, choices) in taken.iter_mut().zip(decisions) {
        *position += 1;
        if *position < choices.len() {
            return true;
        }
        *position = 0;
    }
    false
}
