//! Time evolution of the full Rydberg Hamiltonian, by Strang splitting.

use annealab_kernels::amplitudes::{Amplitudes, tabulate};

use super::{cube, pairs, squared_distance};
use crate::model::Limit;
use crate::quantum::{Counts, Update, Watch};
use crate::text::Diagnostic;

/// The times at which the atoms' excitation is noted.
const LOOKS: usize = 60;
/// The most that an interaction or a laser turns a phase by in one step, and the phase that the
/// splitting may lose in all, which is about ∫Ω²·ω·step²/24 for the largest of those rates, ω.
const STRIDE: f64 = 0.7;
const DRIFT: f64 = 2e-3;
/// The most nanoseconds in a step, and the change of a laser, in rad/µs, that ends one sooner.
const MERGED: (usize, f64) = (3, 0.2);
/// What the spline leaves of the last sample.
const TAIL: f64 = 0.322;
const WORK: Limit = Limit { name: "emulation steps", most: 10_000_000 };

/// The lasers during one nanosecond.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    pub amplitude: f64,
    pub detuning: f64,
    pub map: f64,
    pub phase: f64,
}

/// Atoms, and their lasers at each nanosecond.
#[derive(Clone, Debug)]
pub struct Timeline {
    pub(super) c6: f64,
    pub(super) atoms: Vec<[f64; 3]>,
    pub(super) weights: Vec<f64>,
    pub(super) moments: Vec<Moment>,
}

/// The final state, and the way there.
pub struct Emulation {
    state: Amplitudes,
    atoms: usize,
    excitation: Vec<(f64, Vec<f64>)>,
}

impl Emulation {
    /// The number of atoms.
    pub fn atoms(&self) -> usize {
        self.atoms
    }

    /// The probability of each state, by its index. A 1 is an excited atom.
    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        self.state.probabilities()
    }

    /// Times in ns, each with the probability that each atom is excited.
    pub fn excitation(&self) -> &[(f64, Vec<f64>)] {
        &self.excitation
    }

    /// Seeded shots.
    pub fn sample(&self, shots: u64, seed: u64) -> Result<Counts, Diagnostic> {
        Limit::SHOTS.check(shots)?;
        Ok(Counts::draw(self.probabilities(), self.atoms, shots, seed))
    }
}

impl Timeline {
    pub(crate) fn admits(atoms: usize) -> Result<(), Diagnostic> {
        let hint = "fix some variables; or export the sequence, or send it to a provider";
        Limit::ATOMS.check(atoms).map_err(|error| Diagnostic::from(error).with_hint(hint))
    }

    /// The lasers' mean over each step, and its nanoseconds.
    ///
    /// Pulser's simulator draws a spline through the samples and a last 0. That is as if each were held
    /// around its own nanosecond, the first for half as long, and a third of the last for half a nanosecond more.
    fn steps(&self, merged: usize) -> impl Iterator<Item = (Moment, f64)> {
        let mean = |run: &[Moment], factor: f64| {
            let of = |value: fn(&Moment) -> f64| {
                factor * run.iter().map(value).sum::<f64>() / run.len().max(1) as f64
            };
            Moment {
                amplitude: of(|now| now.amplitude),
                detuning: of(|now| now.detuning),
                map: of(|now| now.map),
                phase: run.first().map_or(0.0, |now| now.phase),
            }
        };
        let is_smooth = |a: &Moment, b: &Moment| {
            a.phase == b.phase
                && (a.amplitude - b.amplitude).abs()
                    + (a.detuning - b.detuning).abs()
                    + (a.map - b.map).abs()
                    < MERGED.1
        };
        let ((first, rest), last) = (
            self.moments.split_at(self.moments.len().min(1)),
            &self.moments[self.moments.len().saturating_sub(1)..],
        );
        let middle = rest
            .chunk_by(is_smooth)
            .flat_map(move |run| run.chunks(merged))
            .map(move |run| (mean(run, 1.0), run.len() as f64));
        [(mean(first, 1.0), 0.5)].into_iter().chain(middle).chain([(mean(last, TAIL), 0.5)])
    }

    /// Evolves from the ground state, with no noise and no output modulation.
    pub fn emulate(&self, threads: usize, watch: Watch) -> Result<Emulation, Diagnostic> {
        let atoms = self.atoms.len();
        Self::admits(atoms)?;
        let interaction = |i: usize, j: usize| {
            if i == j {
                0.0
            } else {
                self.c6 / cube(squared_distance(self.atoms[i], self.atoms[j]))
            }
        };
        let strongest = pairs(atoms).map(|(i, j)| interaction(i, j)).fold(0.0, f64::max);
        let loudest = self
            .moments
            .iter()
            .map(|now| {
                now.amplitude.abs().max(now.detuning.abs()).max((now.detuning + now.map).abs())
            })
            .fold(0.0, f64::max);
        let (rate, power) = (
            strongest.max(loudest),
            1e-3 * self.moments.iter().map(|now| now.amplitude * now.amplitude).sum::<f64>(),
        );
        let longest = 1e3 * (STRIDE / rate).min((24.0 * DRIFT / (power * rate)).sqrt());
        let (cuts, merged) =
            ((1.0 / longest).ceil().max(1.0), (longest as usize).clamp(1, MERGED.0));
        WORK.check((cuts * self.moments.len() as f64) as u64).map_err(|error| {
            Diagnostic::from(error)
                .with_hint("move the closest atoms apart, or shorten the sequence")
        })?;
        let single = |value: &dyn Fn(usize) -> f64| {
            tabulate(atoms, 0.0, &|i, j| if i == j { value(i) } else { 0.0 })
        };
        let tables = [
            tabulate(atoms, 0.0, &interaction),
            single(&|_| 1.0),
            single(&|atom| self.weights[atom]),
        ];
        let (mut state, mut owed, mut phase) =
            (Amplitudes::new(atoms, threads.max(1)), [0.0; 3], 0.0);
        let (mut excitation, length) = (Vec::new(), self.moments.len());
        let (mut time, mut told) = (0.0, 0.0);
        for (now, nanoseconds) in self.steps(merged) {
            let step = 1e-3 * nanoseconds / cuts;
            for _ in 0..cuts as u64 {
                // The halves of two steps' diagonals are one turn. A change of the laser's phase is a turn too.
                let half = [step / 2.0, -step * now.detuning / 2.0, -step * now.map / 2.0];
                state.apply_three_phases(
                    [&tables[0], &tables[1], &tables[2]],
                    [owed[0] + half[0], owed[1] + half[1] + now.phase - phase, owed[2] + half[2]],
                );
                state.mix(step * now.amplitude / 2.0);
                (owed, phase) = (half, now.phase);
            }
            time += nanoseconds;
            if time >= (excitation.len() * length) as f64 / LOOKS as f64 || time >= length as f64 {
                excitation.push((time, state.occupations()));
            }
            if (time - told) * f64::from(1 << atoms) < 1e6 {
                continue;
            }
            told = time;
            if !watch(Update { fraction: (time / length as f64).min(1.0), value: None }) {
                return Err(Diagnostic::new(
                    "the emulation was stopped before its end, so there is nothing to measure",
                )
                .with_hint("give it more time, or fewer atoms"));
            }
        }
        Ok(Emulation { state, atoms, excitation })
    }
}
