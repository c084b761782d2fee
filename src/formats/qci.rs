//! QCi's files, today's (`file_config`) and the older (`file_type`), one after another in a text.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

use super::graphs::networkx;
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Model, Polynomial, Term, Var};
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
struct Content {
    num_variables: Option<usize>,
    num_constraints: Option<usize>,
    data: Vec<Item>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected {i, j, val}, {idx, val}, a row of numbers or a number in `data`"
)]
enum Item {
    Entry { i: usize, j: usize, val: f64 },
    Monomial { idx: Vec<usize>, val: f64 },
    Row(Vec<f64>),
    Number(f64),
}

impl Content {
    /// The entries of a matrix, sparse or dense, that has at most this many rows and columns.
    fn entries(&self, rows: usize, columns: usize) -> Result<Vec<(usize, usize, f64)>, Diagnostic> {
        let mut entries = Vec::new();
        for (row, item) in self.data.iter().enumerate() {
            match item {
                Item::Entry { i, j, val } => entries.push((*i, *j, *val)),
                Item::Row(values) if matches!(&self.data[0], Item::Row(first) if first.len() == values.len()) =>
                {
                    entries.extend(
                        values.iter().enumerate().map(|(column, &value)| (row, column, value)),
                    );
                }
                Item::Number(value) if columns == 1 => entries.push((row, 0, *value)),
                _ => {
                    return Err(Diagnostic::new(format!(
                        "item {} of `data` does not fit the matrix",
                        row + 1
                    )));
                }
            }
        }
        match entries.iter().find(|entry| entry.0 >= rows || entry.1 >= columns) {
            Some((i, j, _)) => Err(Diagnostic::new(format!(
                "the entry ({i}, {j}) lies outside the {rows} by {columns} matrix"
            ))),
            None => Ok(entries),
        }
    }

    fn dense_rows(&self) -> Option<usize> {
        matches!(self.data.first(), Some(Item::Row(_))).then_some(self.data.len())
    }
}

pub(super) fn is_qci(text: Source) -> bool {
    text.is_json_with(&["file_config", "file_type"])
}

/// The content of each file, by its kind.
fn files(text: Source) -> Result<FxHashMap<String, Value>, Diagnostic> {
    let mut files = FxHashMap::default();
    for document in serde_json::Deserializer::from_str(text.text).into_iter::<Value>() {
        let document = document.map_err(|error| text::json_error(text.text, &error))?;
        for mut file in if let Value::Array(files) = document { files } else { vec![document] } {
            let contents =
                match (file.get_mut("file_config").map(Value::take), file["file_type"].as_str()) {
                    (Some(Value::Object(kinds)), _) => kinds.into_iter().collect(),
                    (_, Some(kind)) => vec![(kind.to_ascii_lowercase(), file.clone())],
                    _ => {
                        return Err(Diagnostic::new(
                            "a QCi file needs `file_config` or `file_type`",
                        ));
                    }
                };
            for (kind, content) in contents {
                if files.insert(kind.clone(), content).is_some() {
                    return Err(Diagnostic::new(format!(
                        "there are two files of the kind `{kind}`"
                    )));
                }
            }
        }
    }
    Ok(files)
}

