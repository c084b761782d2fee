//! A chip's parameters and properties, and the checks of one against the other.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::timing::anneal_time;
use crate::providers::{ProviderError, Result, Submission, refused};

type Range = Option<[f64; 2]>;
type Schedule = Option<Vec<[f64; 2]>>;

/// The properties that a problem is checked against. Those for timing are read where they are used.
#[derive(Deserialize)]
pub(super) struct Properties {
    pub qubits: Vec<u32>,
    pub couplers: Vec<[u32; 2]>,
    pub num_qubits: usize,
    #[serde(default)]
    pub topology: Value,
    #[serde(default)]
    pub supported_problem_types: Vec<String>,
    #[serde(default)]
    pub parameters: Map<String, Value>,
    pub h_range: Range,
    pub j_range: Range,
    pub extended_j_range: Range,
    pub per_qubit_coupling_range: Range,
    pub per_group_coupling_range: Range,
    pub num_reads_range: Range,
    annealing_time_range: Range,
    fast_anneal_time_range: Range,
    programming_thermalization_range: Range,
    readout_thermalization_range: Range,
    pub problem_run_duration_range: Range,
    h_gain_schedule_range: Range,
    max_anneal_schedule_points: Option<usize>,
    max_h_gain_schedule_points: Option<usize>,
    pub anneal_offset_ranges: Option<Vec<[f64; 2]>>,
    pub quota_conversion_rate: Option<f64>,
}

/// A value for every qubit of the chip, or for the chains of some bits by name.
#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a list with a number for each qubit, or an object of numbers by variable"
)]
pub(super) enum PerQubit {
    All(Vec<f64>),
    ByBit(indexmap::IndexMap<String, f64>),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum AnswerMode {
    Histogram,
    Raw,
}

/// Those that are not serialised are worked out here, and sent in another form or not at all.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Parameters {
    pub num_reads: Option<u64>,
    annealing_time: Option<f64>,
    anneal_schedule: Schedule,
    h_gain_schedule: Schedule,
    reinitialize_state: Option<bool>,
    answer_mode: Option<AnswerMode>,
    pub auto_scale: Option<bool>,
    pub fast_anneal: Option<bool>,
    programming_thermalization: Option<f64>,
    readout_thermalization: Option<f64>,
    reduce_intersample_correlation: Option<bool>,
    flux_drift_compensation: Option<bool>,
    #[serde(skip_serializing)]
    pub flux_biases: Option<PerQubit>,
    #[serde(skip_serializing)]
    pub anneal_offsets: Option<PerQubit>,
    #[serde(skip_serializing)]
    pub chain_strength: Option<f64>,
    #[serde(skip_serializing)]
    pub num_spin_reversal_transforms: Option<u64>,
    #[serde(skip_serializing)]
    pub max_answers: Option<std::num::NonZeroUsize>,
    #[serde(skip_serializing)]
    pub postprocess: Option<String>,
    #[serde(skip_serializing)]
    pub label: Option<String>,
}

/// What replaces the parameters that are not taken.
const GONE: [(&str, &str); 3] = [
    (
        "beta",
        "it belonged to sampling postprocessing, which today's solvers lack; `postprocess=optimization` descends locally",
    ),
    ("chains", "chains are found, and read by majority, here"),
    ("initial_state", "give the state in your own variables, as the start"),
];

pub(super) fn in_range(name: &str, value: f64, range: Range) -> Result<()> {
    match range.filter(|[low, high]| !(*low..=*high).contains(&value)) {
        Some([low, high]) => Err(refused(
            format!("`{name}` is {value}, outside the solver's limit of {low} to {high}"),
            "give a value in that range",
        )),
        None => Ok(()),
    }
}

fn broken(rule: &str) -> ProviderError {
    refused(rule, "see the QPU's parameters in the manual's page on providers")
}

impl Parameters {
    /// Also returns the vendor's experimental `x_` parameters, which go as they are.
    pub fn read(wish: &Submission) -> Result<(Self, Map<String, Value>)> {
        if let Some((name, advice)) = GONE.iter().find(|gone| wish.parameters.contains_key(gone.0))
        {
            return Err(refused(format!("`{name}` is not taken"), *advice));
        }
        let (experimental, known): (Map<_, _>, Map<_, _>) =
            wish.parameters.clone().into_iter().partition(|(name, _)| name.starts_with("x_"));
        Ok((Submission::typed(&known)?, experimental))
    }

