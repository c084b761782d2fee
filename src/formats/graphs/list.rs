//! Edge lists: `u v`, `u v weight` or networkx's `u v {'weight': 2}`, or a table of them.

use indexmap::IndexSet;

use crate::formats::python::literal::{self, Form};
use crate::formats::source::{Source, label};
use crate::formats::{ReadOptions, Reading, coo};
use crate::model::{Label, Limit};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;
use crate::text::table::{Row, Table};

/// The columns of a table whose header names the ends of an edge.
struct Header {
    ends: [usize; 2],
    weight: Option<usize>,
    /// Whether the ends are called as a matrix's indices are.
    is_matrix: bool,
}

fn header(table: &Table) -> Option<Header> {
    let names: Vec<String> =
        table.rows().next()?.cells.iter().map(|name| name.to_lowercase()).collect();
    let column = |name: &str| names.iter().position(|known| known == name);
    let known = [
        ["i", "j"],
        ["row", "col"],
        ["row", "column"],
        ["u", "v"],
        ["source", "target"],
        ["from", "to"],
        ["src", "dst"],
        ["node1", "node2"],
    ];
    let (kind, ends) = known
        .iter()
        .enumerate()
        .find_map(|(kind, [u, v])| Some((kind, [column(u)?, column(v)?])))?;
    let named = ["weight", "value", "val", "bias", "cost"].into_iter().find_map(column);
    // Variables may be called i and j too, but their matrix is square.
    let is_square = || (0..2).any(|index| table.rows().count() + index == 1 + names.len());
    let weight = named.or((ends == [0, 1] && names.len() == 3).then_some(2));
    let has_vertices = || {
        table.rows().skip(1).all(|row| {
            let [u, v] =
                ends.map(|end| row.cells.get(end).and_then(|cell| cell.parse::<u32>().ok()));
            u.zip(v).is_some_and(|(u, v)| u != v)
        })
    };
    let is_clear = named.is_some()
        || kind > 3
        || (names.len() <= 3 && (!is_square() || (kind == 3 && has_vertices())));
    is_clear.then_some(Header { ends, weight, is_matrix: kind < 3 })
}

/// The words of a line, where a bracket or brace is one word with all that it holds.
fn words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while !line.is_empty() && words.len() < 4 {
        let mut depth = 0;
        let end = line.find(|c: char| {
            depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            depth <= 0 && c.is_whitespace()
        });
        let (word, rest) = line.split_at(end.unwrap_or(line.len()));
        words.push(word);
        line = rest.trim_start();
    }
    words
}

pub fn recognise(text: Source) -> bool {
    let lines: Vec<Vec<&str>> = text.lines().take(5).map(words).collect();
    let is_number = |word: &&str| word.parse::<f64>().is_ok();
    let is_vertex = |word: &&str| {
        word.starts_with('(')
            || !word.contains([',', ';', '|', '=', ':'])
                && (!is_number(word) || word.parse::<u64>().is_ok())
    };
    let is_edge = |words: &Vec<&str>| match &words[..] {
        [u, v] => is_vertex(u) && is_vertex(v),
        [u, v, weight] => {
            is_vertex(u) && is_vertex(v) && (is_number(weight) || weight.starts_with('{'))
        }
        _ => false,
    };
    let is_matrix = |rows: &[Vec<&str>]| {
        rows.iter().all(|row| row.len() == rows.len() && row.iter().all(is_number))
    };
    let is_labelled_matrix = lines.len() == 3
        && lines[0].len() == 2
        && (is_matrix(&lines[1..]) && !lines[0].iter().any(is_number)
            || lines[1..].iter().map(|row| row[0]).eq(lines[0].iter().copied())
                && lines[1].len() == 3);
    let is_table = |table: &Table| header(table).is_some() || is_table_of_names(table);
    let is_prose = lines.len() == 1 && lines[0].len() == 2;
    (lines.iter().take(3).all(is_edge) && !is_matrix(&lines) && !is_labelled_matrix && !is_prose)
        || is_table(&Table::new(text.text))
}

/// Whether the first rows each hold two names, and perhaps a number.
fn is_table_of_names(table: &Table) -> bool {
    let is_name =
        |cell: &str| cell.starts_with(char::is_alphabetic) && table.number(cell).is_none();
    let is_edge = |row: Row| match &row.cells[..] {
        [u, v, weight @ ..] if weight.len() < 2 => {
            is_name(u) && is_name(v) && weight.iter().all(|cell| table.number(cell).is_some())
        }
        _ => false,
    };
    table.separator.is_some() && table.rows().nth(1).is_some() && table.rows().take(3).all(is_edge)
}

