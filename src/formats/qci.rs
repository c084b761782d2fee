//! QCi's files, today's (`file_config`) and the older (`file_type`), one after another in a text.

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::graphs::networkx::NodeLink;
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Model, Polynomial, Term, Var};
use crate::text::{self, Diagnostic};

/// The kinds of file that hold an objective.
#[derive(Clone, Copy, PartialEq)]
enum Objective {
    /// A matrix that goes with a file of constraints.
    Constrained,
    Qubo,
    /// Terms of any degree, whose variables count from 1.
    Polynomial,
    /// A matrix after one column of linear terms.
    Hamiltonian,
}

const OBJECTIVES: [(&str, Objective); 4] = [
    ("objective", Objective::Constrained),
    ("qubo", Objective::Qubo),
    ("polynomial", Objective::Polynomial),
    ("hamiltonian", Objective::Hamiltonian),
];

/// What one file holds.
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

struct Entry {
    row: usize,
    column: usize,
    value: f64,
}

impl Content {
    /// The entries of a matrix, sparse or dense, that has at most this many rows and columns.
    fn entries(&self, rows: usize, columns: usize) -> Result<Vec<Entry>, Diagnostic> {
        let dense_width = match self.data.first() {
            Some(Item::Row(first)) => Some(first.len()),
            _ => None,
        };
        let mut entries = Vec::new();
        for (row, item) in self.data.iter().enumerate() {
            match *item {
                Item::Entry { i, j, val } => entries.push(Entry { row: i, column: j, value: val }),
                Item::Row(ref values) if Some(values.len()) == dense_width => {
                    let cells = values.iter().enumerate();
                    entries.extend(cells.map(|(column, &value)| Entry { row, column, value }));
                }
                Item::Number(value) if columns == 1 => {
                    entries.push(Entry { row, column: 0, value })
                }
                _ => {
                    let message = format!("item {} of `data` does not fit the matrix", row + 1);
                    return Err(Diagnostic::new(message));
                }
            }
        }
        if let Some(Entry { row, column, .. }) =
            entries.iter().find(|entry| entry.row >= rows || entry.column >= columns)
        {
            let message =
                format!("the entry ({row}, {column}) lies outside the {rows} by {columns} matrix");
            return Err(Diagnostic::new(message));
        }
        Ok(entries)
    }

    /// The count in the field called `name`, or else the rows of a dense matrix.
    fn size(&self, stated: Option<usize>, name: &str) -> Result<usize, Diagnostic> {
        let dense_rows = matches!(self.data.first(), Some(Item::Row(_))).then_some(self.data.len());
        let size =
            stated.or(dense_rows).ok_or_else(|| Diagnostic::new(format!("`{name}` is missing")))?;
        Limit::VARIABLES.check(size)?;
        Ok(size)
    }

    fn terms(&self, kind: Objective, vars: &[Var]) -> Result<Vec<Term>, Diagnostic> {
        let size = vars.len();
        let product = |entry: &Entry| Term::new(entry.value, [vars[entry.row], vars[entry.column]]);
        let after_linear_column = |entry: &Entry| match entry.column.checked_sub(1) {
            Some(column) => product(&Entry { column, ..*entry }),
            None => Term::new(entry.value, [vars[entry.row]]),
        };
        match kind {
            Objective::Constrained | Objective::Qubo => {
                Ok(self.entries(size, size)?.iter().map(product).collect())
            }
            Objective::Hamiltonian => {
                Ok(self.entries(size, size + 1)?.iter().map(after_linear_column).collect())
            }
            Objective::Polynomial => self.data.iter().map(|item| monomial(item, vars)).collect(),
        }
    }
}

/// The index 0 pads a term to the polynomial's degree.
fn monomial(item: &Item, vars: &[Var]) -> Result<Term, Diagnostic> {
    match item {
        Item::Monomial { idx, val } if idx.iter().all(|&index| index <= vars.len()) => {
            let positions = idx.iter().filter_map(|index| index.checked_sub(1));
            Ok(Term::new(*val, positions.map(|position| vars[position])))
        }
        _ => Err(Diagnostic::new(format!(
            "each term needs `idx`, with variables up to {}, and `val`",
            vars.len()
        ))),
    }
}

pub(super) fn is_qci(source: Source) -> bool {
    source.is_json_with(&["file_config", "file_type"])
}

/// The content of each file, by its kind.
struct Files {
    by_kind: IndexMap<String, Value>,
}

impl Files {
    fn parse(source: Source) -> Result<Self, Diagnostic> {
        let mut files = Self { by_kind: IndexMap::new() };
        for document in serde_json::Deserializer::from_str(source.text).into_iter::<Value>() {
            let listed = match document.map_err(|error| text::json_error(source.text, &error))? {
                Value::Array(listed) => listed,
                file => vec![file],
            };
            for file in listed {
                files.add(file)?;
            }
        }
        Ok(files)
    }

