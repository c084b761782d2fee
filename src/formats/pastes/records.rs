//! Pasted tables with named parts: lists of records, and dictionaries of columns or of neighbours.

use super::literal::{Entry, Literal};
use super::shapes::{Content, Shapes};
use super::terms::{Item, finite};
use crate::formats::content::columns::{Columns, plain_name, unused_warning};
use crate::formats::content::matrix::Matrix;
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::content::points::Axes;
use crate::formats::source::label;
use crate::model::Label;
use crate::text::Diagnostic;

/// The fields that hold a term's variables, and its coefficient, in a record such as `{"id": 3, "coeff": 2}`.
const VARIABLE_FIELDS: [&str; 9] =
    ["id", "i", "index", "var", "variable", "name", "vars", "variables", "indices"];
const COEFFICIENT_FIELDS: [&str; 8] =
    ["coeff", "coefficient", "coef", "bias", "value", "val", "weight", "h"];

/// Whether these are the fields of a record of one pair, point or term.
pub(super) fn is_record(names: &[&str]) -> bool {
    Columns::of(names, |_| true).is_some_and(|columns| columns.has_known_ends)
        || term_fields(names).is_some()
}

/// Whether an object's field could be a column of a table. SciPy's `shape` is not.
pub(super) fn is_column(field: &Entry) -> bool {
    field.value.is_collection() && field.key.string() != Some("shape")
}

pub(super) fn term_fields(names: &[&str]) -> Option<[usize; 2]> {
    let field =
        |known: &[&str]| names.iter().position(|name| known.contains(&plain_name(name).as_str()));
    Some([field(&VARIABLE_FIELDS)?, field(&COEFFICIENT_FIELDS)?]).filter(|_| names.len() == 2)
}

