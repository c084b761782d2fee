//! Python pasted from a notebook: a QUBO dictionary, h and J, qubovert's keys, or a matrix.

pub(super) mod literal;
mod statements;

use annealab_kernels::order::sort_by;
use indexmap::IndexMap;
use literal::{Form, Literal, Parser};

use statements::statements;

use super::graphs::list::List;
use super::source::Source;
use super::square::Square;
use super::{ReadOptions, Reading};
use crate::model::{Label, Model, Polynomial, Term, Vartype};
use crate::text::Diagnostic;

type Values<'a> = IndexMap<&'a str, Literal<'a>>;

pub(super) fn recognise(text: Source) -> bool {
    let mut parser = Parser::new(text);
    let name = parser.name();
    let is_edge =
        text.lines().next().is_some_and(|line| line.starts_with('(') && line.contains(") ("));
    match name {
        "" => parser.rest.starts_with(['{', '[', '(']) && !is_edge,
        "import" | "from" => text.text.contains("import "),
        _ => {
            name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && !name.eq_ignore_ascii_case("sep")
                && (parser.rest.starts_with('(')
                    || parser.eat("=")
                    || parser.eat(", J")
                    || parser.eat(", offset"))
        }
    }
}

fn number(text: Source, literal: &Literal) -> Result<f64, Diagnostic> {
    if let Form::Number(number) = literal.form {
        Ok(number)
    } else {
        Err(text.expected(literal.at, "a finite number"))
    }
}

/// The pieces of a problem, by their part in it.
#[derive(Default)]
struct Parts<'a, 'b> {
    linear: Option<&'b Literal<'a>>,
    products: Option<&'b Literal<'a>>,
    offset: Option<&'b Literal<'a>>,
    vartype: Option<Vartype>,
}

impl<'a, 'b> Parts<'a, 'b> {
    /// Sorts the arguments of a call, the items of a tuple, or a text's assignments.
    fn new(
        text: Source,
        arguments: Vec<(&str, &'b Literal<'a>)>,
        values: &'b Values<'a>,
    ) -> Result<Self, Diagnostic> {
        let (mut parts, mut tables) = (Self::default(), Vec::new());
        for (name, mut value) in arguments {
            if let Form::Name(known) = value.form {
                value = values.get(known).unwrap_or(value);
            }
            let name = name.to_ascii_lowercase();
            let word = match &value.form {
                Form::Text(word) => word.to_ascii_uppercase(),
                Form::Name(word) => (*word).to_owned(),
                _ => String::new(),
            };
            match &value.form {
                Form::Dict(_) | Form::List(_) => tables.push((name, value)),
                Form::Number(_)
                    if parts.offset.is_none()
                        && ["", "offset", "constant", "const"].contains(&name.as_str()) =>
                {
                    parts.offset = Some(value)
                }
                _ if word == "SPIN" || word == "BINARY" => {
                    parts.vartype =
                        Some(if word == "SPIN" { Vartype::Spin } else { Vartype::Binary })
                }
                _ => {
                    return Err(text.expected(
                        value.at,
                        "a dictionary of coefficients, an `offset` or a vartype",
                    ));
                }
            }
        }
        let is_linear = |name: &str| {
            name == "h"
                || name.starts_with("lin")
                || name.starts_with("field")
                || name.starts_with("bias")
        };
        let is_quadratic =
            |name: &str| name == "j" || name.starts_with("quad") || name.starts_with("coup");
        sort_by(&mut tables, |(name, _)| {
            f64::from(is_quadratic(name)) - f64::from(is_linear(name))
        });
        let is_ising = tables.iter().any(|(name, _)| name == "h" || name == "j");
        parts.vartype = parts.vartype.or(is_ising.then_some(Vartype::Spin));
        match &tables[..] {
            [(name, only)] if is_linear(name) => parts.linear = Some(*only),
            [(_, only)] => parts.products = Some(*only),
            [(first, _), (second, other)]
                if !(first.is_empty() || is_linear(first) || is_quadratic(second)) =>
            {
                return Err(text
                    .error(other.at, "it is unclear how this table belongs to the first")
                    .with_hint("paste only Q, or call the two `linear` and `quadratic`"));
            }
            [(_, linear), (_, products)] => {
                (parts.linear, parts.products) = (Some(*linear), Some(*products))
            }
            [] => return Err(Diagnostic::new("there is no dictionary or matrix of coefficients")),
            [.., (_, extra)] => {
                return Err(text
                    .error(extra.at, "this is a third table")
                    .with_hint("paste only Q, or h and J"));
            }
        }
        Ok(parts)
    }
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let values = statements(text)?;
    let is_echo = |(name, value): &(&&str, &Literal)| {
        name.is_empty() && matches!(value.form, Form::Name(known) if values.contains_key(known))
    };
    let assigned: Vec<(&str, &Literal)> =
        values.iter().filter(|entry| !is_echo(entry)).map(|(name, value)| (*name, value)).collect();
    if let [(name, only)] = assigned[..]
        && let Some(parsed) =
            edges(text, name, only, options).or_else(|| frame(text, only, options))
    {
        return parsed;
    }
    let is_table = |item: &Literal| matches!(item.form, Form::Dict(_));
    let parts = match (assigned.last().map(|entry| &entry.1.form), assigned.len()) {
        (Some(Form::Call(name, arguments)), _) => {
            let implied = match *name {
                "from_ising" | "QUSO" | "PUSO" | "QUSOMatrix" | "PUSOMatrix" => Some(Vartype::Spin),
                "from_qubo" | "QUBO" | "PUBO" | "QUBOMatrix" | "PUBOMatrix" => {
                    Some(Vartype::Binary)
                }
                "BinaryQuadraticModel" | "BQM" | "BinaryPolynomial" => None,
                _ => {
                    return Err(text
                        .expected(name, "a dictionary or a model's constructor")
                        .with_hint("Python is read, never run: paste the values themselves"));
                }
            };
            let parts = Parts::new(
                text,
                arguments.iter().map(|(name, value)| (*name, value)).collect(),
                &values,
            )?;
            Parts { vartype: implied.or(parts.vartype), ..parts }
        }
        (Some(Form::List(items)), 1) if items.iter().any(is_table) => {
            let parts = Parts::new(text, items.iter().map(|item| ("", item)).collect(), &values)?;
            Parts { vartype: parts.vartype.or(parts.linear.map(|_| Vartype::Spin)), ..parts }
        }
        // An object such as `{"Q": [[…]], "offset": 2}`.
        (Some(Form::Dict(fields)), 1)
            if fields.iter().any(|field| matches!(field.1.form, Form::List(_) | Form::Dict(_))) =>
        {
            Parts::new(
                text,
                fields
                    .iter()
                    .map(|(key, value)| (key.at.trim_matches(['"', '\'']), value))
                    .collect(),
                &values,
            )?
        }
        _ => Parts::new(text, assigned, &values)?,
    };
    build(text, &parts, options)
}

