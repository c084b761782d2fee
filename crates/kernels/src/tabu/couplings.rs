//! A model's couplings in the form that tabu search reads. All its reads share them.

use std::sync::Arc;

use crate::ising::Ising;

/// The floats that are compared side by side.
pub(super) const LANES: usize = 16;
/// A full row of the matrix is quicker than a neighbour list once more than one entry in so many is set.
const DENSE_FROM: u64 = 8;
/// The most spins for which a matrix is kept, which then takes 144 MB.
const LARGEST_MATRIX: usize = 6000;

/// The couplings in f32, scaled so that the largest bias is 1.
pub struct Couplings {
    pub(super) ising: Arc<Ising>,
    /// The coupling at each entry of the neighbour lists.
    values: Vec<f32>,
    /// For a dense model, a row of `width` couplings for each spin. Otherwise it is empty.
    matrix: Vec<f32>,
    /// The number of spins, rounded up to whole vectors.
    pub(super) width: usize,
}

impl Couplings {
    pub fn new(ising: &Arc<Ising>) -> Self {
        let size = ising.len();
        let width = size.next_multiple_of(LANES);
        let values: Vec<f32> =
            ising.couplings.iter().map(|bias| (bias / ising.largest) as f32).collect();
        let is_dense = DENSE_FROM * values.len() as u64 > (size as u64).pow(2);
        let mut matrix = Vec::new();
        if is_dense && size <= LARGEST_MATRIX {
            matrix = vec![0.0; size * width];
            for spin in 0..size {
                for entry in ising.entries(spin) {
                    matrix[spin * width + ising.neighbours[entry] as usize] = values[entry];
                }
            }
        }
        Self { ising: Arc::clone(ising), values, matrix, width }
    }

    /// Updates every local field after the value of `spin` has changed by `change`.
    #[inline(always)]
    pub(super) fn update_fields(&self, fields: &mut [f32], spin: usize, change: f32) {
        if self.matrix.is_empty() {
            let entries = self.ising.entries(spin);
            let neighbours = &self.ising.neighbours[entries.clone()];
            for (&neighbour, bias) in neighbours.iter().zip(&self.values[entries]) {
                fields[neighbour as usize] += change * bias;
            }
        } else {
            for (field, bias) in fields.iter_mut().zip(&self.matrix[spin * self.width..]) {
                *field += change * bias;
            }
        }
    }
}
