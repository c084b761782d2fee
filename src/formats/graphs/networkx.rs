//! networkx's node-link JSON. With any `bias` attribute, the graph is a QUBO.

use indexmap::IndexSet;
use serde::Deserialize;

use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::problems::{Edge, Graph};
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
pub struct NodeLink {
    #[serde(default)]
    directed: bool,
    nodes: Vec<Node>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

#[derive(Deserialize)]
struct Node {
    id: Label,
    #[serde(default = "one")]
    weight: f64,
    bias: Option<f64>,
}

#[derive(Deserialize)]
struct Link {
    source: Label,
    target: Label,
    #[serde(default = "one")]
    weight: f64,
    bias: Option<f64>,
}

fn one() -> f64 {
    1.0
}

pub fn recognise(text: Source) -> bool {
    text.is_json_with(&["nodes", "multigraph"])
}

pub fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    interpret(text::json(text.text)?, options)
}

pub fn interpret(
    NodeLink { directed, nodes, links }: NodeLink,
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    Limit::VARIABLES.check(nodes.len()).and(Limit::TERMS.check(links.len()))?;
    let has_bias = nodes.iter().any(|node| node.bias.is_some())
        || links.iter().any(|link| link.bias.is_some());
    let is_qubo = has_bias
        && options
            .problem
            .as_deref()
            .map(super::canonical)
            .transpose()?
            .is_none_or(|name| name == "qubo");
    let mut labels = IndexSet::new();
    if let Some(node) = nodes.iter().find(|node| !labels.insert(node.id.clone())) {
        return Err(Diagnostic::new(format!("the node {} is listed twice", node.id.quoted())));
    }
    let end = |id: &Label| {
        labels.get_index_of(id).ok_or_else(|| {
            Diagnostic::new(format!("a link names the node {}, which is not listed", id.quoted()))
        })
    };
    let value = |weight, bias: Option<f64>| if is_qubo { bias.unwrap_or(0.0) } else { weight };
    let edge = |link: &Link| {
        Ok(Edge {
            u: end(&link.source)?,
            v: end(&link.target)?,
            weight: value(link.weight, link.bias),
        })
    };
    let edges = links.iter().map(edge).collect::<Result<_, Diagnostic>>()?;
    let weights = nodes.iter().map(|node| value(node.weight, node.bias)).collect();
    let graph = Graph { labels: labels.into_iter().collect(), weights, edges };
    if is_qubo {
        let vartype = options.vartype.unwrap_or_default();
        let parsed = Reading::of_bqm("networkx QUBO", &graph.to_bqm(vartype)?)?;
        return Ok(parsed.offering("as", &super::PROBLEMS, "qubo").offering_vartype(vartype));
    }
    Ok(super::interpret(graph, options, true)?
        .warn_if(directed, "The graph is directed; each arc was read as an edge of its own."))
}