    /// Those that are sent as they were given.
    pub fn sent(&self) -> Value {
        crate::providers::given_only(json!(self))
    }

    pub fn check(&self, chip: &Properties, described: &Value, has_start: bool) -> Result<()> {
        let is_fast = self.fast_anneal == Some(true);
        let times = if is_fast { chip.fast_anneal_time_range } else { chip.annealing_time_range };
        let ranged = [
            ("annealing_time", self.annealing_time, times),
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
        ranged.into_iter().try_for_each(|(name, value, range)| {
            value.map_or(Ok(()), |value| in_range(name, value, range.or(Some([0.0, f64::MAX]))))
        })?;
        let schedule = self.anneal_schedule.as_deref();
        let is_reverse = schedule.and_then(<[_]>::first).is_some_and(|first| first[1] == 1.0);
        let rules = [
            (
                schedule.is_some() && self.annealing_time.is_some(),
                "`annealing_time` and `anneal_schedule` exclude each other",
            ),
            (
                is_reverse != has_start,
                "a reverse anneal needs both a start and an `anneal_schedule` that begins at s = 1",
            ),
            (
                self.reinitialize_state.is_some() && !is_reverse,
                "`reinitialize_state` is only for a reverse anneal",
            ),
            (
                self.auto_scale == Some(true) && self.flux_biases.is_some(),
                "`auto_scale` cannot be combined with `flux_biases`",
            ),
            (
                is_fast
                    && (is_reverse
                        || self.h_gain_schedule.is_some()
                        || schedule.is_some_and(|points| points.len() > 2)),
                "`fast_anneal` takes no start, no gain schedule and at most two schedule points",
            ),
            (
                self.chain_strength.is_some_and(|strength| strength <= 0.0),
                "`chain_strength` must be above zero",
            ),
            (
                self.postprocess
                    .as_deref()
                    .is_some_and(|kind| !["", "optimization"].contains(&kind)),
                "`postprocess` can only be `optimization`, which is done locally",
            ),
        ];
        rules.iter().find(|rule| rule.0).map_or(Ok(()), |rule| Err(broken(rule.1)))?;
        if let Some(points) = schedule {
            let most = chip.max_anneal_schedule_points.map(|most| most + usize::from(is_reverse));
            let end = check_points("anneal_schedule", points, most, Some([0.0, 1.0]))?;
            in_range("anneal_schedule's last time", end[0], times)?;
            let slopes = || {
                points.windows(2).map(|pair| (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]))
            };
            if end[1] != 1.0
                || (!is_reverse && (points[0][1] != 0.0 || slopes().any(|slope| slope < 0.0)))
            {
                return Err(broken(
                    "`anneal_schedule` ends at s = 1, and a forward one starts at s = 0 and never falls",
                ));
            }
            let steepest =
                times.map(|[shortest, _]| [-(1.0 + 1e-9) / shortest, (1.0 + 1e-9) / shortest]);
            slopes().try_for_each(|slope| in_range("anneal_schedule's slope", slope, steepest))?;
        }
        if let Some(points) = &self.h_gain_schedule {
            let (end, time) = (
                check_points(
                    "h_gain_schedule",
                    points,
                    chip.max_h_gain_schedule_points,
                    chip.h_gain_schedule_range,
                )?,
                anneal_time(described, &self.sent()),
            );
            in_range("h_gain_schedule's last time", end[0], Some([time; 2]))?;
        }
        Ok(())
    }
}

/// Returns the last point.
fn check_points(
    name: &str,
    points: &[[f64; 2]],
    most: Option<usize>,
    values: Range,
) -> Result<[f64; 2]> {
    in_range(
        &format!("{name}'s number of points"),
        points.len() as f64,
        Some([2.0, most.unwrap_or(1000) as f64]),
    )?;
    if points[0][0] != 0.0 || !points.is_sorted_by(|a, b| a[0] < b[0]) {
        return Err(broken(&format!("the times of `{name}` start at 0 and rise")));
    }
    points
        .iter()
        .try_for_each(|point| in_range(&format!("{name}'s value"), point[1], values))
        .map(|()| points[points.len() - 1])
}
