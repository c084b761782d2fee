//! The solver `atoms`: place and drive them, emulate, measure, and descend from each shot.

use serde::Serialize;

use super::monitor::Monitor;
use super::outcomes::{Outcome, most_frequent};
use crate::model::Bqm;
use crate::model::tolerance::quantum::OPTIMAL_SHOT;
use crate::quantum::atoms::{Device, Drive, Emulation, Instance, Register, Sequence, Timeline};
use crate::quantum::{Counts, Spectrum, bits_of};
use crate::run::Settings;
use crate::text::Diagnostic;

/// The shots, unless the user says otherwise.
const SHOTS: u64 = 1000;
/// The most flips of the descent from a shot, for each variable.
const FLIPS_PER_VARIABLE: usize = 10;

/// The report's `details.atoms`.
#[derive(Serialize)]
pub(super) struct AtomsDetails {
    atoms: usize,
    /// Absent if no atom was needed, or the emulation was stopped.
    #[serde(flatten)]
    experiment: Option<Experiment>,
    training: Vec<f64>,
}

/// What was played, and what came of it.
#[derive(Serialize)]
struct Experiment {
    device: String,
    labels: Vec<String>,
    register: Register,
    drive: Drive,
    mismatch: f64,
    minimum: f64,
    optimum_probability: f64,
    before_descent: ShotSummary,
    after_descent: ShotSummary,
    /// Times in ns, each with the probability that each atom is excited.
    excitation: Vec<(f64, Vec<f64>)>,
}

#[derive(Serialize)]
struct ShotSummary {
    best: Option<f64>,
    mean: f64,
    optimum_share: f64,
    outcomes: Vec<Outcome>,
}

impl ShotSummary {
    /// A shot that costs at most `optimal_up_to` counts as optimal.
    fn new(counts: &Counts, qubo: &Bqm, optimal_up_to: f64) -> Self {
        let ranked = counts.ranked(qubo);
        let optimal = ranked.iter().filter(|&&(_, cost, _)| cost <= optimal_up_to);
        let optimal_shots: u64 = optimal.map(|(_, _, count)| count).sum();
        Self {
            best: ranked.first().map(|&(_, cost, _)| cost),
            mean: counts.cvar(qubo, 1.0),
            optimum_share: optimal_shots as f64 / counts.shots() as f64,
            outcomes: most_frequent(counts, qubo),
        }
    }
}

/// Returns the shots after descent, as states of the QUBO.
pub(super) fn run(
    qubo: &Bqm,
    settings: &Settings,
    threads: usize,
    monitor: &mut Monitor,
    warnings: &mut Vec<String>,
) -> Result<(Counts, AtomsDetails), Diagnostic> {
    let (device, instance) = settings.quantum.atoms(qubo)?;
    let shots = settings.reads.unwrap_or(SHOTS);
    let atoms = instance.matrix().len();
    Timeline::admits(atoms)?;
    if atoms < qubo.len() {
        warnings.push(format!(
            "{} of the {} bits have a plain best value, which was fixed without atoms.",
            qubo.len() - atoms,
            qubo.len()
        ));
    }
    let mut details = AtomsDetails { atoms, experiment: None, training: Vec::new() };
    if atoms == 0 {
        return Ok((Counts::from_iter([(instance.restore(&[]), shots)]), details));
    }

    let watch = &mut |update| monitor.on_training(update);
    let sequence = settings.quantum.sequence(&device, &instance, settings.seed, threads, watch)?;
    details.training = monitor.training_curve();
    let Some(emulation) = emulate(&sequence, threads, monitor)? else {
        warnings.push("The emulation was stopped before its end, so nothing was measured.".into());
        return Ok((Counts::default(), details));
    };

    let excited = emulation.sample(shots, settings.seed)?;
    let measured: Counts =
        excited.iter().map(|(bits, count)| (instance.restore(bits), count)).collect();
    let descended = measured.descended(qubo, FLIPS_PER_VARIABLE * qubo.len());
    details.experiment = Some(Experiment::new(
        qubo, &instance, &device, &sequence, &emulation, &measured, &descended,
    ));
    Ok((descended, details))
}

/// `None` if the monitor stopped it.
fn emulate(
    sequence: &Sequence,
    threads: usize,
    monitor: &mut Monitor,
) -> Result<Option<Emulation>, Diagnostic> {
    let mut was_stopped = false;
    let emulation = sequence.timeline().emulate(threads, &mut |update| {
        was_stopped = !monitor.on_emulation(update);
        !was_stopped
    });
    if was_stopped { Ok(None) } else { emulation.map(Some) }
}

impl Experiment {
    fn new(
        qubo: &Bqm,
        instance: &Instance,
        device: &Device,
        sequence: &Sequence,
        emulation: &Emulation,
        measured: &Counts,
        descended: &Counts,
    ) -> Self {
        let spectrum = Spectrum::of_matrix(instance.matrix());
        let cost_of = |state| qubo.energy(&instance.restore(&bits_of(state, emulation.atoms())));
        let minimum = cost_of(spectrum.ground_state());
        let at_rest = cost_of(0);
        let optimal_up_to = minimum + OPTIMAL_SHOT * (minimum - at_rest).abs();
        Self {
            device: device.name().to_owned(),
            labels: instance.labels().iter().map(ToString::to_string).collect(),
            // The spare traps are left out.
            register: Register::new(sequence.register().atoms.clone()),
            drive: sequence.drive().clone(),
            mismatch: sequence.register().mismatch(instance.matrix(), device.c6()).shape,
            minimum,
            optimum_probability: spectrum.ground_probability(emulation.probabilities()),
            before_descent: ShotSummary::new(measured, qubo, optimal_up_to),
            after_descent: ShotSummary::new(descended, qubo, optimal_up_to),
            excitation: emulation.excitation().to_vec(),
        }
    }
}
