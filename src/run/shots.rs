//! Runs of QAOA and of atoms: from settings to a report with its details.

use super::report_builder::ReportBuilder;
use super::{Report, Settings, Solver, Steps};
use crate::compile::compile;
use crate::formats::Reading;
use crate::model::{Bqm, Limit, Sample, SampleSet};
use crate::quantum::atoms::{Register, Timeline};
use crate::quantum::qaoa::{Qaoa, SHOTS, StateVector};
use crate::quantum::{Counts, Spectrum, Update, Watch, bits_of, bitstring};
use crate::text::{Diagnostic, Refusal};
use annealab_kernels::order::sort_by;
use serde_json::{Value, json};

/// The shots of atoms, unless the user says otherwise.
const ATOM_SHOTS: u64 = 1000;
/// The outcomes that a report lists.
const LISTED: usize = 32;

/// What the state says beyond its expectation.
pub(crate) fn qaoa_facts(
    qaoa: &Qaoa,
    value: Option<f64>,
    simulator: &mut StateVector,
) -> Result<Value, Diagnostic> {
    let (qubits, mean) = (qaoa.hamiltonian().fields().len(), qaoa.hamiltonian().constant());
    let mut facts = json!({"expectation": value, "guess": mean, "qubits": qubits, "layers": qaoa.layers(), "gammas": qaoa.gammas(), "betas": qaoa.betas()});
    if let Some(value) = value.filter(|_| StateVector::admits(qubits).is_ok()) {
        let (state, costs) = simulator.outcomes(qaoa)?;
        let (least, most) = costs.bounds();
        (facts["minimum"], facts["optimum_probability"]) =
            (least.into(), costs.ground_probability(state.probabilities()).into());
        facts["ratio"] = json!((most > least).then(|| (value - mean) / (least - mean)));
    }
    Ok(facts)
}

/// A run in progress. An optimiser's trials are its steps, so that a replay can stop where the clock did.
struct Pace<'a> {
    watch: Watch<'a>,
    /// Whether this share of the time is gone.
    is_late: &'a dyn Fn(f64) -> bool,
    replay: Option<u64>,
    curve: Vec<f64>,
    was_cut: bool,
}

impl Pace<'_> {
    fn train(&mut self, update: Update) -> bool {
        self.curve.extend(update.value);
        let is_over = self
            .replay
            .map_or_else(|| (self.is_late)(0.7), |count| self.curve.len() as u64 >= count);
        let goes_on =
            (self.watch)(Update { fraction: 0.9 * update.fraction, ..update }) && !is_over;
        self.was_cut |= !goes_on;
        goes_on
    }
}

fn listed(counts: &Counts, qubo: &Bqm) -> Value {
    let (mut ranked, shots) = (counts.ranked(qubo), counts.shots() as f64);
    sort_by(&mut ranked, |entry| -(entry.2 as f64));
    let entry = |&(bits, cost, count): &(&[bool], f64, u64)| json!({"bitstring": bitstring(bits), "cost": cost, "count": count, "probability": count as f64 / shots});
    ranked.iter().take(LISTED).map(entry).collect()
}

fn run_qaoa(
    qubo: &Bqm,
    settings: &Settings,
    threads: usize,
    pace: &mut Pace,
) -> Result<(Counts, Value), Diagnostic> {
    StateVector::admits(qubo.len())?;
    let mut simulator = StateVector::new(threads, settings.seed);
    let (qaoa, value) =
        settings.quantum.qaoa(qubo, &mut simulator, &mut |update| pace.train(update))?;
    let (mut facts, counts) = (
        qaoa_facts(&qaoa, value, &mut simulator)?,
        qaoa.sample(&mut simulator, settings.reads.unwrap_or(SHOTS))?,
    );
    (facts["cvar"], facts["outcomes"]) = (counts.cvar(qubo, 0.05).into(), listed(&counts, qubo));
    Ok((counts, facts))
}

