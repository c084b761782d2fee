//! Recording one anneal of a model's QUBO, for the Watch tab to play.
//!
//! An annealer's answer is the best of many reads, and a single read often ends far above it. So
//! where reads are quick, several are made, and the one that ends lowest is made again on record.

use std::ops::Range;

use annealab_kernels::anneal::{StepwiseRead, Temperatures};
use annealab_kernels::ising::Ising;

use super::numbers::to_digits;
use super::size::compile_for_tab;
use crate::compile;
use crate::model::tolerance::display::NO_PENALTY;
use crate::model::{Bqm, Evaluation, Model, Sample, SampleSet, Value, Vartype};
use crate::quantum::{Update, Watch};
use crate::text::{Diagnostic, rounded, shown};
use crate::web::messages::study::{Cooling, Curve, Moment, Recording, Verdict};
use crate::web::wording::{number_text, signed};

/// The frames after the first.
const MOST_FRAMES: usize = 200;
/// A run has as many sweeps as an ordinary read, or fewer if that keeps it to about so many terms.
const USUAL_SWEEPS: u64 = 1000;
const USUAL_TERMS: u64 = 100_000_000;
const FEWEST_USUAL_SWEEPS: u64 = 20;
/// The reads to choose among: up to this many, for about so many terms in all.
const MOST_READS: u64 = 32;
const TERMS_OF_ALL_READS: u64 = 30_000_000;
/// A frame lists the bits of a QUBO of up to this many.
const MOST_LISTED_BITS: usize = 160;
/// A frame lists the values of up to this many variables, since so few may have no picture.
const MOST_LISTED_VALUES: usize = 12;
const TEMPERATURE_DIGITS: usize = 3;

/// The temperatures of a run.
struct Schedule {
    own: Temperatures,
    curve: Curve,
    hot: f64,
    cold: f64,
}

impl Schedule {
    fn new(ising: &Ising, cooling: Cooling) -> Self {
        let own = Temperatures::of(ising);
        let hot = cooling.hot.unwrap_or(own.at(0.0));
        let cold = cooling.cold.unwrap_or(own.at(1.0));
        Self { own, curve: cooling.curve, hot, cold }
    }

    fn temperature(&self, progress: f64) -> f64 {
        let geometric = |along: f64| {
            libm::exp((1.0 - along) * libm::log(self.hot) + along * libm::log(self.cold))
        };
        match self.curve {
            Curve::Linear => self.hot + progress * (self.cold - self.hot),
            Curve::Geometric => geometric(progress),
            // The annealer's own curve, stretched on a logarithmic scale to the two ends.
            Curve::Automatic => {
                let fall_by = |progress| libm::log(self.own.at(0.0) / self.own.at(progress));
                let whole_fall = fall_by(1.0);
                geometric(if whole_fall > 0.0 { fall_by(progress) / whole_fall } else { progress })
            }
        }
    }
}

fn ising_of(qubo: &Bqm) -> Ising {
    let spins = qubo.to_vartype(Vartype::Spin);
    let pairs: Vec<_> = spins.couplings().iter().map(|pair| (pair.u, pair.v, pair.bias)).collect();
    Ising::new(spins.linear(), &pairs)
}

fn usual_sweeps(ising: &Ising) -> usize {
    (USUAL_TERMS / ising.sweep_cost()).clamp(FEWEST_USUAL_SWEEPS, USUAL_SWEEPS) as usize
}

/// The part of a run that is over in the middle of a sweep. Sweeps count from 1.
fn progress_at(sweep: usize, sweeps: usize) -> f64 {
    (sweep as f64 - 0.5) / sweeps as f64
}

/// The seed, among these, of the read that ends lowest.
fn best_seed(ising: &Ising, schedule: &Schedule, sweeps: usize, seeds: Range<u64>) -> u64 {
    let first = seeds.start;
    if seeds.end == first + 1 {
        return first;
    }
    let temperatures: Vec<f64> =
        (1..=sweeps).map(|sweep| schedule.temperature(progress_at(sweep, sweeps))).collect();
    let with_last_energy = |seed| {
        let mut read = StepwiseRead::new(ising, seed);
        for &temperature in &temperatures {
            read.sweep(temperature);
        }
        read.descend();
        let state = read.state();
        (seed, ising.energy(&ising.adopt(|spin| state[spin])))
    };
    let lowest = seeds.map(with_last_energy).min_by(|(_, a), (_, b)| a.total_cmp(b));
    lowest.map_or(first, |(seed, _)| seed)
}

