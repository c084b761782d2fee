//! GML: nested lists of `key value`, such as `graph [ node [ id 0 ] edge [ source 0 target 1 ] ]`.

use crate::formats::content::attributes::{Attribute, AttributedGraph, Link, Node};
use crate::formats::source::{Source, label};
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::text::Diagnostic;

/// The words before `graph [` in which it is looked for: igraph and yEd name themselves first.
const MOST_OPENING_WORDS: usize = 8;

/// Splits the text into brackets, words and quoted texts, and passes over comments.
struct Words<'a> {
    rest: &'a str,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let (_comment, below) = self.rest.split_once('\n')?;
            self.rest = below.trim_start();
        }
        let length = match self.rest.chars().next()? {
            '[' | ']' => Some(1),
            '"' => self.rest[1..].find('"').map(|inside| inside + 2),
            _ => self.rest.find(|c: char| c.is_whitespace() || c == '[' || c == ']'),
        };
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        Some(word)
    }
}

enum Value<'a> {
    Word(&'a str),
    List(Vec<Field<'a>>),
}

struct Field<'a> {
    key: &'a str,
    value: Value<'a>,
}

pub fn is_gml(source: Source) -> bool {
    let start: Vec<&str> = Words { rest: source.text }.take(MOST_OPENING_WORDS).collect();
    let opens_graph = |pair: &[&str]| pair[0].eq_ignore_ascii_case("graph") && pair[1] == "[";
    start.chunks_exact(2).any(opens_graph)
        && (source.text.contains("node") || source.text.contains("NODE"))
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let fields = read_list(source, &mut Words { rest: source.text }, 0)?;
    let graphs: Vec<&[Field]> = lists(&fields, "graph").map(|(_, graph)| graph).collect();
    Reading::one_of(graphs.len(), options, |chosen| {
        graph(source, graphs[chosen])?.reading("GML", options)
    })
}

/// The fields up to the `]` of a list, or at depth 0 up to the end.
fn read_list<'a>(
    source: Source,
    words: &mut Words<'a>,
    depth: usize,
) -> Result<Vec<Field<'a>>, Diagnostic> {
    Limit::NESTING.check(depth)?;
    let mut fields = Vec::new();
    loop {
        let key = match words.next() {
            None if depth == 0 => return Ok(fields),
            None => return Err(source.cut_short("`]`")),
            Some("]") if depth > 0 => return Ok(fields),
            Some(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Some(other) => return Err(source.expected(other, "a key")),
        };
        let value = match words.next() {
            None => return Err(source.cut_short("a value")),
            Some("[") => Value::List(read_list(source, words, depth + 1)?),
            Some(word @ "]") => return Err(source.expected(word, "a value")),
            Some(word) => Value::Word(word.trim_matches('"')),
        };
        fields.push(Field { key, value });
        Limit::TERMS.check(fields.len())?;
    }
}

/// The lists under a key, each with that key as the file has it.
fn lists<'f, 'a>(
    fields: &'f [Field<'a>],
    key: &'f str,
) -> impl Iterator<Item = (&'a str, &'f [Field<'a>])> {
    fields.iter().filter_map(move |field| match &field.value {
        Value::List(list) if field.key.eq_ignore_ascii_case(key) => Some((field.key, &list[..])),
        _ => None,
    })
}

fn word<'a>(fields: &[Field<'a>], key: &str) -> Option<&'a str> {
    fields.iter().find_map(|field| match field.value {
        Value::Word(word) if field.key.eq_ignore_ascii_case(key) => Some(word),
        _ => None,
    })
}

/// Every field but the ends of an edge.
fn attributes(fields: &[Field]) -> Vec<Attribute> {
    let is_end =
        |field: &Field| ["source", "target"].iter().any(|end| field.key.eq_ignore_ascii_case(end));
    let attribute = |field: &Field| match field.value {
        Value::Word(word) => Some(Attribute::new(field.key, word.parse().ok())),
        Value::List(_) => None,
    };
    fields.iter().filter(|field| !is_end(field)).filter_map(attribute).collect()
}

fn graph(source: Source, fields: &[Field]) -> Result<AttributedGraph, Diagnostic> {
    let required = |owner: &str, fields: &[Field], key: &str| -> Result<Label, Diagnostic> {
        word(fields, key)
            .map(label)
            .ok_or_else(|| source.error(owner, format!("this needs `{key}`")))
    };
    let mut graph = AttributedGraph {
        is_directed: word(fields, "directed").is_some_and(|flag| flag != "0"),
        attributes: attributes(fields),
        ..AttributedGraph::default()
    };
    for (key, node) in lists(fields, "node") {
        let name = word(node, "label").map(label);
        graph.nodes.push(Node {
            id: required(key, node, "id")?,
            name,
            attributes: attributes(node),
        });
    }
    for (key, edge) in lists(fields, "edge") {
        graph.links.push(Link {
            source: required(key, edge, "source")?,
            target: required(key, edge, "target")?,
            attributes: attributes(edge),
        });
    }
    Ok(graph)
}