/// A list of `(u, v)` or `(u, v, weight)`, where it is not as likely to be a matrix.
fn edges(
    text: Source,
    name: &str,
    value: &Literal,
    options: &ReadOptions,
) -> Option<Result<Reading, Diagnostic>> {
    let Form::List(rows) = &value.form else { return None };
    let Form::List(first) = &rows.first()?.form else { return None };
    let is_unlike_matrix =
        rows[0].at.starts_with('(') && (rows.len() != first.len() || options.problem.is_some());
    ((2..=3).contains(&first.len())
        && (name.to_ascii_lowercase().contains("edge") || is_unlike_matrix))
        .then(|| {
            let mut list = List::default();
            for row in rows {
                let malformed = || text.expected(row.at, "an edge like the first");
                let Form::List(parts) = &row.form else { return Err(malformed()) };
                let end = |place: usize| {
                    parts
                        .get(place)
                        .filter(|_| parts.len() == first.len())
                        .and_then(Literal::label)
                        .ok_or_else(malformed)
                };
                list.add(
                    [end(0)?, end(1)?],
                    parts.get(2).map_or(Ok(1.0), |weight| number(text, weight))?,
                )?;
            }
            list.interpret(options)
        })
}

/// A matrix as pandas writes it: a dictionary of columns, whose rows have the same names.
fn frame(
    text: Source,
    value: &Literal,
    options: &ReadOptions,
) -> Option<Result<Reading, Diagnostic>> {
    let Form::Dict(columns) = &value.form else { return None };
    let mut square =
        Square::new(columns.len(), columns.len()).ok().filter(|_| !columns.is_empty())?;
    square.labels = columns.iter().map(|column| column.0.label()).collect::<Option<_>>()?;
    for (v, (_, column)) in columns.iter().enumerate() {
        let Form::Dict(cells) = &column.form else { return None };
        (cells.len() == columns.len()).then_some(())?;
        for (u, (row, cell)) in cells.iter().enumerate() {
            (row.label()? == square.labels[u] || row.at.trim_matches('"').parse() == Ok(u))
                .then_some(())?;
            if let Err(error) = number(text, cell).and_then(|cell| square.add(u, v, cell)) {
                return Some(Err(error));
            }
        }
    }
    let is_parts = square.labels.iter().any(|label| ["h", "linear"].contains(&&*label.to_string()));
    (!is_parts || columns.len() > 2).then(|| square.interpret("matrix", options))
}