/// Anneals the QUBO. The sweeps are rounded up, so that all frames are equally far apart.
/// Also returns the frames' states, as the model judged them.
pub(crate) fn record(
    model: &Model,
    options: &compile::Options,
    cooling: Cooling,
    watch: Watch,
) -> Result<(Recording, SampleSet), Diagnostic> {
    if let Some(mistake) = cooling.mistake() {
        return Err(Diagnostic::new(mistake));
    }
    let compiled = compile_for_tab(model, options)?;
    let qubo = compiled.qubo();
    let ising = ising_of(qubo);
    let schedule = Schedule::new(&ising, cooling);
    let wanted_sweeps =
        cooling.sweeps.map_or_else(|| usual_sweeps(&ising), |sweeps| sweeps as usize);
    let sweeps_per_frame = wanted_sweeps.div_ceil(MOST_FRAMES);
    let sweeps = wanted_sweeps.next_multiple_of(sweeps_per_frame);

    let mut frames = Vec::new();
    let mut samples = Vec::new();
    let mut keep_frame = |state: Vec<bool>, temperature: f64, accepted: usize| {
        let point = compiled.decode(model, &state);
        let sample = Sample::new(model, &point);
        let offered = (sweeps_per_frame * state.len()).max(1);
        let energy = qubo.energy(&state);
        frames.push(Moment {
            verdict: verdict(model, sample.evaluation, energy),
            temperature: to_digits(temperature, TEMPERATURE_DIGITS),
            energy: rounded(energy),
            acceptance: accepted as f64 / offered as f64,
            sample: None,
            bits: listed(&state),
            values: few_values(model, &point),
        });
        samples.push(sample);
    };

    let reads = (TERMS_OF_ALL_READS / (sweeps as u64 * ising.sweep_cost())).clamp(1, MOST_READS);
    let first_seed = cooling.seed * MOST_READS;
    let seed = best_seed(&ising, &schedule, sweeps, first_seed..first_seed + reads);
    let mut read = StepwiseRead::new(&ising, seed);
    keep_frame(read.state(), schedule.hot, 0);
    let mut accepted = 0;
    for sweep in 1..=sweeps {
        let fraction = progress_at(sweep, sweeps);
        let temperature = schedule.temperature(fraction);
        accepted += read.sweep(temperature);
        if sweep == sweeps {
            read.descend();
        }
        if sweep.is_multiple_of(sweeps_per_frame) {
            keep_frame(read.state(), temperature, std::mem::take(&mut accepted));
            watch(Update { fraction, value: None });
        }
    }

    let mut set = SampleSet::new(model.sense());
    set.extend(samples.iter().cloned());
    for (frame, sample) in frames.iter_mut().zip(&samples) {
        frame.sample = set.samples().iter().position(|kept| kept.state == sample.state);
    }
    let hot = to_digits(schedule.hot, TEMPERATURE_DIGITS);
    let cold = to_digits(schedule.cold, TEMPERATURE_DIGITS);
    Ok((Recording { reads, hot, cold, sweeps_per_frame, frames }, set))
}

/// A state whose answer is feasible may still pay penalties, for slack or other extra bits that are wrong.
fn verdict(model: &Model, evaluation: Evaluation, energy: f64) -> Verdict {
    if !evaluation.is_feasible() {
        return Verdict { text: "Breaks a rule".to_owned(), is_sound: Some(false) };
    }
    let objective = number_text(evaluation.objective);
    let mut text = if model.has_only_hard_constraints() {
        "Feasible".to_owned()
    } else {
        format!("Feasible, objective {objective}")
    };
    let penalty = energy - model.sense().sign() * evaluation.objective;
    let is_penalised = penalty > NO_PENALTY * energy.abs().max(1.0);
    if is_penalised {
        text += &format!("; penalty {}", number_text(penalty));
    }
    Verdict { text, is_sound: (!is_penalised).then_some(true) }
}

fn listed(state: &[bool]) -> String {
    if state.len() > MOST_LISTED_BITS {
        return String::new();
    }
    state.iter().map(|&is_set| if is_set { '1' } else { '0' }).collect()
}

fn few_values(model: &Model, point: &[f64]) -> Vec<String> {
    if model.declared().nth(MOST_LISTED_VALUES).is_some() {
        return Vec::new();
    }
    let text = |(name, value): (String, Value)| match value {
        Value::Number(number) => format!("{} = {}", shown(&name), signed(number)),
        Value::Case(case) => format!("{} = {}", shown(&name), shown(&case.to_string())),
    };
    model.keys().into_iter().zip(model.values(point)).map(text).collect()
}