fn run_atoms(
    qubo: &Bqm,
    settings: &Settings,
    threads: usize,
    pace: &mut Pace,
    warnings: &mut Vec<String>,
) -> Result<(Counts, Value), Diagnostic> {
    let ((device, instance), shots) =
        (settings.quantum.atoms(qubo)?, settings.reads.unwrap_or(ATOM_SHOTS));
    let (q, atoms) = (instance.matrix(), instance.matrix().len());
    Timeline::admits(atoms)?;
    warnings.extend((atoms < qubo.len()).then(|| {
        format!(
            "{} of the {} bits have a plain best value, which was fixed without atoms.",
            qubo.len() - atoms,
            qubo.len()
        )
    }));
    if atoms == 0 {
        return Ok((Counts::from_iter([(instance.restore(&[]), shots)]), json!({"atoms": 0})));
    }
    let sequence =
        settings.quantum.sequence(&device, &instance, settings.seed, threads, &mut |update| {
            pace.train(update)
        })?;
    // What an optimiser has left of the time goes to one emulation, which cannot end early.
    let (done, is_timed) = (
        if pace.curve.is_empty() { 0.0 } else { 0.9 },
        settings.time.is_some() && !pace.was_cut && pace.replay.is_none(),
    );
    let mut goes_on = true;
    let mut watch = |update: Update| {
        goes_on =
            (pace.watch)(Update { fraction: done + (1.0 - done) * update.fraction, ..update })
                && !(is_timed && done == 0.0 && (pace.is_late)(1.0));
        goes_on
    };
    let emulation = sequence.timeline().emulate(threads, &mut watch);
    if !goes_on && emulation.is_err() {
        warnings.push("The emulation was stopped before its end, so nothing was measured.".into());
        return Ok((Counts::from_iter([]), json!({"atoms": atoms})));
    }
    let emulation = emulation?;
    let before: Counts = emulation
        .sample(shots, settings.seed)?
        .iter()
        .map(|(excited, count)| (instance.restore(excited), count))
        .collect();
    let after = before.descended(qubo, 10 * qubo.len());

    let (costs, resting) =
        (Spectrum::of_matrix(q), qubo.energy(&instance.restore(&vec![false; atoms])));
    let least = qubo.energy(&instance.restore(&bits_of(
        costs.0.iter().position(|&cost| cost <= costs.ground()).unwrap_or(0),
        atoms,
    )));
    let stage = |counts: &Counts| {
        let (ranked, slack) = (counts.ranked(qubo), 1e-9 * (least - resting).abs());
        let hits: u64 =
            ranked.iter().filter(|entry| entry.1 <= least + slack).map(|entry| entry.2).sum();
        json!({"best": ranked[0].1, "mean": counts.cvar(qubo, 1.0), "optimum_share": hits as f64 / shots as f64, "outcomes": listed(counts, qubo)})
    };
    let facts = json!({
        "atoms": atoms, "device": device.name(), "labels": Vec::from_iter(instance.labels().iter().map(ToString::to_string)),
        "register": Register::new(sequence.register().atoms.clone()), "drive": sequence.drive(), "mismatch": sequence.register().mismatch(q, device.c6()).shape,
        "minimum": least, "optimum_probability": costs.ground_probability(emulation.probabilities()),
        "before_descent": stage(&before), "after_descent": stage(&after), "excitation": emulation.excitation(),
    });
    Ok((after, facts))
}

/// Runs the solver `qaoa` or `atoms`. When `watch` or the time limit ends training, the best so far is sampled.
pub(crate) fn sample(
    reading: Reading,
    settings: &Settings,
    threads: usize,
    clock: &dyn Fn() -> f64,
    watch: Watch,
) -> Result<(Report, SampleSet), Refusal> {
    let mut report_builder =
        ReportBuilder::new(reading, &settings.solver.to_string(), settings.seed);
    report_builder.start = settings.request(&report_builder.model)?.start;
    if settings.all || settings.sweeps.is_some() {
        return Err(Diagnostic::new(format!(
            "{} takes reads as its shots, has no sweeps, and does not list all optima",
            settings.solver
        ))
        .into());
    }
    Limit::SHOTS.check(settings.reads.unwrap_or(1))?;
    let compiled = compile(&report_builder.model, &settings.compile)?;
    report_builder.warnings.extend_from_slice(compiled.warnings());
    let is_late = &|share: f64| settings.time.is_some_and(|time| clock() > share * time);
    let mut pace = Pace {
        watch,
        is_late,
        replay: settings.steps.first().map(|steps| steps.count),
        curve: Vec::new(),
        was_cut: false,
    };
    let (counts, mut facts) = match settings.solver {
        Solver::Qaoa => run_qaoa(compiled.qubo(), settings, threads, &mut pace)?,
        _ => {
            run_atoms(compiled.qubo(), settings, threads, &mut pace, &mut report_builder.warnings)?
        }
    };
    let (model, mut samples) =
        (&*report_builder.model, SampleSet::new(report_builder.model.sense()));
    samples.extend(counts.iter().map(|(bits, count)| Sample {
        count,
        ..Sample::new(model, &compiled.decode(model, bits))
    }));
    let (mut report, samples) = report_builder.report_on(samples, clock());
    facts["training"] = pace.curve.iter().step_by(pace.curve.len() / 1000 + 1).copied().collect();
    report.details.insert(settings.solver.to_string(), facts);
    report
        .steps
        .extend(pace.was_cut.then(|| Steps { count: pace.curve.len() as u64, ..Steps::default() }));
    Ok((report, samples))
}
