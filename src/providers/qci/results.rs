//! Downloads a job's result file, and reads its rows.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::api;
use crate::model::tolerance::providers::DIRAC_SUM;
use crate::providers::address::escaped;
use crate::providers::error::{Result, malformed};
use crate::providers::json::{self, or_default};
use crate::providers::record::Row;
use crate::providers::{JobRecord, Session};

/// What a job's record keeps.
#[derive(Serialize, Deserialize)]
pub(super) struct Readout {
    pub is_partition: bool,
    /// The sum of a continuous job's variables, as it was sent.
    pub sum: Option<f64>,
}

#[derive(Deserialize)]
struct FileMetadata {
    num_parts: u16,
}

#[derive(Deserialize)]
struct FilePart {
    /// Its one key is the name of the type of problem, followed by `_results`.
    file_config: IndexMap<String, Option<Results>>,
}

/// The lists of a result, each with an entry for each distinct sample.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Results {
    #[serde(deserialize_with = "or_default")]
    solutions: Vec<Vec<f64>>,
    /// The vertices on each side of a graph.
    #[serde(deserialize_with = "or_default")]
    partitions: Vec<Vec<Vec<usize>>>,
    #[serde(deserialize_with = "or_default")]
    counts: Vec<f64>,
}

pub(super) async fn download_rows(
    session: &Session<'_>,
    record: &JobRecord,
    file_id: &str,
) -> Result<Vec<Row>> {
    let results = download(session, file_id).await?;
    if results.solutions.is_empty() {
        return Ok(Vec::new());
    }
    let readout: Readout = json::from_value(&record.readout)?;
    let mut samples = if readout.is_partition {
        let vertices = record.decoder.columns;
        results.partitions.iter().map(|sides| on_first_side(sides, vertices)).collect()
    } else {
        results.solutions
    };
    if let Some(sum) = readout.sum {
        for sample in &mut samples {
            rescale(sample, sum);
        }
    }
    if samples.len() != results.counts.len() {
        return Err(malformed("the result's lists differ in length"));
    }
    let rows = samples.into_iter().zip(results.counts);
    Ok(rows.map(|(values, count)| Row { values, count: count as u64 }).collect())
}

/// Joins the lists of all parts of a file.
async fn download(session: &Session<'_>, file_id: &str) -> Result<Results> {
    let path = format!("files/{}", escaped(file_id));
    let FileMetadata { num_parts } = api::get(session, &path).await?;
    let mut joined = Results::default();
    for number in 1..=num_parts {
        let part: FilePart = api::get(session, &format!("{path}/contents/{number}")).await?;
        for results in part.file_config.into_values().flatten() {
            joined.solutions.extend(results.solutions);
            joined.partitions.extend(results.partitions);
            joined.counts.extend(results.counts);
        }
    }
    Ok(joined)
}

/// A bit for each vertex, which is 1 on the first side.
fn on_first_side(sides: &[Vec<usize>], vertices: usize) -> Vec<f64> {
    let first_side = sides.first().map_or(&[][..], Vec::as_slice);
    (0..vertices).map(|vertex| f64::from(first_side.contains(&vertex))).collect()
}

/// Makes a sample that nearly has the wanted sum have it exactly.
fn rescale(sample: &mut [f64], wanted: f64) {
    let sum: f64 = sample.iter().sum();
    if (sum / wanted - 1.0).abs() < DIRAC_SUM {
        for value in sample {
            *value *= wanted / sum;
        }
    }
}
