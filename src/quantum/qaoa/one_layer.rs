//! The closed form for one layer (Ozaeta, van Dam and McMahon, arXiv:2012.03421).
//!
//! After one layer, a term of the cost feels only the couplings at its own qubits. With
//! c(x) = cos 2γx and s(x) = sin 2γx, and products over the other qubits w:
//!
//! ```text
//! ⟨Zᵤ⟩   = sin 2β · s(hᵤ) · Π c(Jᵤw)
//! ⟨ZᵤZᵥ⟩ = ½ sin 4β · s(Jᵤᵥ) · [c(hᵤ) · Π c(Jᵤw) + c(hᵥ) · Π c(Jᵥw)]
//!        + ½ sin² 2β · [c(hᵤ − hᵥ) · Π c(Jᵤw − Jᵥw) − c(hᵤ + hᵥ) · Π c(Jᵤw + Jᵥw)]
//! ```

use std::cmp::Ordering;

use super::{Estimator, Hamiltonian, Qaoa};
use crate::model::Coupling;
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
    /// The expectation at this γ, as a function of β. Making the function takes all the work, and
    /// calling it next to none.
    pub fn at(hamiltonian: &Hamiltonian, gamma: f64) -> impl Fn(f64) -> f64 + use<> {
        let qubits = Qubit::all(hamiltonian, gamma);
        let field_term = |(field, qubit): (&f64, &Qubit)| {
            let cosines = qubit.neighbours.iter().map(|neighbour| neighbour.coupling.cos);
            field * qubit.field.sin * cosines.product::<f64>()
        };
        // The sums that sin 2β, sin 4β and sin² 2β multiply.
        let of_sin_2: f64 = hamiltonian.fields().iter().zip(&qubits).map(field_term).sum();
        let mut of_sin_4 = 0.0;
        let mut of_sin_2_squared = 0.0;
        for pair in hamiltonian.interactions() {
            let Products { only_u, only_v, common_u, common_v, differences, sums } =
                Products::of(pair, &qubits);
            let own = Phase::new(gamma, pair.bias);
            of_sin_4 += pair.bias * own.sin * (only_u * common_u + only_v * common_v) / 2.0;
            of_sin_2_squared += pair.bias * only_u * only_v * (differences - sums) / 2.0;
        }
        let constant = hamiltonian.constant();
        move |beta| {
            let (sin, cos) = libm::sincos(2.0 * beta);
            constant + sin * (of_sin_2 + 2.0 * cos * of_sin_4 + sin * of_sin_2_squared)
        }
    }
}

/// s(x) and c(x) of one coefficient x.
#[derive(Clone, Copy)]
struct Phase {
    sin: f64,
    cos: f64,
}

impl Phase {
    fn new(gamma: f64, coefficient: f64) -> Self {
        let (sin, cos) = libm::sincos(2.0 * gamma * coefficient);
        Self { sin, cos }
    }

    fn cos_of_difference(self, other: Self) -> f64 {
        self.cos * other.cos + self.sin * other.sin
    }

    fn cos_of_sum(self, other: Self) -> f64 {
        self.cos * other.cos - self.sin * other.sin
    }
}

struct Qubit {
    field: Phase,
    /// In ascending order.
    neighbours: Vec<Neighbour>,
}

struct Neighbour {
    qubit: u32,
    coupling: Phase,
}

impl Qubit {
    fn all(hamiltonian: &Hamiltonian, gamma: f64) -> Vec<Self> {
        let alone = |&field: &f64| Self { field: Phase::new(gamma, field), neighbours: Vec::new() };
        let mut qubits: Vec<Self> = hamiltonian.fields().iter().map(alone).collect();
        for pair in hamiltonian.interactions() {
            let coupling = Phase::new(gamma, pair.bias);
            qubits[pair.u as usize].neighbours.push(Neighbour { qubit: pair.v, coupling });
            qubits[pair.v as usize].neighbours.push(Neighbour { qubit: pair.u, coupling });
        }
        qubits
    }
}

/// The products in ⟨ZᵤZᵥ⟩. The fields count as couplings to a common neighbour.
struct Products {
    /// Π c(J) over the neighbours that only u has, and over those that only v has.
    only_u: f64,
    only_v: f64,
    /// Π c(Jᵤw) and Π c(Jᵥw) over the common neighbours.
    common_u: f64,
    common_v: f64,
    /// Π c(Jᵤw − Jᵥw) and Π c(Jᵤw + Jᵥw) over the common neighbours.
    differences: f64,
    sums: f64,
}

impl Products {
    /// Merges the two sorted lists of neighbours.
    fn of(pair: &Coupling, qubits: &[Qubit]) -> Self {
        let u = &qubits[pair.u as usize];
        let v = &qubits[pair.v as usize];
        let mut products = Self {
            only_u: 1.0,
            only_v: 1.0,
            common_u: 1.0,
            common_v: 1.0,
            differences: 1.0,
            sums: 1.0,
        };
        products.add_common(u.field, v.field);
        let mut around_u = &u.neighbours[..];
        let mut around_v = &v.neighbours[..];
        let next =
            |neighbours: &[Neighbour]| neighbours.first().map_or(u32::MAX, |first| first.qubit);
        while !around_u.is_empty() || !around_v.is_empty() {
            let order = next(around_u).cmp(&next(around_v));
            match order {
                Ordering::Equal => products.add_common(around_u[0].coupling, around_v[0].coupling),
                Ordering::Less if next(around_u) != pair.v => {
                    products.only_u *= around_u[0].coupling.cos
                }
                Ordering::Greater if next(around_v) != pair.u => {
                    products.only_v *= around_v[0].coupling.cos
                }
                // The pair's own coupling is in none of the products.
                Ordering::Less | Ordering::Greater => {}
            }
            if order.is_le() {
                around_u = &around_u[1..];
            }
            if order.is_ge() {
                around_v = &around_v[1..];
            }
        }
        products
    }

    fn add_common(&mut self, to_u: Phase, to_v: Phase) {
        self.common_u *= to_u.cos;
        self.common_v *= to_v.cos;
        self.differences *= to_u.cos_of_difference(to_v);
        self.sums *= to_u.cos_of_sum(to_v);
    }
}
