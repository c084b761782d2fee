//! Leap's hybrid solvers. A model goes up with numbers for names.

use annealab_kernels::order::sort_by;
use serde::Deserialize;
use serde_json::{Value, json};

use super::coding::decode_bq;
use super::timing::interpolate;
use crate::formats::hybrid_files as files;
use crate::model::{Bqm, Label, Model, ModelKind};
use crate::providers::job::Draft;
use crate::providers::recovery::Recovery;
use crate::providers::{
    Answer, JobRecord, Payload, Result, Submission, Target, items, malformed, refused, shaped,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    time_limit: Option<f64>,
    label: Option<String>,
}

/// The kinds of solver for a model, the best first.
pub(super) fn kinds(model: &Model) -> &'static [&'static str] {
    match model.kind() {
        ModelKind::Bqm => &["bqm", "cqm", "dqm"],
        _ if files::is_dqm(model) => &["dqm", "cqm", "bqm"],
        _ => &["cqm", "bqm", "dqm"],
    }
}

pub(super) fn takes(target: &Target, kind: &str) -> bool {
    items(&target.facts["properties"]["supported_problem_types"]).contains(&kind.into())
}

/// The least seconds for a file, by the counts in its header.
pub(crate) fn least_time(kind: &str, properties: &Value, header: &Value) -> f64 {
    let (count, factor) = (
        |name: &str| header[name].as_f64().unwrap_or(0.0),
        |name: &str| properties[name].as_f64().unwrap_or(0.0),
    );
    let curve = |x: f64| {
        shaped::<Vec<[f64; 2]>>(&properties["minimum_time_limit"])
            .ok()
            .and_then(|points| interpolate(&points, x))
            .unwrap_or(3.0)
    };
    match kind {
        "bqm" => curve(count("num_variables")),
        "dqm" => curve(
            count("num_variable_interactions") * count("num_cases")
                / count("num_variables").max(1.0),
        )
        .max(5.0),
        _ => {
            let by_variable = factor("num_variables_multiplier")
                + factor("num_constraints_multiplier") * count("num_constraints");
            (by_variable * count("num_variables")
                + factor("num_biases_multiplier") * count("num_biases"))
            .max(properties["minimum_time_limit_s"].as_f64().unwrap_or(5.0))
        }
    }
}

/// The file, the way back, and for a DQM the number of each variable's cases.
fn file(
    wish: &Submission,
    kind: &str,
    warnings: &mut Vec<String>,
) -> Result<(Vec<u8>, Recovery, Option<Vec<usize>>)> {
    let model = wish.model;
    if kind == "dqm" && files::is_dqm(model) {
        return Ok((
            files::dqm(model),
            Recovery::of_variables(model),
            Some(model.discretes().iter().map(|discrete| discrete.cases.len()).collect()),
        ));
    }
    if let Some(standard) = (kind == "cqm").then(|| files::standard(model)).flatten() {
        return Ok((
            files::cqm(&standard.model),
            Recovery::new(model, &standard.spellings, standard.model.variables().len()),
            None,
        ));
    }
    let compiled = wish.compiled(None)?;
    let (qubo, recovery) = (compiled.qubo(), Recovery::of_bits(model, &compiled));
    warnings.extend(
        (!model.constraints().is_empty())
            .then(|| "The constraints go as penalties of the compiled QUBO.".to_owned()),
    );
    warnings.extend_from_slice(compiled.warnings());
    let numbered = Bqm::new(
        qubo.vartype(),
        (0..qubo.len()).map(Label::from).collect(),
        qubo.linear().to_vec(),
        qubo.couplings().to_vec(),
        qubo.offset(),
    );
    let bytes = match kind {
        "bqm" => files::bqm(&numbered),
        "cqm" => files::cqm(&numbered.to_model()?),
        _ => files::dqm(&files::with_two_cases(&numbered)?),
    };
    Ok((bytes, recovery, None))
}

