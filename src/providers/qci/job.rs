//! The job that suits a model, with its settings, and the rows that come back.

use super::problems::{Posed, constraint, continuous, integer, partition, qubo};
use crate::providers::job::Draft;
use crate::providers::{
    JobRecord, Payload, Result, Submission, given_only, malformed, refused, shaped,
};
use crate::text::Diagnostic;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The ratio of coefficients that Dirac-3 tells apart.
const DYNAMIC_RANGE: f64 = 200.0;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Qubo,
    Constraint,
    Partition,
    Integer,
    Continuous,
}

/// Those that are serialised go to the device.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    num_samples: Option<u64>,
    relaxation_schedule: Option<u64>,
    mean_photon_number: Option<f64>,
    quantum_fluctuation_coefficient: Option<u64>,
    #[serde(skip_serializing)]
    job: Option<Kind>,
    #[serde(skip_serializing)]
    alpha: Option<f64>,
    #[serde(skip_serializing)]
    gamma: Option<f64>,
}

pub(super) fn draft(wish: &Submission, name: &str) -> Result<Draft> {
    let (mut given, is_first): (Parameters, _) =
        (Submission::typed(wish.parameters)?, name == "dirac-1");
    let samples = *given.num_samples.get_or_insert(wish.reads.unwrap_or(5));
    let ranges = [
        ("num_samples", Some(samples as f64), 1.0, if is_first { 1e4 } else { 100.0 }),
        ("relaxation_schedule", given.relaxation_schedule.map(|value| value as f64), 1.0, 4.0),
        ("mean_photon_number", given.mean_photon_number, 0.000_066_7, 0.006_666_6),
        (
            "quantum_fluctuation_coefficient",
            given.quantum_fluctuation_coefficient.map(|value| value as f64),
            1.0,
            100.0,
        ),
        ("alpha", given.alpha, f64::MIN_POSITIVE, f64::MAX),
    ];
    if let Some((name, _, low, high)) = ranges
        .iter()
        .find(|(_, value, low, high)| value.is_some_and(|value| value < *low || value > *high))
    {
        return Err(Diagnostic::new(if *name == "alpha" {
            "`alpha` must be above zero".into()
        } else {
            format!("`{name}` is outside the device's limit of {low} to {high}")
        })
        .into());
    }
    let misfit = || {
        refused(
            format!("{name} cannot take this model as that job"),
            "see QCi's jobs in the manual's page on providers, or leave `job` out",
        )
    };
    let Posed { problem, device: extra, files, sizes, recovery, mut warnings } =
        match (is_first, given.job) {
            (true, None) => constraint(wish, given.alpha)
                .or_else(|| partition(wish.model, given.alpha, given.gamma))
                .map_or_else(|| qubo(wish), Ok)?,
            (true, Some(Kind::Qubo)) => qubo(wish)?,
            (true, Some(Kind::Constraint)) => constraint(wish, given.alpha).ok_or_else(misfit)?,
            (true, Some(Kind::Partition)) => {
                partition(wish.model, given.alpha, given.gamma).ok_or_else(misfit)?
            }
            (false, None) => continuous(wish.model).map_or_else(|| integer(wish), Ok)?,
            (false, Some(Kind::Integer)) => integer(wish)?,
            (false, Some(Kind::Continuous)) => continuous(wish.model).ok_or_else(misfit)?,
            _ => return Err(misfit()),
        };
    let mut settings = given_only(json!(given));
    let is_unused = [("alpha", given.alpha), ("gamma", given.gamma)]
        .iter()
        .any(|(name, value)| value.is_some() && problem.1[name].is_null());
    if is_unused
        || (is_first && settings.as_object().is_some_and(|settings| settings.len() > 1))
        || wish.time.is_some()
        || wish.start.is_some()
    {
        return Err(refused(
            format!("a setting does not apply to this job on {name}"),
            "see QCi's jobs in the manual's page on providers",
        ));
    }
    extra
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(name, value)| settings[name] = value.clone());
    let (least, most) = sizes
        .iter()
        .map(|size| size.abs())
        .filter(|&size| size > 0.0)
        .fold((f64::MAX, 0.0), |(least, most), size| (size.min(least), size.max(most)));
    warnings.extend((most > DYNAMIC_RANGE * least).then(|| format!("The coefficients span a range of {:.0}, and the device resolves about {DYNAMIC_RANGE}.", most / least)));
    let device = if name == "dirac-3" {
        format!("dirac-3_{}", problem.0.trim_end_matches("_hamiltonian_optimization"))
    } else {
        name.to_owned()
    };
    let alpha =
        problem.1["alpha"].as_f64().map(|alpha| format!(", alpha {alpha}")).unwrap_or_default();
    let summary = vec![format!(
        "A job of {} on {} variables{alpha}, {samples} samples",
        problem.0.replace('_', " "),
        recovery.columns
    )];
    let layout =
        json!({"is_partition": problem.0 == "graph_partitioning", "sum": extra["sum_constraint"]});
    let job =
        json!({"problem_config": {problem.0: problem.1}, "device_config": {device: settings}});
    Ok(Draft {
        order: Payload { job, files },
        summary,
        warnings,
        recovery,
        layout,
        descends: false,
    })
}

/// From a result's lists.
pub(super) fn rows(ticket: &JobRecord, lists: &Value) -> Result<Vec<(Vec<f64>, u64)>> {
    let mut rows: Vec<Vec<f64>> =
        match (ticket.layout["is_partition"] == true, lists["solutions"].is_null()) {
            (_, true) => return Ok(Vec::new()),
            (false, _) => shaped(&lists["solutions"])?,
            (true, _) => {
                let side = |parts: Vec<Vec<usize>>| {
                    (0..ticket.recovery.columns)
                        .map(|vertex| {
                            f64::from(parts.first().is_some_and(|part| part.contains(&vertex)))
                        })
                        .collect()
                };
                shaped::<Vec<Vec<Vec<usize>>>>(&lists["partitions"])?
                    .into_iter()
                    .map(side)
                    .collect()
            }
        };
    // The device meets the sum only to a few digits.
    for (row, wanted) in rows.iter_mut().zip(ticket.layout["sum"].as_f64().into_iter().cycle()) {
        let total: f64 = row.iter().sum();
        row.iter_mut()
            .filter(|_| (total / wanted - 1.0).abs() < 0.01)
            .for_each(|value| *value *= wanted / total);
    }
    let counts: Vec<f64> = shaped(&lists["counts"])?;
    (counts.len() == rows.len())
        .then(|| rows.into_iter().zip(counts.into_iter().map(|count| count as u64)).collect())
        .ok_or_else(|| malformed("the result's lists differ in length"))
}
