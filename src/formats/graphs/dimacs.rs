//! DIMACS graphs: `p edge vertices edges`, then `e u v` and optional vertex weights `n v w`.

use crate::formats::content::graph;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

pub fn is_dimacs_graph(source: Source) -> bool {
    source
        .dimacs_kind()
        .is_some_and(|kind| ["edge", "edges", "col", "clq"].contains(&kind.as_str()))
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = source.dimacs_lines();
    let header = lines.next().unwrap_or_default();
    let [_, _, vertices, edges] = source.words(header, "p edge vertices edges")?;
    let size = source.size(vertices, "the number of vertices", Limit::VARIABLES)?;
    let promised = source.size(edges, "the number of edges", Limit::TERMS)?;
    let labels = (1..=size).map(Label::from).collect();
    let mut graph = Graph { labels, weights: vec![1.0; size], edges: Vec::new() };
    let vertex = |word| source.index(word, "vertex", size);
    for line in lines {
        let mut words = line.split_ascii_whitespace();
        match [(); 5].map(|()| words.next()) {
            [Some("n" | "N"), Some(v), Some(weight), None, _] => {
                graph.weights[vertex(v)?] = source.number(weight)?;
            }
            [Some("e" | "E"), Some(u), Some(v), weight, None] => {
                let weight = source.number(weight.unwrap_or("1"))?;
                graph.edges.push(Edge { u: vertex(u)?, v: vertex(v)?, weight });
                Limit::TERMS.check(graph.edges.len())?;
            }
            _ => return Err(source.expected(line, "`e vertex vertex` or `n vertex weight`")),
        }
    }
    // A file that lists both directions may count both, or count each edge once.
    let listed = graph.edges.len();
    graph::remove_repeats(&mut graph);
    if graph.edges.len() != promised {
        source.check_count(header, promised, listed, "edges")?;
    }
    graph::guessed_reading(graph, options)
}
