//! A chip's parameters: as the user gives them, as they are sent, and the checks in between.
//!
//! An anneal takes the *anneal fraction* s from 0 to 1. A schedule gives s, or the gain on the linear
//! biases, as points `[microseconds, value]` joined by straight lines. A *reverse* anneal starts from a
//! known state at s = 1, goes part of the way back, and returns.

use std::num::NonZeroUsize;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::properties::{QpuProperties, Range};
use super::timing::TimingProperties;
use crate::model::tolerance::providers::SCHEDULE_SLOPE;
use crate::providers::error::{Result, refused};
use crate::providers::submission::read_parameters;

/// The most points of a schedule, for a chip that does not say.
const MAX_SCHEDULE_POINTS: usize = 1000;
/// D-Wave's experimental parameters start with this, and are sent unchecked.
const EXPERIMENTAL_PREFIX: &str = "x_";
/// Parameters of D-Wave's that are refused, and what to do instead.
const REPLACED: [(&str, &str); 3] = [
    (
        "beta",
        "it belonged to sampling postprocessing, which today's solvers lack; `postprocess=optimization` descends locally",
    ),
    ("chains", "chains are found, and read by majority, here"),
    ("initial_state", "give the state in your own variables, as the start"),
];

/// The parameters as the user gives them.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Parameters {
    pub num_reads: Option<u64>,

    // These are sent as they are.
    annealing_time: Option<f64>,
    anneal_schedule: Option<Vec<[f64; 2]>>,
    h_gain_schedule: Option<Vec<[f64; 2]>>,
    reinitialize_state: Option<bool>,
    answer_mode: Option<AnswerMode>,
    pub auto_scale: Option<bool>,
    pub fast_anneal: Option<bool>,
    programming_thermalization: Option<f64>,
    readout_thermalization: Option<f64>,
    reduce_intersample_correlation: Option<bool>,
    flux_drift_compensation: Option<bool>,

    // These are sent once the chains are known.
    pub flux_biases: Option<PerQubit>,
    pub anneal_offsets: Option<PerQubit>,

    // These are acted on here.
    pub chain_strength: Option<f64>,
    pub num_spin_reversal_transforms: Option<u64>,
    pub max_answers: Option<NonZeroUsize>,
    postprocess: Option<String>,
    pub label: Option<String>,

    #[serde(skip)]
    pub experimental: Map<String, Value>,
}

/// A value for every qubit of the chip, or for the chains of some bits, by the bits' names.
#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a list with a number for each qubit, or an object of numbers by variable"
)]
pub(super) enum PerQubit {
    All(Vec<f64>),
    ByBit(IndexMap<String, f64>),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::providers) enum AnswerMode {
    Histogram,
    Raw,
}

/// The parameters of one problem, as they are sent. Those that are `None` are left out.
#[derive(Default, Serialize, Deserialize)]
pub(in crate::providers) struct QpuParams {
    pub num_reads: u64,
    pub annealing_time: Option<f64>,
    pub anneal_schedule: Option<Vec<[f64; 2]>>,
    pub h_gain_schedule: Option<Vec<[f64; 2]>>,
    pub reinitialize_state: Option<bool>,
    pub answer_mode: Option<AnswerMode>,
    pub auto_scale: Option<bool>,
    pub fast_anneal: Option<bool>,
    pub programming_thermalization: Option<f64>,
    pub readout_thermalization: Option<f64>,
    pub reduce_intersample_correlation: Option<bool>,
    pub flux_drift_compensation: Option<bool>,
    pub flux_biases: Option<Vec<f64>>,
    pub anneal_offsets: Option<Vec<f64>>,
    pub initial_state: Option<Vec<i8>>,
}

impl Parameters {
    pub fn read(given: &Map<String, Value>) -> Result<Self> {
        for (name, advice) in REPLACED {
            if given.contains_key(name) {
                return Err(refused(format!("`{name}` is not taken"), advice));
            }
        }
        let (experimental, known): (Map<_, _>, Map<_, _>) =
            given.clone().into_iter().partition(|(name, _)| name.starts_with(EXPERIMENTAL_PREFIX));
        Ok(Self { experimental, ..read_parameters(&known)? })
    }

    /// The parameters to send, but for those that depend on the chains.
    pub fn to_params(&self, num_reads: u64) -> QpuParams {
        QpuParams {
            num_reads,
            annealing_time: self.annealing_time,
            anneal_schedule: self.anneal_schedule.clone(),
            h_gain_schedule: self.h_gain_schedule.clone(),
            reinitialize_state: self.reinitialize_state,
            answer_mode: self.answer_mode,
            auto_scale: self.auto_scale,
            fast_anneal: self.fast_anneal,
            programming_thermalization: self.programming_thermalization,
            readout_thermalization: self.readout_thermalization,
            reduce_intersample_correlation: self.reduce_intersample_correlation,
            flux_drift_compensation: self.flux_drift_compensation,
            ..QpuParams::default()
        }
    }

    /// Whether the samples are to be improved by a local descent.
    pub fn descends(&self) -> bool {
        self.postprocess.as_deref() == Some("optimization")
    }

