//! A state vector under diagonal phases and turns about X, which is all that QAOA and atoms need.
//!
//! Each amplitude is stored times i to the number of its ones. That changes no probability, commutes
//! with every phase, and makes a turn about X a real rotation of the real and imaginary parts apart.
//! The results do not depend on the machine or the number of threads.

mod mixer;
mod phase;

use crate::simd::widest;

/// Below this many amplitudes, starting a thread costs more than it saves.
const SHARED: usize = 1 << 15;
/// Sums are taken over this many parts, whatever the number of threads.
const PARTS: usize = 16;

type Quad = [f64; 4];

pub struct Amplitudes {
    re: Vec<f64>,
    im: Vec<f64>,
    threads: usize,
}

/// Does each task, and returns the results in order.
fn spread<T: Send, R: Send>(
    threads: usize,
    tasks: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if threads < 2 {
        return tasks.map(work).collect();
    }
    let (mut tasks, work): (Vec<T>, _) = (tasks.collect(), &work);
    let each = tasks.len().div_ceil(threads);
    std::thread::scope(|scope| {
        let mut others = Vec::new();
        while tasks.len() > each {
            let theirs = tasks.split_off(tasks.len() - each);
            others.push(scope.spawn(move || theirs.into_iter().map(work).collect::<Vec<R>>()));
        }
        let own: Vec<R> = tasks.into_iter().map(work).collect();
        own.into_iter()
            .chain(
                others
                    .into_iter()
                    .rev()
                    .flat_map(|thread| thread.join().expect("the work does not panic")),
            )
            .collect()
    })
}

/// The sum of a function of several slices' entries, in four running sums that vectorise.
#[inline(always)]
fn sum<const K: usize>(slices: [&[f64]; K], term: impl Fn([f64; K]) -> f64) -> f64 {
    let (count, mut sums) = (slices[0].len(), [0.0; 4]);
    let quads = slices.map(|slice| &slice.as_chunks::<4>().0[..count / 4]);
    for place in 0..count / 4 {
        (0..4).for_each(|lane| sums[lane] += term(quads.map(|quads| quads[place][lane])));
    }
    (count / 4 * 4..count).map(|place| term(slices.map(|slice| slice[place]))).chain(sums).sum()
}

/// A QUBO at every state, with variable 0 as the top bit. `coefficient(i, i)` is linear.
pub fn tabulate(size: usize, constant: f64, coefficient: &dyn Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut table = vec![0.0; 1 << size];
    table[0] = constant;
    for (bit, var) in (0..size).rev().enumerate() {
        let (without, with) = table[..2 << bit].split_at_mut(1 << bit);
        with[0] = coefficient(var, var);
        for lower in 0..bit {
            let (pair, (known, next)) =
                (coefficient(var, size - 1 - lower), with.split_at_mut(1 << lower));
            next.iter_mut().zip(known).for_each(|(next, known)| *next = *known + pair);
        }
        with.iter_mut().zip(without).for_each(|(with, without)| *with += *without);
    }
    table
}

impl Amplitudes {
    /// All qubits at 0.
    pub fn new(qubits: usize, threads: usize) -> Self {
        let (mut re, im) = (vec![0.0; 1 << qubits], vec![0.0; 1 << qubits]);
        re[0] = 1.0;
        Self { threads: if re.len() < SHARED { 1 } else { threads }, re, im }
    }

    fn part(&self) -> usize {
        if self.re.len() < SHARED { self.re.len() } else { self.re.len() / PARTS }
    }

    pub fn set_uniform(&mut self) {
        let (size, part) = ((1.0 / self.re.len() as f64).sqrt(), self.part());
        spread(
            self.threads,
            self.re.chunks_mut(part).zip(self.im.chunks_mut(part)).enumerate(),
            |(number, (re, im))| {
                (re[0], im[0]) = [(size, 0.0), (0.0, size), (-size, 0.0), (0.0, -size)]
                    [number.count_ones() as usize % 4];
                for half in (0..part.ilog2()).map(|bit| 1 << bit) {
                    let ((low_re, high_re), (low_im, high_im)) =
                        (re.split_at_mut(half), im.split_at_mut(half));
                    high_re.iter_mut().zip(low_im).for_each(|(high, low)| *high = -*low);
                    high_im[..half].copy_from_slice(low_re);
                }
            },
        );
    }

