//! A pasted script, literal or JSON document as a problem.

use super::literal::Literal;

use super::parts::Parts;
use super::pauli;
use super::script::Script;
use super::shapes::{Content, Shapes};

use super::terms::Terms;
use crate::formats::content::attributes::{AttributedGraph, Link, Node, Weights};
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::content::roles::Role;
use crate::formats::content::{ProblemKind, matrix, points};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Limit, Vartype};
use crate::text::{Diagnostic, shown};

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let script = Script::parse(source)?;
    let parts = Parts::of(source, &script)?;
    let mut completed = options.clone();
    completed.vartype = options.vartype.or(parts.vartype);
    completed.sense = options.sense.or(parts.sense);
    let mut reading = interpret(&script, &parts, &completed)?;

    if parts.is_hamiltonian
        && reading.is_energy()
        && reading.model.vartype() == Some(Vartype::Binary)
    {
        reading.doubt_vartype(&completed);
    }
    if let Some(size) = parts.size
        && reading.is_energy()
        && size.number() != Some(reading.model.variables().len() as f64)
    {
        let message = format!(
            "the size {} is not the number of variables, which is {}.",
            shown(size.text),
            reading.model.variables().len()
        );
        reading.warn(source.warning(size.text, &message));
    }
    if reading.is_energy() {
        reading.add_offset(parts.offset.unwrap_or(0.0))?;
        reading.scale(parts.scale.unwrap_or(1.0))?;
        reading.model.set_sense(parts.sense.unwrap_or(reading.model.sense()));
    } else if parts.offset.is_some_and(|offset| offset != 0.0)
        || parts.scale.is_some()
        || parts.sense.is_some()
    {
        reading.warn("The offset, scale or sense was left out, since a graph's problem has its own objective.");
    }
    reading.warnings.extend(parts.warnings);
    Ok(reading)
}

fn interpret(script: &Script, parts: &Parts, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    if let Some(graph) = node_link_graph(parts) {
        return graph.reading("networkx", options);
    }
    let source = parts.source;
    let mut shapes = Shapes {
        source,
        options,
        role: parts.table_role.or(parts.linear.map(|_| Role::Quadratic)),
        linear_names: Vec::new(),
        has_keys_of_letters: parts.has_keys_of_letters,
        weights: Weights::new(options),
        warnings: Vec::new(),
        could_be_matrix: false,
    };
    let linear = parts.linear.map(|table| shapes.linear(table)).transpose()?;
    let linear_factors =
        linear.iter().flat_map(|terms| &terms.monomials).flat_map(|term| &term.factors);
    shapes.linear_names = linear_factors.map(Label::to_string).collect();
    let content = match parts.table.map(|table| (table, table.call())) {
        Some((_, Some(operator))) => {
            Content::Terms(pauli::operator_terms(source, script, operator)?)
        }
        Some((table, None)) => shapes.content(table)?,
        None => Content::Terms(Terms::default()),
    };
    let names = names(parts)?;
    let mut reading = match (content, linear) {
        (content, Some(linear)) => {
            let is_list = parts.linear.is_some_and(|table| table.numbers().is_some());
            with_linear_terms(content, linear, is_list, &names, options)?
        }
        // dimod takes the diagonal of a matrix of spins for a constant, as it does a key `(0, 0)`.
        (Content::Matrix(matrix), None)
            if parts.vartype == Some(Vartype::Spin) && script.model.is_some() =>
        {
            polynomial(Terms::of_matrix(matrix), &names, options)?
        }
        (Content::Matrix(mut matrix), None) => {
            if names.len() == matrix.labels.len() {
                matrix.labels = names;
            } else if let Some(labels) = parts.labels {
                return Err(source.expected(
                    labels.text,
                    &format!("{} names, one for each row", matrix.labels.len()),
                ));
            }
            matrix.reading("matrix", options)?
        }
        (Content::Terms(terms), None) => polynomial(terms, &names, options)?,
        (Content::Pairs(pairs), None) => {
            pairs_reading(with_vertices(pairs, names, parts)?, options)?
        }
        (Content::Neighbours(pairs), None) => {
            neighbours_reading(with_vertices(pairs, names, parts)?, options)?
        }
        (Content::Points { points, is_geographic }, None) => {
            points::reading(&points, is_geographic, options)?
        }
    };
    if shapes.could_be_matrix {
        reading.warn(
            "Three rows of three numbers could also be a square matrix; read as a list of edges or \
             entries. Use --format matrix to change that.",
        );
        reading.offer_format("pairs", "matrix");
    }
    shapes.weights.report(&mut reading);
    reading.warnings.extend(shapes.warnings);
    Ok(reading)
}

/// The names of the variables or vertices, if the paste lists them.
fn names(parts: &Parts) -> Result<Vec<Label>, Diagnostic> {
    let Some(list) = parts.labels else { return Ok(Vec::new()) };
    let name = |item: &Literal| item.get("id").or(item.get("name")).unwrap_or(item).label();
    let names = list.items().and_then(|items| items.iter().map(name).collect());
    names.ok_or_else(|| parts.source.expected(list.text, "a list of names"))
}