pub(super) fn draft(wish: &Submission, target: &Target) -> Result<Draft> {
    let (properties, given, mut warnings): (_, Parameters, _) =
        (&target.facts["properties"], Submission::typed(wish.parameters)?, Vec::new());
    let kind = kinds(wish.model).iter().find(|kind| takes(target, kind));
    let kind = *kind.ok_or_else(|| {
        refused(
            format!("{} takes no BQM, CQM or DQM", target.name),
            "choose another solver, or `hybrid`",
        )
    })?;
    warnings.extend(
        (wish.reads.is_some() || wish.start.is_some())
            .then(|| "A hybrid solver takes a time, and no reads or start.".to_owned()),
    );
    let (bytes, recovery, cases) = file(wish, kind, &mut warnings)?;
    let mut header = files::header(&bytes);
    if let Ok([bits, pairs]) = shaped::<[u64; 2]>(&header["shape"]) {
        header = json!({"num_variables": bits, "num_biases": bits + pairs});
    }
    for what in ["variables", "biases", "constraints", "cases", "quadratic_variables"] {
        if let Some((count, most)) = header[format!("num_{what}")]
            .as_f64()
            .zip(properties[format!("maximum_number_of_{what}")].as_f64())
            .filter(|(count, most)| count > most)
        {
            return Err(refused(
                format!("over the solver's limit: {count} {what} where at most {most} are allowed"),
                "make the problem smaller, or solve it locally",
            ));
        }
    }
    let (least, most) = (
        least_time(kind, properties, &header),
        3600.0 * properties["maximum_time_limit_hrs"].as_f64().unwrap_or(24.0),
    );
    let seconds = given.time_limit.or(wish.time).unwrap_or(least);
    super::parameters::in_range("time_limit", seconds, Some([least, most]))?;
    let rows = header["num_constraints"]
        .as_u64()
        .map(|rows| format!(" and {rows} constraints"))
        .unwrap_or_default();
    let summary = vec![
        format!(
            "A {} of {} variables{rows}, in {} bytes",
            kind.to_uppercase(),
            header["num_variables"],
            bytes.len()
        ),
        format!(
            "{seconds:.1} s of the solver, which is {:.2} s of quota",
            seconds / properties["quota_conversion_rate"].as_f64().unwrap_or(1.0)
        ),
    ];
    let job = json!([{"solver": target.facts["identity"], "type": kind, "params": {"time_limit": seconds}, "label": given.label}]);
    Ok(Draft {
        order: Payload::with_bytes(job, &bytes),
        summary,
        warnings,
        recovery,
        layout: json!({"cases": cases}),
        descends: false,
    })
}

pub(super) fn answer(ticket: &JobRecord, answer: &Value) -> Result<Answer> {
    let ((labels, rows), cases): (_, Option<Vec<usize>>) =
        (decode_bq(answer)?, shaped(&ticket.layout["cases"])?);
    let mut order: Vec<usize> = (0..labels.len()).collect();
    sort_by(&mut order, |&column| labels[column].as_f64().unwrap_or(0.0));
    if order.iter().enumerate().any(|(number, &column)| labels[column] != number) {
        return Err(malformed("the answer has other variables than the problem"));
    }
    let row = |(values, count): (Vec<f64>, u64)| {
        let values = order.iter().map(|&column| values[column]);
        let bits = |(value, &cases): (f64, &usize)| {
            (0..cases).map(move |case| f64::from(case as f64 == value))
        };
        (
            cases.as_ref().map_or_else(
                || values.clone().collect(),
                |cases| values.clone().zip(cases).flat_map(bits).collect(),
            ),
            count,
        )
    };
    let times = answer["data"]["info"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(name, time)| name.ends_with("_time") && time.is_number());
    let timing: Value = times.map(|(name, time)| (name.clone(), time.clone())).collect();
    Ok(Answer {
        rows: rows.into_iter().map(row).collect(),
        details: shaped(&json!({"timing": timing}))?,
        warnings: Vec::new(),
    })
}
