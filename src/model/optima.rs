//! Every optimum of a small [`Model`], found the plain way, and the symmetry that doubles them.

use super::{Algebra, Limit, LimitExceeded, Model, Polynomial, Role, Var};

impl Model {
    /// All feasible points with the best objective, by trying every point; none if the model is
    /// infeasible. Objectives that differ only by rounding count as equal.
    pub fn optima(&self) -> Result<Vec<Vec<f64>>, LimitExceeded> {
        let choices = self.choices()?;
        let (mut point, mut taken) = (vec![0.0; self.variables().len()], vec![0; choices.len()]);
        let sizes = self.objective().terms().iter().map(|term| term.coefficient.abs());
        let rounding = 4.0 * f64::EPSILON * sizes.fold(0.0, f64::max);
        let (mut least, mut best) = (f64::INFINITY, Vec::new());
        loop {
            point.fill(0.0);
            for (options, &option) in choices.iter().zip(&taken) {
                point[options[option].0] = options[option].1;
            }
            self.complete(&mut point);
            let evaluation = self.evaluate(&point);
            let energy = self.sense().sign() * evaluation.objective;
            let slack = if energy.fract() == 0.0 && least.fract() == 0.0 { 0.0 } else { rounding };
            if evaluation.is_feasible() && energy <= least + slack {
                if energy < least - slack {
                    best.clear();
                }
                least = least.min(energy);
                best.push(point.clone());
            }
            let mut digits = taken.iter().zip(&choices);
            let Some(digit) = digits.position(|(&option, options)| option + 1 < options.len())
            else {
                return Ok(best);
            };
            taken[..digit].fill(0);
            taken[digit] += 1;
        }
    }

    /// For each free decision, the variable and value that each of its options sets.
    fn choices(&self) -> Result<Vec<Vec<(usize, f64)>>, LimitExceeded> {
        let (mut choices, mut points) = (Vec::new(), 1_u64);
        let mut count = |size: u64| {
            points = points.saturating_mul(size);
            Limit::POINTS.check(points)
        };
        for discrete in self.discretes() {
            count(discrete.cases.len() as u64)?;
            choices.push(discrete.cases.iter().map(|case| (case.1.index(), 1.0)).collect());
        }
        for (index, variable) in self.variables().iter().enumerate() {
            match (&variable.role, variable.fixed) {
                (Role::Declared, Some(value)) => choices.push(vec![(index, value)]),
                (Role::Declared, None) => {
                    let size = variable.domain.size().unwrap_or(u64::MAX);
                    count(size)?;
                    choices
                        .push((0..size).map(|steps| (index, variable.domain.nth(steps))).collect());
                }
                _ => {}
            }
        }
        Ok(choices)
    }

    /// If flipping every bit and spin changes nothing, as in max-cut, fixes the variable with
    /// the most terms to 1 and returns it. That keeps one of each mirror pair of optima.
    pub fn break_symmetry(&mut self) -> Option<Var> {
        let mirror = |index: usize| {
            let (variable, var) = (&self.variables()[index], self.var(index));
            match (&variable.role, variable.fixed, var.algebra()) {
                (Role::Declared, None, Algebra::Bit) => Some(1.0 - var),
                (Role::Declared, None, Algebra::Spin) => Some(-var),
                _ => None,
            }
        };
        let mirrors: Vec<Polynomial> =
            (0..self.variables().len()).map(mirror).collect::<Option<_>>()?;
        // Whether the mirror image of `body` is `scale * body + shift`, up to rounding.
        let maps_to = |body: &Polynomial, scale: f64, shift: f64| {
            let size = body.terms().iter().map(|term| term.coefficient.abs()).fold(0.0, f64::max);
            body.compose(&mirrors).is_ok_and(|image| {
                let rest = image - scale * body - shift;
                rest.terms().iter().all(|term| term.coefficient.abs() <= 1e-13 * size)
            })
        };
        let is_symmetric = maps_to(self.objective(), 1.0, 0.0)
            && self.constraints().iter().all(|constraint| {
                let (body, (lower, upper)) =
                    (&constraint.condition.body, constraint.condition.relation.limits());
                maps_to(body, 1.0, 0.0)
                    || (constraint.condition == body.clone().between(lower, upper)
                        && (lower + upper).is_finite()
                        && maps_to(body, -1.0, lower + upper))
            });
        let mut uses = vec![0; mirrors.len()];
        let terms = self.objective().terms().iter();
        terms.flat_map(|term| term.vars()).for_each(|var| uses[var.index()] += 1);
        let busiest = self.var((0..uses.len()).rev().max_by_key(|&index| uses[index])?);
        (is_symmetric && self.fix(busiest, 1.0).is_ok()).then_some(busiest)
    }
}