    /// Checks everything that does not depend on the embedding.
    pub fn check(
        &self,
        chip: &QpuProperties,
        timing: &TimingProperties,
        has_start: bool,
    ) -> Result<()> {
        self.check_times(chip)?;
        self.check_combinations(has_start)?;
        if let Some(schedule) = &self.anneal_schedule {
            self.check_anneal_schedule(schedule, chip)?;
        }
        if let Some(schedule) = &self.h_gain_schedule {
            let name = "h_gain_schedule";
            let [end_time, _] = check_points(
                name,
                schedule,
                chip.max_h_gain_schedule_points,
                chip.h_gain_schedule_range,
            )?;
            let anneal_time = timing.anneal_time(&self.to_params(1));
            Range::exactly(anneal_time).check("h_gain_schedule's last time", end_time)?;
        }
        Ok(())
    }

    fn is_fast(&self) -> bool {
        self.fast_anneal == Some(true)
    }

    fn is_reverse(&self) -> bool {
        let first = self.anneal_schedule.as_ref().and_then(|schedule| schedule.first());
        first.is_some_and(|&[_, fraction]| fraction == 1.0)
    }

    fn anneal_time_range(&self, chip: &QpuProperties) -> Option<Range> {
        if self.is_fast() { chip.fast_anneal_time_range } else { chip.annealing_time_range }
    }

    fn check_times(&self, chip: &QpuProperties) -> Result<()> {
        let times = [
            ("annealing_time", self.annealing_time, self.anneal_time_range(chip)),
            (
                "programming_thermalization",
                self.programming_thermalization,
                chip.programming_thermalization_range,
            ),
            (
                "readout_thermalization",
                self.readout_thermalization,
                chip.readout_thermalization_range,
            ),
        ];
        for (name, time, range) in times {
            if let Some(time) = time {
                range.unwrap_or(Range::NOT_NEGATIVE).check(name, time)?;
            }
        }
        Ok(())
    }

    fn check_combinations(&self, has_start: bool) -> Result<()> {
        let is_reverse = self.is_reverse();
        if self.anneal_schedule.is_some() && self.annealing_time.is_some() {
            return broken("`annealing_time` and `anneal_schedule` exclude each other");
        }
        if is_reverse != has_start {
            return broken(
                "a reverse anneal needs both a start and an `anneal_schedule` that begins at s = 1",
            );
        }
        if self.reinitialize_state.is_some() && !is_reverse {
            return broken("`reinitialize_state` is only for a reverse anneal");
        }
        if self.auto_scale == Some(true) && self.flux_biases.is_some() {
            return broken("`auto_scale` cannot be combined with `flux_biases`");
        }
        let has_corners = self.anneal_schedule.as_ref().is_some_and(|points| points.len() > 2);
        if self.is_fast() && (is_reverse || self.h_gain_schedule.is_some() || has_corners) {
            return broken(
                "`fast_anneal` takes no start, no gain schedule and at most two schedule points",
            );
        }
        if self.chain_strength.is_some_and(|strength| strength <= 0.0) {
            return broken("`chain_strength` must be above zero");
        }
        if !matches!(self.postprocess.as_deref(), None | Some("" | "optimization")) {
            return broken("`postprocess` can only be `optimization`, which is done locally");
        }
        Ok(())
    }

    fn check_anneal_schedule(&self, schedule: &[[f64; 2]], chip: &QpuProperties) -> Result<()> {
        let is_reverse = self.is_reverse();
        // A reverse anneal may have one point more.
        let max_points =
            chip.max_anneal_schedule_points.map(|points| points.saturating_add(is_reverse.into()));
        let [end_time, end_fraction] =
            check_points("anneal_schedule", schedule, max_points, Some(Range::new(0.0, 1.0)))?;
        let times = self.anneal_time_range(chip);
        if let Some(times) = times {
            times.check("anneal_schedule's last time", end_time)?;
        }

        let [_, start_fraction] = schedule[0];
        let slopes: Vec<f64> = schedule.windows(2).map(|ends| slope(ends[0], ends[1])).collect();
        let is_forward = start_fraction == 0.0 && slopes.iter().all(|&slope| slope >= 0.0);
        if end_fraction != 1.0 || !(is_reverse || is_forward) {
            return broken(
                "`anneal_schedule` ends at s = 1, and a forward one starts at s = 0 and never falls",
            );
        }
        // No part may be steeper than the shortest whole anneal.
        if let Some(times) = times {
            let steepest = (1.0 + SCHEDULE_SLOPE) / times.low;
            for slope in slopes {
                Range::new(-steepest, steepest).check("anneal_schedule's slope", slope)?;
            }
        }
        Ok(())
    }
}

fn slope([start_time, start_value]: [f64; 2], [end_time, end_value]: [f64; 2]) -> f64 {
    (end_value - start_value) / (end_time - start_time)
}

/// Checks what both kinds of schedule must obey, and returns the last point.
fn check_points(
    name: &str,
    points: &[[f64; 2]],
    max_points: Option<usize>,
    values: Option<Range>,
) -> Result<[f64; 2]> {
    let counts = Range::new(2.0, max_points.unwrap_or(MAX_SCHEDULE_POINTS) as f64);
    counts.check(&format!("{name}'s number of points"), points.len() as f64)?;
    let [start_time, _] = points[0];
    if start_time != 0.0 || !points.is_sorted_by(|[earlier, _], [later, _]| earlier < later) {
        return broken(&format!("the times of `{name}` start at 0 and rise"));
    }
    if let Some(values) = values {
        for &[_, value] in points {
            values.check(&format!("{name}'s value"), value)?;
        }
    }
    Ok(points[points.len() - 1])
}

fn broken<T>(rule: &str) -> Result<T> {
    Err(refused(rule, "see the QPU's parameters in the manual's page on providers"))
}
