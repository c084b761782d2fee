//! GraphML, as networkx, igraph, Gephi and yEd write it.
//!
//! A `<key>` declares an attribute and may give it a default. A `<data>` in a node, an edge or the
//! graph gives its value.

use indexmap::IndexMap;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::formats::content::attributes::{self, Attribute, AttributedGraph, Link, Node};
use crate::formats::source::{Source, label};
use crate::formats::{ReadOptions, Reading};
use crate::model::Limit;
use crate::text::Diagnostic;

/// The attributes are searched for each node and edge, so their number is bounded.
const ATTRIBUTES: Limit = Limit { name: "GraphML attributes", most: 200 };

pub fn is_graphml(source: Source) -> bool {
    source.text.trim_start().starts_with('<') && source.text.contains("<graphml")
}

/// A declared attribute.
struct Key {
    name: String,
    /// The element that has it: `node`, `edge`, `graph` or `all`.
    owner: String,
    default: Option<f64>,
}

#[derive(Default)]
struct Reader {
    keys: IndexMap<String, Key>,
    graphs: Vec<AttributedGraph>,
    /// The names of the elements that are open, outermost first.
    open: Vec<String>,
    /// The key of the last `<key>` or `<data>`, and the text inside that element.
    key: String,
    text: String,
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut xml = quick_xml::Reader::from_str(source.text);
    xml.config_mut().expand_empty_elements = true;
    let mut reader = Reader::default();
    loop {
        let start = xml.buffer_position() as usize;
        let outcome = match xml.read_event() {
            Ok(Event::Start(element)) => reader.start(&element),
            Ok(Event::End(_)) => reader.end(),
            Ok(Event::Text(text)) => {
                reader.text += &text.into_inner();
                Ok(())
            }
            Ok(Event::CData(text)) => {
                reader.text += &text.into_inner();
                Ok(())
            }
            // No number has an entity such as `&amp;` in it.
            Ok(Event::GeneralRef(_)) => {
                reader.text.push('&');
                Ok(())
            }
            Ok(Event::Eof) => break,
            Ok(_) => Ok(()),
            Err(error) => Err(invalid(error)),
        };
        outcome.map_err(|error| error.at(source.text, start..start))?;
    }
    if !reader.open.is_empty() || reader.graphs.is_empty() {
        return Err(source.cut_short("`</graph>` and `</graphml>`"));
    }
    Reading::one_of(reader.graphs.len(), options, |chosen| {
        reader.graphs.swap_remove(chosen).reading("GraphML", options)
    })
}

fn invalid(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("in the XML: {error}"))
}

fn optional(element: &BytesStart, name: &str) -> Result<Option<String>, Diagnostic> {
    let Some(attribute) = element.try_get_attribute(name).map_err(invalid)? else {
        return Ok(None);
    };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(invalid)?.into_owned()))
}

fn required(element: &BytesStart, name: &str) -> Result<String, Diagnostic> {
    optional(element, name)?.ok_or_else(|| Diagnostic::new(format!("this element needs `{name}`")))
}

impl Reader {
    fn graph(&mut self) -> Result<&mut AttributedGraph, Diagnostic> {
        self.graphs.last_mut().ok_or_else(|| Diagnostic::new("this element is outside any graph"))
    }

    fn defaults(&self, owner: &str) -> Vec<Attribute> {
        let keys = self.keys.values().filter(|key| key.owner == owner || key.owner == "all");

        let keys = keys.filter(|key| key.default.is_some() && attributes::can_matter(&key.name));
        keys.map(|key| Attribute::new(&key.name, key.default)).collect()
    }

    fn start(&mut self, element: &BytesStart) -> Result<(), Diagnostic> {
        let name = element.local_name().into_inner().to_owned();
        let is_inside = |outer: &str| self.open.iter().any(|open| open == outer);
        match name.as_str() {
            // yEd describes how to draw a node with elements of its own.
            _ if is_inside("data") => {}
            "graph" if is_inside("graph") => {
                return Err(Diagnostic::new("nested graphs are not supported"));
            }
            "hyperedge" => return Err(Diagnostic::new("hyperedges are not supported")),
            "key" => self.declare(element)?,
            "graph" => {
                let is_directed =
                    optional(element, "edgedefault")?.is_some_and(|kind| kind == "directed");
                self.graphs.push(AttributedGraph { is_directed, ..AttributedGraph::default() });
            }
            "node" => {
                let id = label(&required(element, "id")?);
                let node = Node { id, name: None, attributes: self.defaults("node") };
                self.graph()?.nodes.push(node);
            }
            "edge" => {
                let source = label(&required(element, "source")?);
                let target = label(&required(element, "target")?);
                let link = Link { source, target, attributes: self.defaults("edge") };
                self.graph()?.links.push(link);
            }
            "data" => self.key = required(element, "key")?,
            _ => {}
        }
        self.text.clear();
        self.open.push(name);
        Ok(Limit::NESTING.check(self.open.len())?)
    }

    fn declare(&mut self, element: &BytesStart) -> Result<(), Diagnostic> {
        self.key = required(element, "id")?;
        let name = optional(element, "attr.name")?.unwrap_or_else(|| self.key.clone());
        let owner = optional(element, "for")?.unwrap_or_else(|| "all".to_owned());
        self.keys.insert(self.key.clone(), Key { name, owner, default: None });
        Ok(ATTRIBUTES.check(self.keys.len())?)
    }

    fn end(&mut self) -> Result<(), Diagnostic> {
        let closed = self.open.pop().unwrap_or_default();
        let owner = self.open.last().cloned().unwrap_or_default();
        let number = self.text.trim().parse().ok();
        match (closed.as_str(), self.keys.get_mut(&self.key)) {
            ("default", Some(key)) if owner == "key" => key.default = number,
            ("data", key) => {
                let attribute = Attribute::new(key.map_or(&self.key, |key| &key.name), number);
                if let Some(attributes) = self.attributes_of(&owner) {
                    attributes.retain(|default| default.name != attribute.name);
                    attributes.push(attribute);
                    ATTRIBUTES.check(attributes.len())?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn attributes_of(&mut self, owner: &str) -> Option<&mut Vec<Attribute>> {
        let graph = self.graphs.last_mut()?;
        match owner {
            "node" => graph.nodes.last_mut().map(|node| &mut node.attributes),
            "edge" => graph.links.last_mut().map(|link| &mut link.attributes),
            "graph" => Some(&mut graph.attributes),
            _ => None,
        }
    }
}
