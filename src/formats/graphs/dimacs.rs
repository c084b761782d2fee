//! DIMACS graphs: `p edge vertices edges`, then `e u v` and optional vertex weights `n v w`.

use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit};
use crate::problems::{Edge, Graph};
use crate::text::Diagnostic;

pub fn recognise(text: Source) -> bool {
    text.dimacs_kind().is_some_and(|kind| ["edge", "edges", "col", "clq"].contains(&kind.as_str()))
}

pub fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut lines = text.dimacs_lines();
    let header = lines.next().unwrap_or_default();
    let [_, _, size, count] = text.words(header, "p edge vertices edges")?;
    let size = text.size(size, "the number of vertices", Limit::VARIABLES)?;
    let count = text.size(count, "the number of edges", Limit::TERMS)?;
    let mut graph = Graph {
        labels: (1..=size).map(Label::from).collect(),
        weights: vec![1.0; size],
        edges: Vec::new(),
    };
    let vertex = |word| text.index(word, "vertex", size);
    for line in lines {
        match line.split_ascii_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["n" | "N", v, weight] => graph.weights[vertex(v)?] = text.number(weight)?,
            ["e" | "E", u, v, ref weight @ ..] if weight.len() <= 1 => {
                graph.edges.push(Edge {
                    u: vertex(u)?,
                    v: vertex(v)?,
                    weight: text.number(weight.first().unwrap_or(&"1"))?,
                });
            }
            _ => return Err(text.expected(line, "`e vertex vertex` or `n vertex weight`")),
        }
        Limit::TERMS.check(graph.edges.len())?;
    }
    // Files that list both directions count them, or count each edge once.
    let listed = graph.edges.len();
    let graph = super::without_repeats(graph).0;
    text.check_count(
        header,
        count,
        if graph.edges.len() == count { count } else { listed },
        "edges",
    )?;
    super::interpret(graph, options, true)
}