pub fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let (mut list, mut note) = (List::default(), None);
    let mut add = |u: &str, v: &str, weight| list.add([u, v].map(label), weight);
    let table = Table::new(text.text);
    let header = header(&table);
    if header.is_some()
        || ((table.separator.is_some_and(|mark| mark != '\t') || is_table_of_names(&table))
            && !text.text.contains(['(', '{']))
    {
        let width = table.rows().next().map_or(2, |row| row.cells.len());
        let ([u, v], weight) = header
            .as_ref()
            .map_or(([0, 1], (width > 2).then_some(2)), |header| (header.ends, header.weight));
        let is_numbered = table.rows().next().is_some_and(|row| row.cells[0].is_empty());
        if width > 2 + usize::from(weight.is_some()) + usize::from(is_numbered) {
            note = Some(
                "Only the ends of each edge were read, and a column called `weight` if there is one.",
            );
        }
        for row in table.rows().skip(usize::from(header.is_some())) {
            let is_filled =
                |column: usize| row.cells.get(column).is_some_and(|cell| !cell.is_empty());
            if row.cells.len() > if header.is_some() { width } else { width.min(3) }
                || ![u, v].into_iter().chain(weight).all(is_filled)
            {
                return Err(table
                    .error(&row, "expected two vertices, and a weight if the first row has one"));
            }
            add(
                &row.cells[u],
                &row.cells[v],
                weight.map_or(Ok(1.0), |column| table.finite(&row, column))?,
            )?;
        }
    } else {
        let width = text.lines().next().map_or(2, |line| words(line).len());
        for line in text.lines() {
            match words(line)[..] {
                [u, v] if width == 2 => add(u, v, 1.0)?,
                [u, v, weight] if width == 3 => {
                    let found = read_weight(text, weight)?;
                    if found.is_none() && weight != "{}" {
                        note = Some("An edge with no attribute called `weight` weighs 1.");
                    }
                    add(u, v, found.unwrap_or(1.0))?
                }
                _ => {
                    return Err(text.expected(
                        line,
                        if width == 2 { "`vertex vertex`" } else { "`vertex vertex weight`" },
                    ));
                }
            }
        }
    }
    let List { labels, edges } = &list;
    if edges.is_empty() {
        return Err(text.cut_short("an edge"));
    }
    let is_apart = edges.len() > 1 && edges[1..].iter().all(|edge| edge.u.min(edge.v) > 1);
    if header.is_none() && is_apart && matches!(labels[0], Label::Text(_)) {
        note =
            Some("The first line was read as an edge. If it is a header, make it `source,target`.");
    }
    let numbers: Option<Vec<i64>> = labels
        .iter()
        .map(|label| if let Label::Int(number) = label { Some(*number) } else { None })
        .collect();
    if let (Some(true), Some(numbers), None) =
        (header.map(|header| header.is_matrix), numbers, &options.problem)
    {
        let entries =
            edges.iter().map(|edge| (numbers[edge.u], numbers[edge.v], edge.weight)).collect();
        let vartype = options.vartype.unwrap_or_default();
        return Ok(Reading::of_bqm("table of QUBO entries", &coo::numbered(vartype, entries)?)?
            .offering_vartype(vartype)
            .offering_sense(options));
    }
    Ok(list.interpret(options)?.warn_if(note.is_some(), note.unwrap_or_default()))
}

/// Edges between labels, as they are read.
#[derive(Default)]
pub struct List {
    labels: IndexSet<Label>,
    edges: Vec<Edge>,
}

impl List {
    pub fn add(&mut self, ends: [Label; 2], weight: f64) -> Result<(), Diagnostic> {
        let [u, v] = ends.map(|end| self.labels.insert_full(end).0);
        self.edges.push(Edge { u, v, weight });
        Ok(Limit::VARIABLES.check(self.labels.len()).and(Limit::TERMS.check(self.edges.len()))?)
    }

    pub fn interpret(self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let Self { labels, edges } = self;
        let graph =
            Graph { weights: vec![1.0; labels.len()], labels: labels.into_iter().collect(), edges };
        if options.problem.as_deref() == Some("qubo") {
            return super::interpret(graph, options, true);
        }
        let listed = graph.edges.len();
        let (graph, has_parallels) = super::without_repeats(graph);
        let has_repeats = graph.edges.len() < listed;
        Ok(super::interpret(graph, options, true)?
            .warn_if(
                has_repeats,
                "An edge that is listed again with the same weight was counted once.",
            )
            .warn_if(
                has_parallels,
                "Where an edge is listed with different weights, they were added.",
            ))
    }
}

fn read_weight(text: Source, word: &str) -> Result<Option<f64>, Diagnostic> {
    if !word.starts_with('{') {
        return text.number(word).map(Some);
    }
    match literal::parse(word)
        .as_ref()
        .map(|attributes| attributes.get("weight").map(|weight| &weight.form))
    {
        Ok(None) => Ok(None),
        Ok(Some(Form::Number(weight))) => Ok(Some(*weight)),
        _ => Err(text.expected(word, "attributes with a finite `weight`")),
    }
}
