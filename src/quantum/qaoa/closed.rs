//! The closed form for one layer (Ozaeta, van Dam and McMahon, arXiv:2012.03421).

use super::{Estimator, Hamiltonian, Qaoa};
use crate::text::Diagnostic;

/// The exact expectation of one layer, at any size.
#[derive(Clone, Copy, Debug, Default)]
pub struct OneLayer;

impl Estimator for OneLayer {
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, Diagnostic> {
        match *qaoa.angles() {
            [gamma, beta] => Ok(Self::at(qaoa.hamiltonian(), gamma)(beta)),
            _ => Err(Diagnostic::new("the closed form is for one layer")),
        }
    }
}

impl OneLayer {
    /// The expectation at this γ, as a function of β. All the work is in making it.
    pub fn at(hamiltonian: &Hamiltonian, gamma: f64) -> impl Fn(f64) -> f64 + use<> {
        let (fields, turn) = (hamiltonian.fields(), |value: f64| libm::sincos(2.0 * gamma * value));
        // Each variable's neighbours, ascending, with the sine and cosine of their coupling.
        let mut around = vec![Vec::new(); fields.len()];
        for pair in hamiltonian.interactions() {
            let (sin, cos) = turn(pair.bias);
            around[pair.u as usize].push((pair.v, sin, cos));
            around[pair.v as usize].push((pair.u, sin, cos));
        }
        let turns: Vec<(f64, f64)> = fields.iter().map(|&field| turn(field)).collect();
        let singles = (0..fields.len()).map(|var| {
            fields[var] * turns[var].0 * around[var].iter().map(|entry| entry.2).product::<f64>()
        });
        let (single, mut pairs, mut shared) = (singles.sum::<f64>(), 0.0, 0.0);
        for pair in hamiltonian.interactions() {
            let (mut left, mut right) =
                (&around[pair.u as usize][..], &around[pair.v as usize][..]);
            let ((sin_u, cos_u), (sin_v, cos_v)) = (turns[pair.u as usize], turns[pair.v as usize]);
            // The cosines of the neighbours that only one end has, and the products over common ones.
            let (mut only, mut common) = ([1.0; 2], [cos_u, cos_v]);
            let (mut unlike, mut alike) =
                (cos_u * cos_v + sin_u * sin_v, cos_u * cos_v - sin_u * sin_v);
            while !(left.is_empty() && right.is_empty()) {
                let (a, b) = (
                    *left.first().unwrap_or(&(u32::MAX, 0.0, 1.0)),
                    *right.first().unwrap_or(&(u32::MAX, 0.0, 1.0)),
                );
                if a.0 == b.0 {
                    common = [common[0] * a.2, common[1] * b.2];
                    (unlike, alike) =
                        (unlike * (a.2 * b.2 + a.1 * b.1), alike * (a.2 * b.2 - a.1 * b.1));
                }
                only[0] *= if a.0 < b.0 && a.0 != pair.v { a.2 } else { 1.0 };
                only[1] *= if b.0 < a.0 && b.0 != pair.u { b.2 } else { 1.0 };
                (left, right) =
                    (&left[usize::from(a.0 <= b.0)..], &right[usize::from(b.0 <= a.0)..]);
            }
            pairs +=
                pair.bias * turn(pair.bias).0 * (only[0] * common[0] + only[1] * common[1]) / 2.0;
            shared += pair.bias * only[0] * only[1] * (unlike - alike) / 2.0;
        }
        let constant = hamiltonian.constant();
        move |beta| {
            let (sin, cos) = libm::sincos(2.0 * beta);
            constant + sin * (single + 2.0 * cos * pairs + sin * shared)
        }
    }
}