pub(super) fn read(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut files = files(text)?;
    let invalid = |error| Diagnostic::new(format!("in the QCi file: {error}"));
    if let Some(graph) = files.remove("graph").filter(|_| files.is_empty()) {
        return networkx::interpret(serde_json::from_value(graph).map_err(invalid)?, options);
    }
    let kind = ["objective", "qubo", "polynomial", "hamiltonian"]
        .into_iter()
        .find(|kind| files.contains_key(*kind));
    let mut take = |kind: &str| {
        files.remove(kind).map(serde_json::from_value::<Content>).transpose().map_err(invalid)
    };
    let (Some(objective), constraints, sides) =
        (take(kind.unwrap_or_default())?, take("constraints")?, take("rhs")?)
    else {
        return Err(Diagnostic::new("there is no objective")
            .with_hint("open the objective, constraints and rhs files together"));
    };
    if let Some(other) = files
        .keys()
        .next()
        .map(String::as_str)
        .or((sides.is_some() && constraints.is_none()).then_some("rhs"))
    {
        return Err(Diagnostic::new(format!(
            "a file of the kind `{other}` does not go with these"
        )));
    }
    let size = objective
        .num_variables
        .or(objective.dense_rows())
        .ok_or_else(|| Diagnostic::new("`num_variables` is missing"))?;
    Limit::VARIABLES.check(size)?;
    let (mut model, vartype) = (Model::new(), options.vartype.unwrap_or_default());
    let first = usize::from(kind == Some("polynomial"));
    let vars = (first..first + size)
        .map(|label| model.variable(label, vartype.domain()))
        .collect::<Result<Vec<_>, _>>()?;
    let terms: Vec<Term> = match kind {
        Some("polynomial") => {
            objective.data.iter().map(|item| monomial(item, &vars)).collect::<Result<_, _>>()?
        }
        // Column 0 holds the linear terms.
        Some("hamiltonian") => (objective.entries(size, size + 1)?.into_iter())
            .map(|(i, j, value)| {
                Term::new(value, [i].into_iter().chain(j.checked_sub(1)).map(|index| vars[index]))
            })
            .collect(),
        _ => objective
            .entries(size, size)?
            .into_iter()
            .map(|(i, j, value)| Term::new(value, [vars[i], vars[j]]))
            .collect(),
    };
    model.minimize(Polynomial::from(terms))?;
    let Some(constraints) = constraints else {
        let is_open = matches!(kind, Some("polynomial" | "hamiltonian"));
        let parsed = Reading::of_binary(&format!("QCi {}", kind.unwrap_or_default()), model)
            .warn_if(kind == Some("objective"), "An objective file usually has a constraints file. Open them together to include it.")
            .warn_if(is_open && options.vartype.is_none(), "The job, not the file, says what values the variables take; read as bits.");
        return Ok(if is_open { parsed.offering_vartype(vartype) } else { parsed });
    };
    let is_older = !text.is_json_with(&["file_config"]);
    let has_column = constrain(&mut model, &vars, &constraints, sides.as_ref(), is_older)?;
    Ok(Reading::of_model("QCi objective and constraints", model)
        .warn_if(is_older && has_column, "The last column of the constraints was read as the right-hand side b; today's files hold −b there.")
        .warn_if(!has_column && sides.is_none(), "There is no right-hand side, so every row equals 0. Open the rhs file too to change that."))
}

fn monomial(item: &Item, vars: &[Var]) -> Result<Term, Diagnostic> {
    match item {
        Item::Monomial { idx, val } if idx.iter().all(|&index| index <= vars.len()) => {
            Ok(Term::new(
                *val,
                idx.iter().filter_map(|index| index.checked_sub(1)).map(|index| vars[index]),
            ))
        }
        _ => Err(Diagnostic::new(format!(
            "each term needs `idx`, with variables up to {}, and `val`",
            vars.len()
        ))),
    }
}

/// Adds the rows, and returns whether they had a last column for the right-hand side.
fn constrain(
    model: &mut Model,
    vars: &[Var],
    rows: &Content,
    sides: Option<&Content>,
    is_older: bool,
) -> Result<bool, Diagnostic> {
    let count = rows
        .num_constraints
        .or(rows.dense_rows())
        .ok_or_else(|| Diagnostic::new("`num_constraints` is missing"))?;
    Limit::VARIABLES.check(count)?;
    if rows.num_variables.is_some_and(|size| size != vars.len())
        || sides.is_some_and(|sides| {
            sides.data.len() != count && !matches!(sides.data.first(), Some(Item::Entry { .. }))
        })
    {
        return Err(Diagnostic::new(
            "the files disagree on the number of variables or constraints",
        ));
    }
    let (mut terms, mut rights, mut has_column) =
        (vec![Vec::new(); count], vec![0.0; count], false);
    for (row, column, value) in rows.entries(count, vars.len() + usize::from(sides.is_none()))? {
        match vars.get(column) {
            Some(&var) => terms[row].push(Term::new(value, [var])),
            None => {
                (rights[row], has_column) =
                    (rights[row] + if is_older { value } else { -value }, true)
            }
        }
    }
    for (row, _, value) in
        sides.map(|sides| sides.entries(count, 1)).transpose()?.unwrap_or_default()
    {
        rights[row] += value;
    }
    for (row, (terms, right)) in terms.into_iter().zip(rights).enumerate() {
        model.require(format!("row[{row}]"), Polynomial::from(terms).equals(right))?;
    }
    Ok(has_column)
}
