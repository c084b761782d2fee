//! The bounds that linear rows imply, for integers that were declared without any.

use super::{Condition, Domain, Model};

/// A chain of rows that is longer than this may leave a bound unfound.
const ROUNDS: usize = 8;

impl Model {
    /// Whether a variable takes whole steps without end.
    pub(crate) fn has_endless_integer(&self) -> bool {
        self.variables().iter().any(|variable| {
            let (lower, upper) = variable.bounds();
            matches!(variable.domain, Domain::Integer { .. }) && (upper - lower).is_infinite()
        })
    }

    /// For each variable, bounds that hold wherever the hard constraints and `extra` do. Only
    /// infinite ones are replaced.
    pub(crate) fn implied_bounds(&self, extra: Option<&Condition>) -> Vec<(f64, f64)> {
        let mut bounds: Vec<_> =
            self.variables().iter().map(|variable| variable.bounds()).collect();
        let rows = self.constraints().iter().filter(|row| row.is_hard()).map(|row| &row.condition);
        for Condition { body, relation } in (0..ROUNDS).flat_map(|_| rows.clone().chain(extra)) {
            for (sign, limit) in [(1.0, relation.limits().1), (-1.0, -relation.limits().0)] {
                // The least that each term of `sign * body <= limit` can be.
                let least = body.terms().iter().map(|term| {
                    let (low, high) = term.range(|var| bounds[var.index()]);
                    (sign * low).min(sign * high)
                });
                let least: Vec<f64> = least.collect();
                let finite = least.iter().filter(|least| least.is_finite());
                let open = least.len() - finite.clone().count();
                let rounding = finite.clone().fold(limit.abs(), |sum, least| sum + least.abs());
                let room = limit - finite.sum::<f64>() + 1e-8 * rounding;
                for (term, &own) in body.terms().iter().zip(&least) {
                    let ([var], true) = (term.vars(), open == usize::from(!own.is_finite())) else {
                        continue;
                    };
                    let (slope, (lower, upper)) =
                        (sign * term.coefficient, &mut bounds[var.index()]);
                    let reach = (room + if own.is_finite() { own } else { 0.0 }) / slope;
                    if slope > 0.0 && *upper == f64::INFINITY {
                        *upper = (reach + 1e-5).max(*lower);
                    } else if slope < 0.0 && *lower == f64::NEG_INFINITY {
                        *lower = (reach - 1e-5).min(*upper);
                    }
                }
            }
        }
        bounds
    }

    /// The model with the implied bounds on its integers, if any of them lacks one. It has the
    /// same feasible points.
    pub(crate) fn bounded(&self) -> Option<Self> {
        let bounds = self.has_endless_integer().then(|| self.implied_bounds(None))?;
        Some(self.with_domains(|index, domain| match (domain, bounds[index]) {
            (Domain::Integer { .. }, (lower, upper)) => Domain::Integer {
                lower: lower.ceil() + 0.0,
                upper: upper.floor().max(lower.ceil()),
            },
            _ => domain,
        }))
    }
}
