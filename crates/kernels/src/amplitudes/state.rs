//! The state vector: its gates, its expectations, and the slopes that a gradient needs.

use super::mixer::{self, Rotation};
use super::parallel::map_on_threads;
use super::phase;
use super::sum::sum;
use crate::simd::widest;

/// Below this many amplitudes, starting a thread costs more than it saves.
const FEWEST_FOR_THREADS: usize = 1 << 15;
/// A larger state is worked on in this many parts whatever the threads, so its sums have one order.
const PARTS: usize = 16;

/// The amplitudes of all basis states, with qubit 0 as the top bit of the index.
pub struct Amplitudes {
    re: Vec<f64>,
    im: Vec<f64>,
    threads: usize,
}

impl Amplitudes {
    /// All qubits at 0.
    pub fn new(qubits: usize, threads: usize) -> Self {
        let length = 1 << qubits;
        let mut re = vec![0.0; length];
        re[0] = 1.0;
        let threads = if length < FEWEST_FOR_THREADS { 1 } else { threads };
        Self { re, im: vec![0.0; length], threads }
    }

    fn part_length(&self) -> usize {
        let length = self.re.len();
        if length < FEWEST_FOR_THREADS { length } else { length / PARTS }
    }

    /// Calls `work` on each part, with the index at which it starts and its real and imaginary values.
    #[inline(always)]
    fn update_parts(&mut self, work: impl Fn(usize, &mut [f64], &mut [f64]) + Sync) {
        let length = self.part_length();
        let parts = self.re.chunks_mut(length).zip(self.im.chunks_mut(length)).enumerate();
        map_on_threads(self.threads, parts, |(number, (re, im))| work(number * length, re, im));
    }

    /// Becomes |+⟩ on every qubit, where each basis state is equally likely.
    pub fn set_uniform(&mut self) {
        let size = (1.0 / self.re.len() as f64).sqrt();
        self.update_parts(|start, re, im| {
            (re[0], im[0]) = match start.count_ones() % 4 {
                0 => (size, 0.0),
                1 => (0.0, size),
                2 => (-size, 0.0),
                _ => (0.0, -size),
            };
            // Setting one more bit multiplies the stored amplitude by i.
            for bit in 0..re.len().ilog2() {
                let half = 1 << bit;
                let (low_re, high_re) = re.split_at_mut(half);
                let (low_im, high_im) = im.split_at_mut(half);
                for (high, low) in high_re.iter_mut().zip(low_im) {
                    *high = -*low;
                }
                high_im[..half].copy_from_slice(low_re);
            }
        });
    }

    /// Becomes a diagonal matrix times another state.
    pub fn set_product(&mut self, diagonal: &[f64], other: &Self) {
        let halves = [(&mut self.re, &other.re), (&mut self.im, &other.im)];
        map_on_threads(self.threads, halves.into_iter(), |(own, other)| {
            for ((own, other), factor) in own.iter_mut().zip(other).zip(diagonal) {
                *own = other * factor;
            }
        });
    }

    /// Applies exp(−i·angle·diagonal).
    pub fn apply_phase(&mut self, diagonal: &[f64], angle: f64) {
        self.apply_phases([diagonal], [angle]);
    }

    /// The same for three diagonals in one pass. It is not generic, so that the loop is compiled in
    /// this crate, and so for speed.
    pub fn apply_three_phases(&mut self, diagonals: [&[f64]; 3], angles: [f64; 3]) {
        self.apply_phases(diagonals, angles);
    }

    fn apply_phases<const K: usize>(&mut self, diagonals: [&[f64]; K], angles: [f64; K]) {
        self.update_parts(|start, re, im| {
            let diagonals = diagonals.map(|diagonal| &diagonal[start..]);
            widest(
                #[inline(always)]
                || phase::apply(re, im, diagonals, angles),
            );
        });
    }

    /// Applies the mixer, exp(−i·angle·ΣX).
    pub fn mix(&mut self, angle: f64) {
        let (sin, cos) = libm::sincos(angle);
        let threads_per_half = self.threads.div_ceil(2);
        map_on_threads(self.threads, [&mut self.re, &mut self.im].into_iter(), |values| {
            mixer::mix(values, Rotation { cos, sin }, threads_per_half)
        });
    }

    /// [`sum`] over slices as long as the state, part by part.
    fn total<const K: usize>(
        &self,
        slices: [&[f64]; K],
        term: impl Fn([f64; K]) -> f64 + Sync,
    ) -> f64 {
        let length = self.part_length();
        let starts = (0..self.re.len()).step_by(length);
        let sums = map_on_threads(self.threads, starts, |start| {
            sum(slices.map(|slice| &slice[start..start + length]), &term)
        });
        sums.into_iter().sum()
    }

    /// ⟨self|diagonal|self⟩.
    pub fn expectation(&self, diagonal: &[f64]) -> f64 {
        self.total([&self.re, &self.im, diagonal], |[re, im, value]| value * (re * re + im * im))
    }

    /// 2·Im⟨adjoint|diagonal|self⟩: an expectation's derivative by the angle of [`Self::apply_phase`].
    pub fn phase_slope(&self, adjoint: &Self, diagonal: &[f64]) -> f64 {
        2.0 * self.total(
            [&self.re, &self.im, &adjoint.re, &adjoint.im, diagonal],
            |[re, im, adjoint_re, adjoint_im, value]| value * (adjoint_re * im - adjoint_im * re),
        )
    }

    /// 2·Im⟨adjoint|ΣX|self⟩: an expectation's derivative by the angle of [`Self::mix`].
    pub fn mix_slope(&self, adjoint: &Self) -> f64 {
        let halves = [(&self.re, &adjoint.re), (&self.im, &adjoint.im)];
        let slopes = map_on_threads(self.threads, halves.into_iter(), |(own, adjoint)| {
            mixer::slope(own, adjoint)
        });
        2.0 * (slopes[0] + slopes[1])
    }

    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        self.re.iter().zip(&self.im).map(|(re, im)| re * re + im * im)
    }

    /// The probability that each qubit is 1.
    pub fn occupations(&self) -> Vec<f64> {
        let mut marginal: Vec<f64> = self.probabilities().collect();
        let mut occupations = Vec::new();
        // The upper half has the top qubit at 1. Adding it onto the lower half sums that qubit out.
        while marginal.len() > 1 {
            let upper = marginal.split_off(marginal.len() / 2);
            for (lower, upper) in marginal.iter_mut().zip(&upper) {
                *lower += upper;
            }
            occupations.push(upper.iter().sum());
        }
        occupations
    }
}