/// networkx's `node_link_data` as Python prints it.
fn node_link_graph(parts: &Parts) -> Option<AttributedGraph> {
    let node = |node: &Literal| {
        Some(Node { id: node.get("id")?.label()?, name: None, attributes: node.attributes()? })
    };
    let link = |link: &Literal| {
        let mut attributes = link.attributes()?;
        attributes.retain(|attribute| !["source", "target"].contains(&attribute.name.as_str()));
        Some(Link {
            source: link.get("source")?.label()?,
            target: link.get("target")?.label()?,
            attributes,
        })
    };
    let nodes = parts.labels?.items()?.iter().map(node).collect::<Option<_>>()?;
    let links = parts.table?.items()?.iter().map(link).collect::<Option<_>>()?;
    parts.linear.is_none().then(|| AttributedGraph { nodes, links, ..AttributedGraph::default() })
}

/// Adds the vertices that are listed or counted, and that no pair has.
fn with_vertices(mut pairs: Pairs, names: Vec<Label>, parts: &Parts) -> Result<Pairs, Diagnostic> {
    let is_numbered = pairs.labels().iter().all(|label| matches!(label, Label::Int(_)));
    // Names beside numbered pairs only say what the numbers stand for.
    for name in names.into_iter().filter(|name| !is_numbered || matches!(name, Label::Int(_))) {
        pairs.add_label(name)?;
    }
    if let Some(size) = parts.size.and_then(Literal::number).filter(|_| is_numbered) {
        Limit::VARIABLES.check(size as u64)?;
        let size = size as usize;
        let counts_from_one =
            pairs.labels().contains(&size.into()) && !pairs.labels().contains(&0.into());
        let first = usize::from(counts_from_one);
        for number in first..first + size {
            pairs.add_label(number.into())?;
        }
    }
    Ok(pairs)
}

fn pairs_reading(pairs: Pairs, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    match options.format.as_deref() {
        Some("edges" | "edgelist") => pairs.into_graph(options),
        Some("coo") => pairs.into_qubo(options),
        _ => pairs.reading(options),
    }
}

/// A dictionary of dictionaries with no diagonal is a graph, which lists each edge from both ends.
fn neighbours_reading(pairs: Pairs, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let has_diagonal = pairs.edges().iter().any(|edge| edge.u == edge.v);
    let is_qubo = match ProblemKind::chosen(options) {
        Some(kind) => kind == ProblemKind::Qubo,
        None => pairs.hint == Hint::Entries || (pairs.hint == Hint::None && has_diagonal),
    };
    if is_qubo { pairs.into_qubo(options) } else { pairs.into_graph_of_neighbours(options) }
}

/// `is_list` says that the linear terms go by their position.
fn with_linear_terms(
    content: Content,
    linear: Terms,
    is_list: bool,
    names: &[Label],
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    let products = match content {
        Content::Terms(terms) => terms,
        Content::Matrix(mut matrix) => {
            // The rows of a matrix go in the order of the linear terms, whatever those are called.
            let named: Vec<Label> =
                linear.monomials.iter().flat_map(|term| term.factors.clone()).collect();
            let is_text =
                |name: &Label| matches!(name, Label::Text(text) if text.parse::<i64>().is_err());
            if named.len() == matrix.labels.len()
                && named.iter().all(is_text)
                && matrix.labels[0] == 0.into()
            {
                matrix.labels = named;
            }
            Terms::of_matrix(matrix)
        }
        Content::Pairs(pairs) | Content::Neighbours(pairs) => Terms::of_matrix(pairs.into_matrix()),
        Content::Points { .. } => {
            return Err(Diagnostic::new("coordinates do not go with linear terms"));
        }
    };
    let listed = linear.monomials.len();
    let mut reading = polynomial(products.after_linear(linear), names, options)?;
    if is_list && listed > 0 && names.is_empty() && reading.model.variables().len() > listed {
        reading.warn(format!(
            "The list of linear terms covers the variables 0 to {}, and the products name others too. \
             Check whether they count from 1.",
            listed - 1
        ));
    }
    Ok(reading)
}

fn polynomial(
    mut terms: Terms,
    names: &[Label],
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    let warnings = std::mem::take(&mut terms.warnings);
    if !names.is_empty() {
        terms.name_variables(names);
    }
    let mut reading = if ProblemKind::is_other_than_qubo(options) && !terms.is_operator {
        terms.into_pairs()?.into_graph(options)?
    } else if terms.is_operator {
        Reading::of_binary("Pauli operator", terms.into_model(Vartype::Spin)?)
    } else {
        coefficients(terms, options)?
    };
    reading.warnings.extend(warnings);
    Ok(reading)
}

fn coefficients(terms: Terms, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let vartype = options.vartype.unwrap_or_default();
    let are_pairs = terms.are_pairs();
    let has_square = (vartype == Vartype::Spin || are_pairs) && terms.has_square();
    let is_positive =
        !terms.monomials.is_empty() && terms.monomials.iter().all(|term| term.coefficient > 0.0);
    let mut reading = Reading::of_binary("Python coefficients", terms.into_model(vartype)?);
    // A dictionary of pairs is dimod's QUBO, so it means bits.
    if are_pairs {
        reading.offer_vartype(vartype);
        ProblemKind::Qubo.offer_among_graph_problems(&mut reading);
    } else {
        reading.doubt_vartype(options);
    }
    if are_pairs && is_positive && !has_square && options.vartype.is_none() {
        matrix::doubt_qubo(&mut reading, options);
    }
    if has_square && vartype == Vartype::Spin {
        reading
            .warn("A spin times itself is 1, so a key such as (0, 0) is a constant, as in dimod.");
    }
    reading.offer_sense(options);
    Ok(reading)
}
