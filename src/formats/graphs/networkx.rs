//! networkx's node-link JSON, which d3 reads too.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::formats::content::attributes::{Attribute, AttributedGraph, Link, Node};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::Label;
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
pub struct NodeLink {
    #[serde(default)]
    directed: bool,
    #[serde(default)]
    graph: Value,
    offset: Option<f64>,
    nodes: Vec<JsonNode>,
    #[serde(alias = "edges")]
    links: Option<Vec<JsonLink>>,
    /// What `adjacency_data` writes in place of links: the neighbours of each node.
    adjacency: Option<Vec<Vec<JsonNode>>>,
}

#[derive(Deserialize)]
struct JsonNode {
    id: Label,
    #[serde(flatten)]
    attributes: Map<String, Value>,
}

#[derive(Deserialize)]
struct JsonLink {
    source: Label,
    target: Label,
    #[serde(flatten)]
    attributes: Map<String, Value>,
}

pub fn is_node_link(source: Source) -> bool {
    let has = |word| source.is_json_with(&[word]);
    has("nodes") && has("id") && (has("source") || has("multigraph"))
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    text::json::<NodeLink>(source.text)?.reading(options)
}

fn attributes(fields: &Map<String, Value>) -> Vec<Attribute> {
    let attribute = |(name, value): (&String, &Value)| {
        Attribute::new(name, value.as_f64().or_else(|| value.as_str()?.parse().ok()))
    };
    fields.iter().map(attribute).collect()
}

/// An undirected edge is in the lists of both its ends, and counts once if the two agree.
fn adjacent_links(nodes: &[JsonNode], lists: &[Vec<JsonNode>], is_directed: bool) -> Vec<Link> {
    let mut links = Vec::new();
    let mut taken = FxHashSet::default();
    for (node, neighbours) in nodes.iter().zip(lists) {
        for JsonNode { id, attributes: fields } in neighbours {
            if is_directed || !taken.contains(&(id, &node.id, fields)) {
                taken.insert((&node.id, id, fields));
                links.push(Link {
                    source: node.id.clone(),
                    target: id.clone(),
                    attributes: attributes(fields),
                });
            }
        }
    }
    links
}

impl NodeLink {
    pub fn reading(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let mut of_graph = self.graph.as_object().map(attributes).unwrap_or_default();
        if self.offset.is_some() {
            of_graph.push(Attribute::new("offset", self.offset));
        }
        let node = |node: JsonNode| Node {
            id: node.id,
            name: None,
            attributes: attributes(&node.attributes),
        };
        let link = |link: JsonLink| Link {
            source: link.source,
            target: link.target,
            attributes: attributes(&link.attributes),
        };
        let links = match (self.links, &self.adjacency) {
            (Some(links), _) => links.into_iter().map(link).collect(),
            (None, Some(lists)) if lists.len() == self.nodes.len() => {
                adjacent_links(&self.nodes, lists, self.directed)
            }
            (None, _) => {
                return Err(Diagnostic::new(
                    "the graph needs `links`, or an `adjacency` list for each node",
                ));
            }
        };
        let graph = AttributedGraph {
            is_directed: self.directed,
            attributes: of_graph,
            nodes: self.nodes.into_iter().map(node).collect(),
            links,
        };
        graph.reading("networkx", options)
    }
}
