//! Graph files, and the problems that a graph can be taken as.

pub(super) mod dimacs;
pub(super) mod list;
pub(super) mod networkx;

use super::square::Square;
use super::{ReadOptions, Reading};
use crate::lang::outline::{Family, Picture, PictureKind};
use crate::model::{Coupling, Model, Polynomial, Term, Vartype};
use crate::problems::{
    Clique, Colouring, Graph, GraphPartitioning, IndependentSet, MaxCut, Problem, VertexCover,
};
use crate::text::{Diagnostic, counted};
use annealab_kernels::order::sort_by;

/// The values of the option `as`.
pub(super) const PROBLEMS: [&str; 8] = [
    "maxcut",
    "clique",
    "independent-set",
    "vertex-cover",
    "colouring",
    "partition",
    "tsp",
    "qubo",
];

/// The entry of [`PROBLEMS`] that a user means, however it is spelled.
pub(super) fn canonical(name: &str) -> Result<&'static str, Diagnostic> {
    let letters = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let wanted = match letters(name).as_str() {
        "cut" | "weightedmaxcut" => "maxcut",
        "maxclique" => "clique",
        "mis" | "independent" | "stableset" => "independentset",
        "cover" => "vertexcover",
        "coloring" | "color" | "colour" => "colouring",
        "partitioning" | "graphpartitioning" | "bisection" => "partition",
        other => other,
    }
    .to_owned();
    PROBLEMS.into_iter().find(|known| letters(known) == wanted).ok_or_else(|| {
        Diagnostic::new(format!("there is no problem `{name}`"))
            .with_hint(format!("the problems are {}", PROBLEMS.join(", ")))
    })
}

/// An edge that is listed again with the same weight, in either direction, is the same edge.
/// Also returns whether any pair is left with two weights, which add.
pub(super) fn without_repeats(mut graph: Graph) -> (Graph, bool) {
    graph
        .edges
        .iter_mut()
        .for_each(|edge| (edge.u, edge.v) = (edge.u.min(edge.v), edge.u.max(edge.v)));
    sort_by(&mut graph.edges, |edge| edge.weight);
    sort_by(&mut graph.edges, |edge| edge.u as f64 * graph.labels.len() as f64 + edge.v as f64);
    graph.edges.dedup();
    let has_parallels =
        graph.edges.windows(2).any(|pair| (pair[0].u, pair[0].v) == (pair[1].u, pair[1].v));
    (graph, has_parallels)
}

/// The problem that the user chose, or else max-cut, with a warning if the format `is_general`.
pub(super) fn interpret(
    graph: Graph,
    options: &ReadOptions,
    is_general: bool,
) -> Result<Reading, Diagnostic> {
    let chosen = canonical(options.problem.as_deref().unwrap_or("maxcut"))?;
    let (vertices, edges) = (
        graph.labels.len(),
        graph.edges.iter().map(|edge| (edge.u as u32, edge.v as u32)).collect::<Vec<_>>(),
    );
    let has_loops = edges.iter().any(|(u, v)| u == v);
    let (name, model) = match chosen {
        "maxcut" if options.vartype == Some(Vartype::Spin) => ("max-cut", cut_over_spins(&graph)?),
        "maxcut" => ("max-cut", MaxCut(graph).formulate()?),
        "clique" => ("clique", Clique(graph).formulate()?),
        "independent-set" => ("independent-set", IndependentSet(graph).formulate()?),
        "vertex-cover" => ("vertex-cover", VertexCover(graph).formulate()?),
        "colouring" => ("colouring", Colouring::new(graph)?.formulate()?),
        "partition" => ("partitioning", GraphPartitioning(graph).formulate()?),
        _ => return as_matrix(graph, chosen, options),
    };
    let noun = if vertices == 1 { "vertex" } else { "vertices" };
    let mut parsed = Reading::new(
        model,
        format!("{name} graph, {vertices} {noun}, {}", counted(edges.len(), "edge")),
    );
    let family = Family::of_all(&parsed.model, "vertex");
    parsed.outline.pictures.push(Picture {
        kind: PictureKind::Graph(edges),
        family,
        places: Vec::new(),
    });
    let doubt = "The file does not name a problem; read as max-cut. Take it as clique, colouring or another to change that.";
    let parsed = parsed.warn_if(is_general && options.problem.is_none(), doubt);
    Ok(parsed
        .warn_if(has_loops && chosen == "maxcut", "Edges from a vertex to itself are never cut.")
        .offering("as", &PROBLEMS, chosen))
}

/// An edge is cut where (1 − st)/2 = 1.
fn cut_over_spins(graph: &Graph) -> Result<Model, Diagnostic> {
    let mut model = Model::new();
    let sides = graph
        .labels
        .iter()
        .map(|label| model.spin(label.clone()))
        .collect::<Result<Vec<_>, _>>()?;
    let terms = graph.edges.iter().flat_map(|edge| {
        [
            Term::new(edge.weight / 2.0, []),
            Term::new(-edge.weight / 2.0, [sides[edge.u], sides[edge.v]]),
        ]
    });
    model.maximize(terms.collect::<Polynomial>())?;
    Ok(model)
}

fn as_matrix(graph: Graph, problem: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let size = graph.labels.len() as u64;
    let (mut graph, has_parallels) =
        if problem == "tsp" { without_repeats(graph) } else { (graph, false) };
    if problem == "tsp" {
        graph.edges.retain(|edge| edge.u != edge.v);
        if has_parallels || 2 * graph.edges.len() as u64 != size * size.saturating_sub(1) {
            return Err(Diagnostic::new("a tour needs one distance between every two vertices"));
        }
    }
    let mirrors =
        graph.edges.iter().filter(|_| problem == "tsp").map(|edge| (edge.v, edge.u, edge.weight));
    let entries = graph.edges.iter().map(|edge| (edge.u, edge.v, edge.weight)).chain(mirrors);
    let entries = entries.map(|(u, v, bias)| Coupling { u: u as u32, v: v as u32, bias }).collect();
    Square { labels: graph.labels, entries }.interpret("graph as a QUBO", options)
}
