//! The cost Hamiltonian: a model written in terms of Z = 1 − 2x.

use crate::model::tolerance::quantum::CANCELLED_FIELD;
use crate::model::{Bqm, Coupling, Vartype};
use crate::problems::Graph;

/// `constant + Σ hᵢ·Zᵢ + Σ Jᵢⱼ·Zᵢ·Zⱼ`. Z is minus the spin of an Ising [`Bqm`].
#[derive(Clone, Debug)]
pub struct Hamiltonian {
    cost: Bqm,
    spins: Bqm,
    fields: Vec<f64>,
}

impl Hamiltonian {
    /// The Hamiltonian whose value at each state is the model's energy.
    pub fn new(cost: &Bqm) -> Self {
        let spins = as_spins(cost);
        Self {
            // Subtracting from zero, unlike negating, never gives −0.
            fields: spins.linear().iter().map(|field| 0.0 - field).collect(),
            cost: cost.clone(),
            spins,
        }
    }

    /// The model that it was made from.
    pub fn cost(&self) -> &Bqm {
        &self.cost
    }

    /// The number of qubits, one for each variable.
    pub(crate) fn qubits(&self) -> usize {
        self.fields.len()
    }

    /// The field h on each qubit.
    pub fn fields(&self) -> &[f64] {
        &self.fields
    }

    /// The couplings J, with each pair once.
    pub fn interactions(&self) -> &[Coupling] {
        self.spins.couplings()
    }

    /// The constant, which is the mean cost of a random guess.
    pub fn constant(&self) -> f64 {
        self.spins.offset()
    }

    /// The graph with h on its vertices and J on its edges.
    pub fn to_graph(&self) -> Graph {
        let edges =
            self.interactions().iter().map(|pair| (pair.u as usize, pair.v as usize, pair.bias));
        Graph {
            labels: self.cost.labels().to_vec(),
            weights: self.fields.clone(),
            ..Graph::new(0, edges)
        }
    }

    /// Every coefficient at every qubit: each field once, and each coupling twice.
    fn coefficients(&self) -> impl Iterator<Item = f64> {
        self.interactions()
            .iter()
            .flat_map(|pair| [pair.bias; 2])
            .chain(self.fields.iter().copied())
    }

    /// A bound on the size of any cost.
    pub(super) fn reach(&self) -> f64 {
        self.coefficients().map(f64::abs).sum::<f64>() + self.constant().abs()
    }

    /// The typical local field: its root mean square in a random state. Good gammas are about its inverse.
    pub(crate) fn scale(&self) -> f64 {
        let largest = self.coefficients().map(f64::abs).fold(0.0, f64::max);
        if largest == 0.0 {
            return 1.0;
        }
        // Dividing by the largest keeps the squares from overflowing.
        let squares: f64 =
            self.coefficients().map(|value| (value / largest) * (value / largest)).sum();
        largest * (squares / self.qubits() as f64).sqrt()
    }
}

/// The model over spins. A field or a constant that is only the rounding of that change is zero,
/// or it would cost a gate.
fn as_spins(cost: &Bqm) -> Bqm {
    let spins = cost.to_vartype(Vartype::Spin);
    if cost.vartype() == Vartype::Spin {
        return spins;
    }
    let mut reaches = vec![0.0; spins.len()];
    for &Coupling { u, v, bias } in spins.couplings() {
        reaches[u as usize] += bias.abs();
        reaches[v as usize] += bias.abs();
    }
    let cleaned =
        |value: f64, reach: f64| if value.abs() <= CANCELLED_FIELD * reach { 0.0 } else { value };
    let fields = spins.linear().iter().zip(&reaches).map(|(&field, &reach)| cleaned(field, reach));
    let offset = cleaned(spins.offset(), reaches.iter().sum());
    Bqm::new(
        Vartype::Spin,
        spins.labels().to_vec(),
        fields.collect(),
        spins.couplings().to_vec(),
        offset,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_without_fields_has_none_after_a_detour_through_bits() {
        let couplings = (0..40).map(|u| (u, (7 * u + 1) % 40, 0.1 * f64::from(u) - 1.37));
        let bits = Bqm::ising([(0, 1e-9)], couplings, 0.0).to_vartype(Vartype::Binary);
        let hamiltonian = Hamiltonian::new(&bits);
        assert_eq!(hamiltonian.fields().iter().filter(|&&field| field != 0.0).count(), 1);
        assert_eq!(hamiltonian.constant(), 0.0);
    }
}
