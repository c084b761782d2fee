//! Graphs whose nodes and edges carry named attributes, as in networkx, GraphML and GML.
//!
//! An edge weighs what its attribute `weight` or `value` says, or else 1. With any attribute
//! `bias`, the graph is a QUBO, which is dimod's and IQM's convention.

use indexmap::IndexSet;

use super::{ProblemKind, graph};
use crate::formats::{ReadOptions, Reading};
use crate::model::{Bqm, Label, Limit};
use crate::problems::{Edge, Graph};
use crate::text::{Diagnostic, shown};

/// In the order of preference.
const WEIGHT_NAMES: [&str; 3] = ["weight", "value", "w"];

/// The attributes of an edge that only identify it.
const IDENTIFIERS: [&str; 4] = ["id", "key", "label", "name"];

/// Whether an attribute of this name can change the model.
pub fn can_matter(name: &str) -> bool {
    WEIGHT_NAMES.iter().chain(&["bias"]).any(|known| known.eq_ignore_ascii_case(name))
}

pub struct Attribute {
    pub name: String,
    /// `None` if the value is not a finite number.
    pub number: Option<f64>,
}

impl Attribute {
    pub fn new(name: &str, number: Option<f64>) -> Self {
        Self { name: name.to_owned(), number: number.filter(|number| number.is_finite()) }
    }
}

/// The value of an attribute, which has to be a number if it is there.
fn number(attributes: &[Attribute], name: &str) -> Result<Option<f64>, Diagnostic> {
    match attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name)) {
        Some(Attribute { number: None, .. }) => {
            Err(Diagnostic::new(format!("expected attributes with a finite `{name}`")))
        }
        found => Ok(found.and_then(|attribute| attribute.number)),
    }
}

/// Finds the weight among each edge's attributes, and remembers the numbers that it passes over.
pub struct Weights {
    is_tour: bool,
    passed_over: IndexSet<String>,
}

impl Weights {
    pub fn new(options: &ReadOptions) -> Self {
        let is_tour = ProblemKind::chosen(options) == Some(ProblemKind::Tour);
        Self { is_tour, passed_over: IndexSet::new() }
    }

    pub fn of(&mut self, attributes: &[Attribute]) -> Result<Option<f64>, Diagnostic> {
        let has_number = |name: &str| number(attributes, name).is_ok_and(|found| found.is_some());
        // A `value` may be any text, but a `weight` that is no number is a mistake.
        number(attributes, WEIGHT_NAMES[0])?;
        if let Some(name) = WEIGHT_NAMES.into_iter().find(|name| has_number(name)) {
            return number(attributes, name);
        }
        let is_data = |attribute: &&Attribute| {
            attribute.number.is_some() && !IDENTIFIERS.contains(&attribute.name.as_str())
        };
        let numeric: Vec<&Attribute> = attributes.iter().filter(is_data).collect();
        // A tour needs a distance, so an edge's only number is that.
        if let (true, [only]) = (self.is_tour, &numeric[..]) {
            return Ok(only.number);
        }
        self.passed_over.extend(numeric.iter().map(|attribute| attribute.name.clone()));
        Ok(None)
    }

    pub fn report(&self, reading: &mut Reading) {
        if let Some(name) = self.passed_over.first() {
            reading.warn(format!(
                "An edge with no attribute called `weight` weighs 1, so `{}` was left out. Rename \
                 it to use it.",
                shown(name)
            ));
        }
    }
}

/// A graph as a file lists it. Its edges may come before the nodes that they name.
#[derive(Default)]
pub struct AttributedGraph {
    pub is_directed: bool,
    /// The attributes of the graph as a whole.
    pub attributes: Vec<Attribute>,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

pub struct Node {
    /// What the links call it.
    pub id: Label,
    /// What answers call it, where that differs.
    pub name: Option<Label>,
    pub attributes: Vec<Attribute>,
}

pub struct Link {
    pub source: Label,
    pub target: Label,
    pub attributes: Vec<Attribute>,
}

impl AttributedGraph {
    /// `format` names the file's format.
    pub fn reading(self, format: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        Limit::VARIABLES.check(self.nodes.len())?;
        Limit::TERMS.check(self.links.len())?;
        let lists = self.nodes.iter().map(|node| &node.attributes);
        let mut attributes = lists.chain(self.links.iter().map(|link| &link.attributes)).flatten();
        let has_bias =
            attributes.any(|attribute| attribute.name == "bias" && attribute.number.is_some());
        if has_bias && !ProblemKind::is_other_than_qubo(options) {
            return self.qubo(format, options);
        }
        let mut weights = Weights::new(options);
        let graph = self.graph(
            |node| Ok(number(node, "weight")?.unwrap_or(1.0)),
            |link| Ok(weights.of(link)?.unwrap_or(1.0)),
        )?;
        let mut reading = graph::guessed_reading(graph, options)?;
        weights.report(&mut reading);
        if self.is_directed && ProblemKind::chosen(options) != Some(ProblemKind::Tour) {
            reading.warn("The graph is directed; each arc was read as an edge of its own.");
        }
        if number(&self.attributes, "offset")?.is_some_and(|offset| offset != 0.0) {
            reading.warn("The graph's `offset` was left out, since no `bias` makes it a QUBO.");
        }
        Ok(reading)
    }

    fn qubo(&self, format: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let bias = |attributes: &[Attribute]| Ok(number(attributes, "bias")?.unwrap_or(0.0));
        let vartype = options.vartype.unwrap_or_default();
        let bqm: Bqm = self.graph(bias, bias)?.to_bqm(vartype)?;
        let mut reading = Reading::of_bqm(&format!("{format} QUBO"), &bqm)?;
        reading.add_offset(number(&self.attributes, "offset")?.unwrap_or(0.0))?;
        ProblemKind::Qubo.offer_among_graph_problems(&mut reading);
        reading.offer_vartype(vartype);
        Ok(reading)
    }

    fn graph(
        &self,
        node_weight: impl Fn(&[Attribute]) -> Result<f64, Diagnostic>,
        mut link_weight: impl FnMut(&[Attribute]) -> Result<f64, Diagnostic>,
    ) -> Result<Graph, Diagnostic> {
        let mut ids = IndexSet::new();
        let mut graph = Graph::default();
        for node in &self.nodes {
            if !ids.insert(&node.id) {
                let message = format!("the node {} is listed twice", node.id.quoted());
                return Err(Diagnostic::new(message));
            }
            graph.weights.push(node_weight(&node.attributes)?);
        }
        // Names serve only if every node has one of its own.
        let names: IndexSet<&Label> =
            self.nodes.iter().filter_map(|node| node.name.as_ref()).collect();
        let labels = if names.len() == ids.len() { &names } else { &ids };
        graph.labels = labels.iter().map(|&label| label.clone()).collect();

        let position = |id: &Label| {
            ids.get_index_of(id).ok_or_else(|| {
                Diagnostic::new(format!(
                    "a link names the node {}, which is not listed",
                    id.quoted()
                ))
            })
        };
        for Link { source, target, attributes } in &self.links {
            let weight = link_weight(attributes)?;
            graph.edges.push(Edge { u: position(source)?, v: position(target)?, weight });
        }
        Ok(graph)
    }
}