    fn add(&mut self, mut file: Value) -> Result<(), Diagnostic> {
        let config = file.get_mut("file_config").map(Value::take);
        let older_kind = file["file_type"].as_str().map(str::to_ascii_lowercase);
        let contents = match (config, older_kind) {
            (Some(Value::Object(kinds)), _) => kinds.into_iter().collect(),
            (_, Some(kind)) => vec![(kind, file)],
            _ => return Err(Diagnostic::new("a QCi file needs `file_config` or `file_type`")),
        };
        for (kind, content) in contents {
            if self.by_kind.insert(kind.clone(), content).is_some() {
                return Err(Diagnostic::new(format!("there are two files of the kind `{kind}`")));
            }
        }
        Ok(())
    }

    fn take<T: DeserializeOwned>(&mut self, kind: &str) -> Result<Option<T>, Diagnostic> {
        let content = self.by_kind.shift_remove(kind).map(serde_json::from_value);
        content.transpose().map_err(|error| Diagnostic::new(format!("in the QCi file: {error}")))
    }

    fn check_all_taken(&self) -> Result<(), Diagnostic> {
        match self.by_kind.keys().next() {
            Some(kind) => {
                Err(Diagnostic::new(format!("a file of the kind `{kind}` does not go with these")))
            }
            None => Ok(()),
        }
    }
}

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let mut files = Files::parse(source)?;
    if let Some(graph) = files.take::<NodeLink>("graph")? {
        files.check_all_taken()?;
        return graph.reading(options);
    }
    for (name, kind) in OBJECTIVES {
        if let Some(objective) = files.take::<Content>(name)? {
            let model = minimising(&objective, kind, options)?;
            let reading = match files.take::<Content>("constraints")? {
                Some(rows) => {
                    let is_older = !source.is_json_with(&["file_config"]);
                    constrained(model, &rows, files.take("rhs")?.as_ref(), is_older)?
                }
                None => unconstrained(model, name, kind, options),
            };
            files.check_all_taken()?;
            return Ok(reading);
        }
    }
    Err(Diagnostic::new("there is no objective")
        .with_hint("open the objective, constraints and rhs files together"))
}

fn minimising(
    objective: &Content,
    kind: Objective,
    options: &ReadOptions,
) -> Result<Model, Diagnostic> {
    let size = objective.size(objective.num_variables, "num_variables")?;
    let first_label = usize::from(kind == Objective::Polynomial);
    let mut model = Model::new();
    let mut vars = Vec::new();
    for label in first_label..first_label + size {
        vars.push(model.variable(label, options.vartype.unwrap_or_default().domain())?);
    }
    model.minimize(Polynomial::from(objective.terms(kind, &vars)?))?;
    Ok(model)
}

fn unconstrained(model: Model, name: &str, kind: Objective, options: &ReadOptions) -> Reading {
    let mut reading = Reading::of_binary(&format!("QCi {name}"), model);
    match kind {
        Objective::Qubo => {}
        Objective::Constrained => reading.warn(
            "An objective file usually has a constraints file. Open them together to include it.",
        ),
        Objective::Polynomial | Objective::Hamiltonian => {
            if options.vartype.is_none() {
                reading.warn(
                    "The job, not the file, says what values the variables take; read as bits.",
                );
            }
            reading.offer_vartype(options.vartype.unwrap_or_default());
        }
    }
    reading
}

/// Adds the rows Ax = b. With no file of its own, b is the matrix's last column: as it is in the
/// older files, and negated in today's.
fn constrained(
    mut model: Model,
    rows: &Content,
    sides: Option<&Content>,
    is_older: bool,
) -> Result<Reading, Diagnostic> {
    let size = model.variables().len();
    let count = rows.size(rows.num_constraints, "num_constraints")?;
    let has_every_side = |sides: &Content| {
        sides.data.len() == count || matches!(sides.data.first(), Some(Item::Entry { .. }))
    };
    if rows.num_variables.is_some_and(|stated| stated != size) || !sides.is_none_or(has_every_side)
    {
        return Err(Diagnostic::new(
            "the files disagree on the number of variables or constraints",
        ));
    }
    let mut left_sides = vec![Vec::new(); count];
    let mut right_sides = vec![0.0; count];
    let mut has_last_column = false;
    let columns = if sides.is_some() { size } else { size + 1 };
    for Entry { row, column, value } in rows.entries(count, columns)? {
        if column < size {
            left_sides[row].push(Term::new(value, [model.var(column)]));
        } else {
            right_sides[row] += if is_older { value } else { -value };
            has_last_column = true;
        }
    }
    if let Some(sides) = sides {
        for Entry { row, value, .. } in sides.entries(count, 1)? {
            right_sides[row] += value;
        }
    }
    for (row, (terms, right_side)) in left_sides.into_iter().zip(right_sides).enumerate() {
        model.require(format!("row[{row}]"), Polynomial::from(terms).equals(right_side))?;
    }
    let mut reading = Reading::of_model("QCi objective and constraints", model);
    if is_older && has_last_column {
        reading.warn(
            "The last column of the constraints was read as the right-hand side b; today's files \
             hold −b there.",
        );
    }
    if !has_last_column && sides.is_none() {
        reading.warn(
            "There is no right-hand side, so every row equals 0. Open the rhs file too to change that.",
        );
    }
    Ok(reading)
}
