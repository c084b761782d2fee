//! Telling a paste from a table, whose first lines may have brackets and captions too.

use super::parser::Parser;
use super::script::{caption, targets};
use super::statements::statements;
use crate::formats::source::Source;

/// The statements in which a literal is looked for; those before it may be captions and numbers.
const MOST_OPENING_STATEMENTS: usize = 8;

/// A longer statement is no row of an edge list.
const LONGEST_ROW: usize = 1000;

/// Whether the text has an import, a list, a dictionary or a call, after only captions and numbers.
pub fn is_paste(source: Source) -> bool {
    for statement in statements(source).take(MOST_OPENING_STATEMENTS) {
        let is_import = statement.starts_with("from ") && statement.contains(" import ");
        if is_import || statement.starts_with("import ") {
            return true;
        }
        let mut parser = Parser::new(source, statement);
        if statement.starts_with(['{', '[', '(']) {
            return !is_row_of_table(statement);
        }
        if targets(&mut parser).is_some() {
            if parser.rest.contains(['{', '[', '(']) {
                return true;
            }
        } else if caption(&mut parser).is_some() {
            let value = parser.rest.trim_start();
            if value.starts_with(['{', '[']) || value.starts_with("({") || is_call(value) {
                return !is_line_of_graph(source, value);
            }
        } else if !statement.chars().all(|c| c.is_alphabetic() || c == '_') {
            // A bare name was typed at a prompt, to show its value.
            return is_call(statement);
        }
    }
    false
}

/// Whether the text starts with a call that has a list or a dictionary among its arguments, which
/// a header such as `cost(km),a,b` does not.
fn is_call(text: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    text.split_once('(').is_some_and(|(name, rest)| is_name(name) && rest.contains(['{', '[']))
}

/// Whether a line starts with a bracket and still is a row: the edge `(0, 0) (0, 1) 2`, or R's
/// `[1,] 2 3`.
fn is_row_of_table(line: &str) -> bool {
    if line.len() > LONGEST_ROW {
        return false;
    }
    if let Some((number, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(",] ")) {
        return number.parse::<usize>().is_ok();
    }
    let mut parser = Parser::new(Source::new(line), line);
    let mut takes_vertex = || {
        let vertex = parser.literal().ok().filter(|vertex| vertex.text.starts_with('('));
        parser.eat(",");
        vertex.is_some_and(|vertex| vertex.label().is_some())
    };
    takes_vertex() && takes_vertex()
}

/// Whether a value after some words is part of the edge `a b {'weight': 2}`, or of the adjacency
/// list `a: [b, c]`.
fn is_line_of_graph(source: Source, value: &str) -> bool {
    let is_attributes = |line: &str| {
        let Some((ends, attributes)) = line.split_once('{') else { return false };
        let is_keyed_by_name = attributes.starts_with(['}', '\'', '"']);
        is_keyed_by_name && ends.split_whitespace().count() == 2 && !ends.contains([':', '='])
    };
    let is_neighbours =
        |line: &str| line.matches('[').count() == 1 && !line.contains(['{', '(', '.', '-']);
    let mut start = source.lines().take(3);
    if value.starts_with('{') {
        start.all(is_attributes)
    } else {
        start.filter(|line| is_neighbours(line)).count() == 3
    }
}