    /// Becomes a diagonal times another state.
    pub fn set_product(&mut self, diagonal: &[f64], other: &Self) {
        spread(
            self.threads,
            [(&mut self.re, &other.re), (&mut self.im, &other.im)].into_iter(),
            |(own, other)| {
                own.iter_mut()
                    .zip(other)
                    .zip(diagonal)
                    .for_each(|((own, other), factor)| *own = other * factor);
            },
        );
    }

    /// Applies exp(−i·angle·diagonal).
    pub fn turn(&mut self, diagonal: &[f64], angle: f64) {
        self.turn_by([diagonal], [angle]);
    }

    /// The same for three diagonals at once.
    pub fn turn_three(&mut self, diagonals: [&[f64]; 3], angles: [f64; 3]) {
        self.turn_by(diagonals, angles);
    }

    fn turn_by<const K: usize>(&mut self, diagonals: [&[f64]; K], angles: [f64; K]) {
        let part = self.part();
        spread(
            self.threads,
            self.re.chunks_mut(part).zip(self.im.chunks_mut(part)).enumerate(),
            |(number, (re, im))| {
                widest(
                    #[inline(always)]
                    || {
                        phase::turn(
                            re,
                            im,
                            diagonals.map(|diagonal| &diagonal[number * part..]),
                            angles,
                        )
                    },
                );
            },
        );
    }

    /// Applies exp(−i·angle·ΣX).
    pub fn mix(&mut self, angle: f64) {
        let (threads, (sin, cos)) = (self.threads.div_ceil(2), libm::sincos(angle));
        spread(self.threads, [&mut self.re, &mut self.im].into_iter(), |values| {
            mixer::mix(values, [cos, sin], threads)
        });
    }

    fn total<const K: usize>(
        &self,
        slices: [&[f64]; K],
        term: impl Fn([f64; K]) -> f64 + Sync,
    ) -> f64 {
        let part = self.part();
        let sums = spread(self.threads, (0..self.re.len()).step_by(part), |start| {
            sum(slices.map(|slice| &slice[start..start + part]), &term)
        });
        sums.into_iter().sum()
    }

    pub fn expectation(&self, diagonal: &[f64]) -> f64 {
        self.total([&self.re, &self.im, diagonal], |[re, im, value]| value * (re * re + im * im))
    }

    /// 2·Im⟨adjoint|diagonal|self⟩, the slope along a [`turn`](Self::turn).
    pub fn turn_slope(&self, adjoint: &Self, diagonal: &[f64]) -> f64 {
        2.0 * self.total(
            [&self.re, &self.im, &adjoint.re, &adjoint.im, diagonal],
            |[re, im, their_re, their_im, value]| value * (their_re * im - their_im * re),
        )
    }

    /// 2·Im⟨adjoint|ΣX|self⟩, the slope along a [`mix`](Self::mix).
    pub fn mix_slope(&self, adjoint: &Self) -> f64 {
        let flows = spread(
            self.threads,
            [(&self.re, &adjoint.re), (&self.im, &adjoint.im)].into_iter(),
            |(own, theirs)| mixer::flow(own, theirs),
        );
        2.0 * (flows[0] + flows[1])
    }

    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        self.re.iter().zip(&self.im).map(|(re, im)| re * re + im * im)
    }

    /// The probability that each qubit is 1, from the top bit down.
    pub fn occupations(&self) -> Vec<f64> {
        let (mut folded, mut found): (Vec<f64>, _) = (self.probabilities().collect(), Vec::new());
        while folded.len() > 1 {
            let upper = folded.split_off(folded.len() / 2);
            folded.iter_mut().zip(&upper).for_each(|(lower, upper)| *lower += upper);
            found.push(upper.iter().sum());
        }
        found
    }
}
