//! The solver `qaoa`: train, measure, and describe the state.

use serde::Serialize;

use super::monitor::Monitor;
use super::outcomes::{Outcome, most_frequent};
use crate::model::Bqm;
use crate::quantum::Counts;
use crate::quantum::qaoa::{Qaoa, SHOTS, StateVector};
use crate::run::Settings;
use crate::text::Diagnostic;

/// The cheapest share of the shots, whose mean cost is reported as `cvar`.
const CVAR_SHARE: f64 = 0.05;

/// The report's `details.qaoa`.
#[derive(Serialize)]
pub(super) struct QaoaDetails {
    #[serde(flatten)]
    summary: QaoaSummary,
    cvar: f64,
    outcomes: Vec<Outcome>,
    training: Vec<f64>,
}

/// What is known of a circuit without measuring it.
#[derive(Serialize)]
pub(crate) struct QaoaSummary {
    expectation: Option<f64>,
    /// The mean cost of a random guess.
    guess: f64,
    qubits: usize,
    layers: usize,
    gammas: Vec<f64>,
    betas: Vec<f64>,
    /// Absent where the state is too large to simulate.
    #[serde(flatten)]
    optimum: Option<OptimumSummary>,
}

/// How near the state is to the optimum.
#[derive(Serialize)]
struct OptimumSummary {
    minimum: f64,
    optimum_probability: f64,
    /// The approximation ratio: 1 at the minimum and 0 for a guess. Null if all costs are equal.
    ratio: Option<f64>,
}

impl QaoaSummary {
    pub fn new(
        qaoa: &Qaoa,
        expectation: Option<f64>,
        simulator: &mut StateVector,
    ) -> Result<Self, Diagnostic> {
        let qubits = qaoa.hamiltonian().qubits();
        let guess = qaoa.hamiltonian().constant();
        let mut optimum = None;
        if let Some(expectation) = expectation
            && StateVector::admits(qubits).is_ok()
        {
            let (state, spectrum) = simulator.outcomes(qaoa)?;
            let (minimum, maximum) = spectrum.bounds();
            optimum = Some(OptimumSummary {
                minimum,
                optimum_probability: spectrum.ground_probability(state.probabilities()),
                ratio: (maximum > minimum).then(|| (expectation - guess) / (minimum - guess)),
            });
        }
        Ok(Self {
            expectation,
            guess,
            qubits,
            layers: qaoa.layers(),
            gammas: qaoa.gammas(),
            betas: qaoa.betas(),
            optimum,
        })
    }
}

pub(super) fn run(
    qubo: &Bqm,
    settings: &Settings,
    threads: usize,
    monitor: &mut Monitor,
) -> Result<(Counts, QaoaDetails), Diagnostic> {
    StateVector::admits(qubo.len())?;
    let mut simulator = StateVector::new(threads, settings.seed);
    let (qaoa, expectation) =
        settings.quantum.qaoa(qubo, &mut simulator, &mut |update| monitor.on_training(update))?;
    let summary = QaoaSummary::new(&qaoa, expectation, &mut simulator)?;
    let counts = qaoa.sample(&mut simulator, settings.reads.unwrap_or(SHOTS))?;
    let details = QaoaDetails {
        summary,
        cvar: counts.cvar(qubo, CVAR_SHARE),
        outcomes: most_frequent(&counts, qubo),
        training: monitor.training_curve(),
    };
    Ok((counts, details))
}
