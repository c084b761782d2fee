//! Time evolution of the full Rydberg Hamiltonian, by Strang splitting.

use annealab_kernels::amplitudes::{Amplitudes, tabulate};

use super::{cube, pairs, squared_distance};
use crate::model::Limit;
use crate::quantum::{Counts, Update, Watch};
use crate::text::Diagnostic;

/// The times at which the atoms' excitation is noted.
const LOOKS: usize = 60;
/// The most that a pair's interaction, or a laser, turns a phase by in one step.
const STRIDE: [f64; 2] = [0.7, 0.15];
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
        let cuts = (1e-3 * (strongest / STRIDE[0]).max(loudest / STRIDE[1])).ceil().max(1.0);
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
        // Pulser's simulator draws a spline through the samples and a last 0. That is as if each were held
        // around its own nanosecond, the first for half as long, with a third of the last one for half a nanosecond more.
        let last = self.moments.last().copied().unwrap_or_default();
        let tail = Moment {
            amplitude: TAIL * last.amplitude,
            detuning: TAIL * last.detuning,
            map: TAIL * last.map,
            ..last
        };
        for (&now, time) in self.moments.iter().chain([&tail]).zip(0..) {
            let step = if time == 0 || time == length { 0.5e-3 } else { 1e-3 } / cuts;
            for _ in 0..cuts as u64 {
                // The halves of two steps' diagonals are one turn. A change of the laser's phase is a turn too.
                let half = [step / 2.0, -step * now.detuning / 2.0, -step * now.map / 2.0];
                state.turn_three(
                    [&tables[0], &tables[1], &tables[2]],
                    [owed[0] + half[0], owed[1] + half[1] + now.phase - phase, owed[2] + half[2]],
                );
                state.mix(step * now.amplitude / 2.0);
                (owed, phase) = (half, now.phase);
            }
            if time % (length / LOOKS + 1) == 0 || time == length {
                excitation.push((time as f64, state.occupations()));
            }
            if time % (1 << 20_usize.saturating_sub(atoms)) == 0
                && !watch(Update { fraction: time as f64 / (length + 1) as f64, value: None })
            {
                return Err(Diagnostic::new(
                    "the emulation was stopped before its end, so there is nothing to measure",
                )
                .with_hint("give it more time, or fewer atoms"));
            }
        }
        Ok(Emulation { state, atoms, excitation })
    }
}
