//! Adjacency lists: on each line a vertex, perhaps a colon, and then its neighbours.

use rustc_hash::FxHashSet;

use crate::formats::content::ProblemKind;
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::detect::Fit;
use crate::formats::source::{Source, label};
use crate::formats::{ReadOptions, Reading};
use crate::text::Diagnostic;

/// The lines that show whether a file is ragged, before all of a large one is looked at.
const SAMPLE_LINES: usize = 200;

struct List<'a> {
    vertex: &'a str,
    neighbours: Vec<&'a str>,
    has_colon: bool,
}

impl<'a> List<'a> {
    fn of(line: &'a str) -> Self {
        let is_gap = |c: char| c.is_whitespace() || ",;[]".contains(c);
        let words = |text: &'a str| text.split(is_gap).filter(|word| !word.is_empty());
        if let Some((vertex, rest)) = line.split_once(':').or_else(|| line.split_once("->")) {
            return Self {
                vertex: vertex.trim(),
                neighbours: words(rest).collect(),
                has_colon: true,
            };
        }
        let mut words = words(line);
        let vertex = words.next().unwrap_or_default();
        Self { vertex, neighbours: words.collect(), has_colon: false }
    }

    /// Whether it names each vertex once, and nothing that no vertex is called.
    fn is_well_formed(&self) -> bool {
        let is_name = |word: &str| {
            word.parse::<u64>().is_ok()
                || (word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err())
        };
        let mut seen = FxHashSet::default();
        self.neighbours.iter().chain([&self.vertex]).all(|word| is_name(word) && seen.insert(word))
    }
}

/// Each vertex starts at most one line. networkx gives every vertex a line, and lists each edge
/// once, so that the lines differ in length; by hand, each edge is listed from both ends.
pub fn fit(source: Source, options: &ReadOptions) -> Fit {
    // A tour needs distances.
    if ProblemKind::chosen(options) == Some(ProblemKind::Tour) {
        return Fit::No;
    }
    let mut lists = Vec::new();
    let mut vertices = FxHashSet::default();
    for list in source.lines().map(List::of) {
        if !list.is_well_formed() || !vertices.insert(list.vertex) {
            return Fit::No;
        }
        lists.push(list);
        if lists.len() == SAMPLE_LINES && lists.iter().all(|list| list.neighbours.len() == 1) {
            return Fit::No;
        }
    }
    let edges: FxHashSet<[&str; 2]> = lists
        .iter()
        .flat_map(|list| list.neighbours.iter().map(|other| [list.vertex, other]))
        .collect();
    // With one neighbour on each line it is an edge list, and means the same.
    if lists.len() < 3
        || edges.is_empty()
        || lists.iter().all(|list| list.neighbours.len() == 1 && !list.has_colon)
    {
        return Fit::No;
    }
    let is_closed = edges.iter().all(|[_, neighbour]| vertices.contains(neighbour));
    let is_symmetric = edges.iter().all(|&[u, v]| edges.contains(&[v, u]));
    let is_ragged = lists.iter().any(|list| list.neighbours.len() != lists[0].neighbours.len());
    let is_square = !is_ragged && lists[0].neighbours.len() + 1 == lists.len();
    // A header above a matrix's rows makes one line shorter than the others.
    let is_ragged_below =
        lists[1..].iter().any(|list| list.neighbours.len() != lists[1].neighbours.len());
    if lists.iter().all(|list| list.has_colon) || (is_symmetric && !is_square) {
        Fit::Certain
    } else if is_closed && is_ragged_below {
        Fit::Usual
    } else if is_closed || is_ragged_below {
        Fit::Possible
    } else {
        Fit::No
    }
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut pairs = Pairs::new(Hint::Edges);
    for line in source.lines() {
        let List { vertex, neighbours, .. } = List::of(line);
        if let Some(word) = neighbours.iter().find(|word| word.contains(['{', ':'])) {
            return Err(source.expected(word, "a neighbour, with no attributes"));
        }
        pairs.add_label(label(vertex))?;
        for neighbour in neighbours {
            pairs.add(label(vertex), label(neighbour), None)?;
        }
    }
    let mut reading = pairs.into_graph_of_neighbours(options)?;
    reading.description += ", from adjacency lists";
    Ok(reading)
}