fn matrix(text: Source, rows: &[Literal]) -> Result<Square, Diagnostic> {
    let mut square = Square::new(rows.len(), rows.len())?;
    for (u, row) in rows.iter().enumerate() {
        match &row.form {
            Form::List(cells) if cells.len() == rows.len() => cells
                .iter()
                .enumerate()
                .try_for_each(|(v, cell)| square.add(u, v, number(text, cell)?))?,
            _ => {
                return Err(text.expected(
                    row.at,
                    &format!("a row of {} numbers, for a square matrix", rows.len()),
                ));
            }
        }
    }
    Ok(square)
}

/// A table's keys and coefficients. The very same key written twice keeps its last value.
fn entries(
    text: Source,
    table: Option<&Literal>,
    is_linear: bool,
) -> Result<IndexMap<Label, f64>, Diagnostic> {
    match table.map(|table| &table.form) {
        Some(Form::Dict(entries)) => (entries.iter())
            .map(|(key, value)| {
                // JSON can only hold a tuple as its text.
                let inner = match &key.form {
                    Form::Text(inner) if !is_linear && inner.starts_with('(') => {
                        literal::parse(inner).ok().and_then(|inner| inner.label())
                    }
                    Form::Text(inner)
                        if !is_linear && inner.contains(',') && !inner.contains('[') =>
                    {
                        Some(Label::Tuple(
                            inner
                                .split(',')
                                .map(|part| super::source::label(part.trim()))
                                .collect(),
                        ))
                    }
                    Form::Text(inner)
                        if key.at.starts_with('"') && text.text.trim_start().starts_with("{\"") =>
                    {
                        Some(super::source::label(inner))
                    }
                    _ => None,
                };
                Ok((
                    inner
                        .or_else(|| key.label())
                        .ok_or_else(|| text.expected(key.at, "a label or a tuple of labels"))?,
                    number(text, value)?,
                ))
            })
            .collect(),
        Some(Form::List(items)) if is_linear => items
            .iter()
            .enumerate()
            .map(|(index, item)| Ok((index.into(), number(text, item)?)))
            .collect(),
        Some(Form::List(rows)) => {
            let Square { labels, entries } = matrix(text, rows)?;
            let diagonal = (0..labels.len()).map(|index| ((index, index).into(), 0.0));
            Ok(diagonal
                .chain(entries.into_iter().map(|entry| ((entry.u, entry.v).into(), entry.bias)))
                .collect())
        }
        _ => Ok(IndexMap::new()),
    }
}

fn build(text: Source, parts: &Parts, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    if let Parts {
        linear: None,
        products: Some(Literal { form: Form::List(rows), .. }),
        offset: None,
        vartype: None,
    } = *parts
    {
        return matrix(text, rows)?.interpret("matrix", options);
    }
    let (vartype, mut model) =
        (options.vartype.or(parts.vartype).unwrap_or_default(), Model::new());
    let (singles, products) =
        (entries(text, parts.linear, true)?, entries(text, parts.products, false)?);
    // D-Wave's examples key a linear term as `(a, a)`, which only a model of tuples can mean as a name.
    let is_tuple = |label: &Label| matches!(label, Label::Tuple(_));
    let is_diagonal = |label: &Label| matches!(label, Label::Tuple(parts) if parts.len() == 2 && parts[0] == parts[1]);
    let are_diagonal = singles.keys().all(is_diagonal)
        && !products
            .keys()
            .any(|key| matches!(key, Label::Tuple(parts) if parts.iter().any(is_tuple)));
    let singles = singles.into_iter().map(|(label, bias)| match label {
        Label::Tuple(parts) if are_diagonal => (parts[..1].to_vec(), bias),
        label => (vec![label], bias),
    });
    let products = products.into_iter().map(|(key, bias)| match key {
        Label::Tuple(labels) => (labels, bias),
        label => (vec![label], bias),
    });
    let mut terms =
        vec![Term::new(parts.offset.map_or(Ok(0.0), |offset| number(text, offset))?, [])];
    let (mut has_square, mut is_pairs) = (false, true);
    for (labels, bias) in singles.chain(products) {
        let var = |label: &Label| {
            model.find(label).map_or_else(|| model.variable(label.clone(), vartype.domain()), Ok)
        };
        let term = Term::new(bias, labels.iter().map(var).collect::<Result<Vec<_>, _>>()?);
        (has_square, is_pairs) = (
            has_square || (term.vars().len() < labels.len() && bias != 0.0),
            is_pairs && labels.len() == 2,
        );
        terms.push(term);
    }
    model.minimize(Polynomial::from(terms))?;
    Ok(Reading::of_binary("Python coefficients", model)
        .warn_if(!is_pairs && parts.vartype.or(options.vartype).is_none(), "The text does not say whether its variables are bits or spins; read as bits. Set the vartype to change that.")
        .warn_if(has_square && vartype == Vartype::Spin, "A spin times itself is 1, so a key such as (0, 0) is a constant, as in dimod.")
        .offering_vartype(vartype))
}
