//! The best sample as tidy tables: one for each variable, with a column for each index and a row
//! for each value.

use crate::lang::outline::{Family, Outline, index_parts};
use crate::model::{Label, Model, Value};
use crate::text::table::cell;

pub(super) struct TidyTable {
    pub name: String,
    /// The headings of the index columns.
    pub indices: Vec<String>,
    /// Each row's indices, and then its value.
    pub rows: Vec<Vec<Value>>,
}

/// The variables of a model and what it shows. A file's variables make one table.
pub(super) fn tables(model: &Model, outline: &Outline, point: &[f64]) -> Vec<TidyTable> {
    if outline.families.is_empty() {
        let row = |(key, value): (String, Value)| vec![Value::Case(key.into()), value];
        let rows = model.keys().into_iter().zip(model.values(point)).map(row).collect();
        return vec![TidyTable {
            name: "value".to_owned(),
            indices: vec!["variable".to_owned()],
            rows,
        }];
    }
    let is_new = |shown: &&Family| outline.families.iter().all(|family| family.name != shown.name);
    let families = outline.families.iter().chain(outline.shown.iter().filter(is_new));
    families.map(|family| table(family, model, outline, point)).collect()
}

fn table(family: &Family, model: &Model, outline: &Outline, point: &[f64]) -> TidyTable {
    let width = family.members.iter().map(|(index, _)| index_parts(index).len()).max().unwrap_or(0);
    let named =
        outline.names.iter().find(|name| name.name == family.name && name.indices.len() == width);
    let indices = named.map_or_else(|| numbered_indices(width), |name| name.indices.clone());
    let mut rows = Vec::new();
    for (index, member) in &family.members {
        let mut row = Vec::new();
        add_parts(index, &mut row);
        row.resize(width, Value::Case("".into()));
        row.push(member.value(model, point));
        rows.push(row);
    }
    TidyTable { name: family.name.clone(), indices, rows }
}

fn numbered_indices(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("index{number}")).collect()
}

fn add_parts(index: &Label, row: &mut Vec<Value>) {
    match index {
        Label::Tuple(parts) => {
            for part in parts {
                add_parts(part, row);
            }
        }
        single => row.push(Value::Case(single.clone())),
    }
}

/// The tables one below another, under one header, with the variable's name in the first column.
pub(super) fn csv(tables: &[TidyTable]) -> String {
    let width = tables.iter().map(|table| table.indices.len()).max().unwrap_or(0);
    let mut text = line(
        &[vec!["variable".to_owned()], numbered_indices(width), vec!["value".to_owned()]].concat(),
    );
    for table in tables {
        for (value, indices) in table.rows.iter().filter_map(|row| row.split_last()) {
            let mut cells = vec![table.name.clone()];
            cells.extend(indices.iter().map(Value::to_string));
            cells.resize(1 + width, String::new());
            cells.push(value.to_string());
            text += &line(&cells);
        }
    }
    text
}

pub(super) fn line(cells: &[String]) -> String {
    let escaped: Vec<String> = cells.iter().map(|text| cell(text)).collect();
    escaped.join(",") + "\n"
}
