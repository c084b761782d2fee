//! The files that hold a problem, under QCi's own names, and their upload.
//!
//! A file is created with its metadata, and then filled part by part. Both requests have a
//! `file_config` whose one key is the kind of file, as in `{"qubo": {"num_variables": 3}}`.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::api;
use crate::providers::Session;
use crate::providers::address::escaped;
use crate::providers::error::Result;
use crate::providers::json::Empty;

/// The most entries in one part, over all of its lists.
const PART_ENTRIES: usize = 10_000;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct File {
    pub metadata: Metadata,
    pub contents: Contents,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Metadata {
    Qubo { num_variables: usize },
    Objective { num_variables: usize },
    Constraints { num_constraints: usize, num_variables: usize },
    Graph { directed: bool, multigraph: bool, graph: Empty, num_nodes: usize, num_edges: usize },
    Polynomial { num_variables: usize, min_degree: usize, max_degree: usize },
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Contents {
    Qubo { data: Vec<MatrixEntry> },
    Objective { data: Vec<MatrixEntry> },
    Constraints { data: Vec<MatrixEntry> },
    Graph { links: Vec<Link>, nodes: Vec<Node> },
    Polynomial { data: Vec<Monomial> },
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct MatrixEntry {
    pub i: usize,
    pub j: usize,
    pub val: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Link {
    pub source: u32,
    pub target: u32,
    pub weight: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Node {
    pub id: usize,
}

/// In a cubic polynomial, `2·x₀·x₃` is `{"idx": [0, 1, 4], "val": 2}`: the variables count from 1,
/// and zeros in front pad the list to the polynomial's degree.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Monomial {
    pub idx: Vec<usize>,
    pub val: f64,
}

#[derive(Serialize)]
struct NewFile<'a> {
    file_name: String,
    file_config: &'a Metadata,
}

#[derive(Serialize)]
struct FilePart {
    file_config: Contents,
}

#[derive(Serialize, Deserialize)]
struct CreatedFile {
    file_id: String,
}

impl File {
    pub fn kind(&self) -> &'static str {
        match self.metadata {
            Metadata::Qubo { .. } => "qubo",
            Metadata::Objective { .. } => "objective",
            Metadata::Constraints { .. } => "constraints",
            Metadata::Graph { .. } => "graph",
            Metadata::Polynomial { .. } => "polynomial",
        }
    }

    /// Uploads the file, and returns its id.
    pub async fn upload(&self, session: &Session<'_>) -> Result<String> {
        let kind = self.kind();
        let create = api::request(session, "POST", "files")
            .with_json(&NewFile { file_name: format!("{kind}.json"), file_config: &self.metadata })
            .with_dry_run_reply(&CreatedFile { file_id: kind.to_uppercase() });
        let CreatedFile { file_id } = api::call(session, create).await?;
        for (part, number) in self.contents.parts().into_iter().zip(1..) {
            let path = format!("files/{}/contents/{number}", escaped(&file_id));
            let request = api::request(session, "PATCH", &path)
                .with_json(&FilePart { file_config: part })
                .with_dry_run_reply(&Empty {});
            api::call::<IgnoredAny>(session, request).await?;
        }
        Ok(file_id)
    }
}

impl Contents {
    /// The parts to upload. There is at least one.
    fn parts(&self) -> Vec<Self> {
        match self {
            Self::Qubo { data } => split(data, |data| Self::Qubo { data }),
            Self::Objective { data } => split(data, |data| Self::Objective { data }),
            Self::Constraints { data } => split(data, |data| Self::Constraints { data }),
            Self::Polynomial { data } => split(data, |data| Self::Polynomial { data }),
            Self::Graph { links, nodes } => {
                let size = PART_ENTRIES / 2;
                let count = links.len().max(nodes.len()).div_ceil(size).max(1);
                let part = |index| Self::Graph {
                    links: chunk(links, size, index),
                    nodes: chunk(nodes, size, index),
                };
                (0..count).map(part).collect()
            }
        }
    }
}

fn split<T: Clone>(entries: &[T], to_part: impl Fn(Vec<T>) -> Contents) -> Vec<Contents> {
    let count = entries.len().div_ceil(PART_ENTRIES).max(1);
    (0..count).map(|index| to_part(chunk(entries, PART_ENTRIES, index))).collect()
}

/// One of a list's chunks of a size. Beyond the end of the list it is empty.
fn chunk<T: Clone>(entries: &[T], size: usize, index: usize) -> Vec<T> {
    entries.chunks(size).nth(index).unwrap_or_default().to_vec()
}