impl<'a> Shapes<'_, 'a> {
    /// The names of the first record's fields, and each record's values for them.
    pub(super) fn records<'s>(
        &self,
        records: &'s [Literal<'a>],
    ) -> Result<(Vec<&'s str>, Vec<Vec<&'s Literal<'a>>>), Diagnostic> {
        let fields = records[0].entries().unwrap_or_default();
        let names: Vec<&str> =
            fields.iter().map(|field| field.key.string().unwrap_or_default()).collect();
        let row = |record: &'s Literal<'a>| {
            // Fields nearly always come in one order, and need no search.
            let fields = record.entries().unwrap_or_default();
            let value = |(position, name): (usize, &&str)| match fields.get(position) {
                Some(field) if field.key.string() == Some(name) => Some(&field.value),
                _ => record.get(name),
            };
            let values: Option<Vec<_>> = names.iter().enumerate().map(value).collect();

            values.filter(|_| fields.len() == names.len()).ok_or_else(|| {
                self.source.expected(record.text, "a record with the fields of the first")
            })
        };
        let rows = records.iter().map(row).collect::<Result<_, _>>()?;
        Ok((names, rows))
    }

    /// Rows of values under the names of their columns.
    pub(super) fn columns(
        &mut self,
        table: &Literal,
        names: &[&str],
        rows: &[Vec<&Literal>],
    ) -> Result<Content, Diagnostic> {
        let source = self.source;
        if let Some([variables, coefficient]) = term_fields(names) {
            let items: Vec<Item> =
                rows.iter().map(|row| (row[variables], row[coefficient])).collect();
            return self.terms(&items).map(Content::Terms);
        }
        let columns = Columns::of(names, |column| {
            rows.first().is_some_and(|row| row[column].number().is_some())
        });
        if let Some(axes) = Axes::named(names).filter(|_| {
            self.is_tour() || columns.as_ref().is_none_or(|columns| !columns.has_named_number)
        }) {
            let point = |row: &Vec<&Literal>| {
                axes.columns.iter().map(|&column| finite(source, row[column])).collect()
            };
            return Ok(Content::Points {
                points: rows.iter().map(point).collect::<Result<_, _>>()?,
                is_geographic: axes.is_geographic,
            });
        }
        // pandas can write each row of a matrix as a record.
        let has_known_names = columns
            .as_ref()
            .is_some_and(|columns| columns.has_known_ends || columns.has_named_number);
        let is_numeric = rows.iter().flatten().all(|cell| cell.number().is_some());
        if rows.len() == names.len() && is_numeric && !has_known_names {
            let mut matrix = Matrix {
                labels: names.iter().map(|name| label(name)).collect(),
                entries: Vec::new(),
            };
            for (u, row) in rows.iter().enumerate() {
                for (v, cell) in row.iter().enumerate() {
                    matrix.add(u, v, finite(source, cell)?)?;
                }
            }
            return Ok(Content::Matrix(matrix));
        }
        let expected = || {
            source.expected(
                table.text,
                "fields such as `i`, `j` and `value`, or `source` and `target`",
            )
        };
        let columns = columns
            .filter(|columns| has_known_names || columns.number.is_some())
            .ok_or_else(expected)?;
        let mut pairs =
            Pairs::new(if self.hint() == Hint::None { columns.hint } else { self.hint() });
        for row in rows {
            let [u, v] = columns.ends;
            self.add_pair(
                &mut pairs,
                [self.label(row[u])?, self.label(row[v])?],
                columns.number.map(|column| row[column]),
            )?;
        }
        if !columns.unused.is_empty() {
            self.warnings.push(unused_warning(columns.unused.iter().map(|&column| names[column])));
        }
        Ok(Content::Pairs(pairs))
    }

    /// A dictionary of lists or of dictionaries.
    pub(super) fn nested(&mut self, entries: &[Entry<'a>]) -> Result<Content, Diagnostic> {
        let columns: Vec<&Entry> = entries.iter().filter(|entry| is_column(entry)).collect();
        let names: Vec<&str> = columns.iter().filter_map(|entry| entry.key.string()).collect();
        let has_column_names = is_record(&names) || Axes::named(&names).is_some();
        if let Some(matrix) = self.data_frame(entries)? {
            return Ok(Content::Matrix(matrix));
        }
        if has_column_names && names.len() == columns.len() {
            return self.columns(&entries[0].key, &names, &self.transposed(&columns)?);
        }
        if self.is_tour() && entries[0].value.numbers().is_some_and(|point| point.len() == 2) {
            return self.points(entries.iter().map(|entry| &entry.value));
        }
        // In JSON the vertex 0 is a text as a key and a number in a list.
        let vertex = |shapes: &Self, literal: &Literal| {
            literal.string().map_or_else(|| shapes.label(literal), |text| Ok(label(text)))
        };
        let mut pairs = Pairs::new(self.hint());
        for Entry { key, value } in entries {
            if let (Some([u, v]), true) = (key.items(), value.get("weight").is_some()) {
                self.add_pair(&mut pairs, [self.label(u)?, self.label(v)?], Some(value))?;
                continue;
            }
            let u = vertex(self, key)?;
            pairs.add_label(u.clone())?;
            match (value.items(), value.entries()) {
                (Some(neighbours), _) => {
                    for neighbour in neighbours {
                        // `(1, 2.5)` is a neighbour and a weight, unless the vertices are tuples themselves.
                        let (v, weight) = match neighbour.items() {
                            Some([v, weight]) if !key.is_collection() => (v, Some(weight)),
                            _ => (neighbour, None),
                        };
                        self.add_pair(&mut pairs, [u.clone(), vertex(self, v)?], weight)?;
                    }
                    pairs.hint = Hint::Edges;
                }
                (_, Some(neighbours)) => {
                    for neighbour in neighbours {
                        self.add_pair(
                            &mut pairs,
                            [u.clone(), vertex(self, &neighbour.key)?],
                            Some(&neighbour.value),
                        )?;
                    }
                }
                _ => {
                    return Err(self
                        .source
                        .expected(value.text, "a list or dictionary like the first"));
                }
            }
        }
        Ok(Content::Neighbours(pairs))
    }

    /// The rows of a dictionary of equally long columns.
    fn transposed<'s>(
        &self,
        columns: &[&'s Entry<'a>],
    ) -> Result<Vec<Vec<&'s Literal<'a>>>, Diagnostic> {
        let length = cells(&columns[0].value).len();
        let mut rows = vec![Vec::new(); length];
        for column in columns {
            let cells = cells(&column.value);
            // pandas gives each column as a dictionary, with the rows' names as its keys.
            if cells.len() != length || row_names(&column.value) != row_names(&columns[0].value) {
                return Err(self.source.expected(
                    column.value.text,
                    &format!("a column with the {length} rows of the first"),
                ));
            }
            for (row, cell) in rows.iter_mut().zip(cells) {
                row.push(cell);
            }
        }
        Ok(rows)
    }

    /// A matrix as pandas writes it: a dictionary of full columns, whose rows have the same names.
    fn data_frame(&self, columns: &[Entry]) -> Result<Option<Matrix>, Diagnostic> {
        let name = |key: &Literal| key.string().map(label).or_else(|| key.label());
        let Some(labels) =
            columns.iter().map(|column| name(&column.key)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let names: Vec<&str> = columns.iter().filter_map(|column| column.key.string()).collect();
        let is_column = |column: &Entry| match (column.value.entries(), column.value.numbers()) {
            (Some(cells), _) => {
                let is_row = |(row, cell): (usize, &Entry)| {
                    let is_numbered = name(&cell.key) == Some(row.into()) && !is_record(&names);
                    !cell.value.is_collection()
                        && (name(&cell.key).as_ref() == Some(&labels[row]) || is_numbered)
                };
                cells.len() == labels.len() && cells.iter().enumerate().all(is_row)
            }
            // Lists under numbers are more likely to be neighbours.
            (_, Some(cells)) => {
                cells.len() == labels.len()
                    && matches!(labels[0], Label::Text(_))
                    && !is_record(&names)
            }
            _ => false,
        };
        if !columns.iter().all(is_column) {
            return Ok(None);
        }
        let mut matrix = Matrix { labels, entries: Vec::new() };
        for (v, column) in columns.iter().enumerate() {
            for (u, cell) in cells(&column.value).into_iter().enumerate() {
                matrix.add(u, v, finite(self.source, cell)?)?;
            }
        }
        Ok(Some(matrix))
    }
}

/// The items of a list, or the values of a dictionary.
fn cells<'s, 'a>(column: &'s Literal<'a>) -> Vec<&'s Literal<'a>> {
    let values = column.entries().into_iter().flatten().map(|entry| &entry.value);
    column.items().into_iter().flatten().chain(values).collect()
}

fn row_names(column: &Literal) -> Vec<Option<Label>> {
    column.entries().into_iter().flatten().map(|entry| entry.key.label()).collect()
}
