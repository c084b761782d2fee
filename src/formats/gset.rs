//! Gset (rudy) graphs: `vertices edges`, then `u v weight` for each edge. The problem is max-cut.

use super::lines::Text;
use super::{Parsed, ReadOptions};
use crate::model::{Limit, Model, Polynomial, Sense, Term, Vartype};
use crate::text::Diagnostic;

/// Whether the text starts with a header of two counts.
///
/// A first line of three counts is a header too when the second is the number of lines that
/// follow and no vertex is beyond the first: one public copy of G1 has such a stray word.
pub(super) fn recognise(text: Text) -> bool {
    let counts = |line: &str| -> Vec<Option<u128>> {
        line.split_ascii_whitespace().take(4).map(|word| word.parse().ok()).collect()
    };
    let mut lines = text.lines();
    match counts(lines.next().unwrap_or_default())[..] {
        [Some(_), Some(_)] => {
            let rest: Vec<&str> = lines.take(2).collect();
            !matches!(rest[..], [row] if counts(row).len() == 2)
        }
        [Some(vertices), Some(edges), _] if edges > vertices.max(2) => {
            let is_edge = |line: &str| match counts(line)[..] {
                [Some(u), Some(v), _] => u != v && u.min(v) >= 1 && u.max(v) <= vertices,
                _ => false,
            };
            lines.try_fold(0, |count, line| is_edge(line).then_some(count + 1)) == Some(edges)
        }
        _ => false,
    }
}

pub(super) fn read(text: Text, options: &ReadOptions) -> Result<Parsed, Diagnostic> {
    let mut lines = text.lines();
    let header = lines.next().unwrap_or_default();
    let [vertices, edges, ..] = header.split_ascii_whitespace().take(2).collect::<Vec<_>>()[..]
    else {
        return Err(text.expected(header, "the header `vertices edges`"));
    };
    let vertices = text.size(vertices, "the number of vertices", Limit::VARIABLES)?;
    let edges = text.size(edges, "the number of edges", Limit::TERMS)?;

    let vartype = options.vartype.unwrap_or_default();
    let mut model = Model::new();
    let sides = (1..=vertices)
        .map(|vertex| model.variable(vertex, vartype.domain()))
        .collect::<Result<Vec<_>, _>>()?;
    let side = |word: &str| {
        let vertex = word.parse::<usize>().ok().and_then(|vertex| vertex.checked_sub(1));
        (vertex.and_then(|vertex| sides.get(vertex).copied()))
            .ok_or_else(|| text.expected(word, &format!("a vertex from 1 to {vertices}")))
    };
    // An edge is cut where x + y − 2xy = 1, or (1 − st)/2 = 1.
    let (mut degrees, mut total, mut terms) = (vec![0.0; vertices], 0.0, Vec::new());
    for line in lines {
        if terms.len() == edges {
            return Err(text
                .error(line, format!("the header promises {edges} edges, and this is one more")));
        }
        let [u, v, weight] = text.words(line, "vertex vertex weight")?;
        let (u, v, weight) = (side(u)?, side(v)?, text.number(weight)?);
        if u == v {
            return Err(text.error(line, "a max-cut graph cannot join a vertex to itself").with_hint(
                "if this is a QUBO with a size line, write it as dimod COO: `i j value`, each pair in full",
            ));
        }
        degrees[u.index()] += weight;
        degrees[v.index()] += weight;
        total += weight;
        let factor = if vartype == Vartype::Binary { -2.0 } else { -0.5 };
        terms.push(Term::new(factor * weight, [u, v]));
    }
    if terms.len() < edges {
        let message =
            format!("the header promises {edges} edges, but the file ends after {}", terms.len());
        return Err(text.error(header, message).with_hint("the file may be cut short"));
    }
    match vartype {
        Vartype::Binary => {
            terms.extend(sides.iter().zip(degrees).map(|(&u, sum)| Term::new(sum, [u])))
        }
        Vartype::Spin => terms.push(Term::new(total / 2.0, [])),
    }
    model.set_objective(Sense::Maximize, Polynomial::from(terms))?;
    let description = format!("max-cut graph, {vertices} vertices, {edges} edges");
    Ok(Parsed { model, description, warnings: Vec::new() })
}
