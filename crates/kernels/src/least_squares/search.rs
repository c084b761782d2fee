//! The residuals, the matrix of their changes, and the tabu search.

use std::sync::Arc;

use rand::Rng;

use crate::heuristic::{Best, Heuristic};
use crate::lists::Lists;
use crate::{Random, STEP, below};

/// Rows are summed in this many separate parts, which vectorises and fixes the order of the sum.
const LANES: usize = 8;
/// A flipped bit stays for one iteration, and up to so many more as this part of the bits.
const TENURE_PART: f64 = 0.15;
const FEWEST_EXTRA_TENURES: usize = 7;
/// The search starts afresh after this many iterations for each bit.
const ITERATIONS_PER_BIT: u64 = 100;

/// A polynomial in bits. Its coefficients are whole, and their sizes add up to less than 2²³, so
/// that f32 holds every value exactly.
#[derive(Clone, Default)]
pub struct Residual {
    /// The factor on its square, above zero.
    pub weight: f64,
    pub constant: f64,
    pub linear: Vec<(u32, f64)>,
    /// Products of two different bits.
    pub products: Vec<(u32, u32, f64)>,
}

/// One product, as seen from one of its bits.
#[derive(Clone, Copy, Default)]
struct Partner {
    bit: u32,
    /// The cell of the matrix of changes for that bit and the product's residual.
    cell: u32,
    coefficient: f32,
}

pub struct LeastSquares {
    bits: usize,
    residuals: Vec<Residual>,
    /// The residuals' weights, padded with zeros to whole vectors.
    weights: Vec<f32>,
    partners: Lists<Partner>,
}

impl LeastSquares {
    pub fn new(bits: usize, residuals: Vec<Residual>) -> Self {
        let width = residuals.len().next_multiple_of(LANES);
        let mut weights: Vec<f32> =
            residuals.iter().map(|residual| residual.weight as f32).collect();
        weights.resize(width, 0.0);
        let mut partners = Vec::new();
        for (position, residual) in residuals.iter().enumerate() {
            for &(u, v, coefficient) in &residual.products {
                for [own, bit] in [[u, v], [v, u]] {
                    let cell = (bit as usize * width + position) as u32;
                    partners.push((
                        own as usize,
                        Partner { bit, cell, coefficient: coefficient as f32 },
                    ));
                }
            }
        }
        Self { bits, residuals, weights, partners: Lists::new(bits, partners.into_iter()) }
    }

    fn value(residual: &Residual, bits: &[bool]) -> f64 {
        let linear = residual
            .linear
            .iter()
            .filter(|&&(bit, _)| bits[bit as usize])
            .map(|&(_, coefficient)| coefficient);
        let products =
            residual.products.iter().filter(|&&(u, v, _)| bits[u as usize] && bits[v as usize]);
        residual.constant
            + linear.chain(products.map(|&(_, _, coefficient)| coefficient)).sum::<f64>()
    }

    pub fn cost(&self, bits: &[bool]) -> f64 {
        let square = |residual: &Residual| {
            let value = Self::value(residual, bits);
            residual.weight * value * value
        };
        self.residuals.iter().map(square).sum()
    }
}

pub struct ResidualSearch {
    problem: Arc<LeastSquares>,
    rng: Random,
    /// For each bit, what flipping it changes it by: 1 while it is clear, and −1 while it is set.
    directions: Vec<f32>,
    pub(super) values: Vec<f32>,
    /// At `[bit][residual]`: what flipping the bit adds to the residual.
    changes: Vec<f32>,
    tabu_until: Vec<u64>,
    iteration: u64,
    best: Best<Vec<bool>>,
}

impl ResidualSearch {
    pub fn new(problem: &Arc<LeastSquares>, rng: Random) -> Self {
        let width = problem.weights.len();
        let zeros = vec![false; problem.bits];
        let mut search = Self {
            problem: Arc::clone(problem),
            rng,
            directions: vec![1.0; problem.bits],
            values: vec![0.0; width],
            changes: vec![0.0; problem.bits * width],
            tabu_until: vec![0; problem.bits],
            iteration: 0,
            best: Best { cost: problem.cost(&zeros), solution: zeros },
        };
        for (position, residual) in problem.residuals.iter().enumerate() {
            search.values[position] = residual.constant as f32;
            for &(bit, coefficient) in &residual.linear {
                search.changes[bit as usize * width + position] += coefficient as f32;
            }
        }
        search
    }

    pub(super) fn bits(&self) -> Vec<bool> {
        self.directions.iter().map(|&direction| direction < 0.0).collect()
    }

    fn flip(&mut self, problem: &LeastSquares, bit: usize) {
        let width = self.values.len();
        for (value, change) in self.values.iter_mut().zip(&mut self.changes[bit * width..][..width])
        {
            *value += *change;
            *change = -*change;
        }
        let direction = self.directions[bit];
        self.directions[bit] = -direction;
        for partner in problem.partners.get(bit) {
            self.changes[partner.cell as usize] +=
                partner.coefficient * direction * self.directions[partner.bit as usize];
        }
    }

    fn iterate(&mut self, problem: &LeastSquares) {
        if self.iteration.is_multiple_of(ITERATIONS_PER_BIT * problem.bits as u64) {
            for bit in 0..problem.bits {
                if self.rng.random() {
                    self.flip(problem, bit);
                }
            }
        }
        self.iteration += 1;
        let aspiration = self.best.cost as f32;
        let mut chosen = below(&mut self.rng, problem.bits);
        let mut least = f32::INFINITY;
        for (bit, changes) in self.changes.chunks_exact(self.values.len()).enumerate() {
            let cost = cost_after(&self.values, changes, &problem.weights);
            if cost < least && (self.tabu_until[bit] < self.iteration || cost < aspiration) {
                chosen = bit;
                least = cost;
            }
        }
        self.flip(problem, chosen);
        let tenures = FEWEST_EXTRA_TENURES.max((TENURE_PART * problem.bits as f64) as usize);
        self.tabu_until[chosen] = self.iteration + 1 + below(&mut self.rng, tenures) as u64;
        if least < aspiration {
            let bits = self.bits();
            self.best.update(problem.cost(&bits), || bits);
        }
    }
}

#[inline(always)]
fn cost_after(values: &[f32], changes: &[f32], weights: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    let [values, changes, weights] =
        [values, changes, weights].map(|row| row.as_chunks::<LANES>().0);
    for ((values, changes), weights) in values.iter().zip(changes).zip(weights) {
        for lane in 0..LANES {
            let value = values[lane] + changes[lane];
            sums[lane] += weights[lane] * value * value;
        }
    }
    let halves: [f32; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

impl Heuristic for ResidualSearch {
    type Solution = Vec<bool>;

    fn advance(&mut self) {
        let problem = Arc::clone(&self.problem);
        let work_per_iteration = 50 + 8 * problem.bits + self.changes.len() / 4;
        for _ in 0..STEP.div_ceil(work_per_iteration as u64) {
            self.iterate(&problem);
        }
    }

    fn best(&self) -> &Best<Vec<bool>> {
        &self.best
    }

    fn offer(&mut self, bits: Vec<bool>) {
        self.best.update(self.problem.cost(&bits), || bits);
    }
}
