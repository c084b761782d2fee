//! Looking a list of rows up by the name of a row or of a column.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Dictionary, DictionaryKind, Keys, Layout, Value};

pub struct Table {
    /// The name of each row, or else their positions.
    pub names: Rc<Keys>,
    /// The names of the columns.
    pub fields: Rc<Keys>,
    /// Each column as an array, once it has been asked for.
    columns: Vec<OnceCell<Option<Value>>>,
}

impl Table {
    /// The table of some rows or records, with the first one's fields.
    pub fn of(rows: &[Value]) -> Option<Self> {
        let Value::Dictionary(first) = rows.first()? else { return None };
        first.name()?;
        let fields = first.only_axis()?.clone();
        let name =
            |row: &Value| if let Value::Dictionary(row) = row { row.name().cloned() } else { None };
        let names =
            Keys::new(rows.iter().filter_map(name)).ok().filter(|names| names.len() == rows.len());
        let names = Rc::new(names.unwrap_or(Keys::Counting(rows.len())));
        Some(Self { names, columns: vec![OnceCell::new(); fields.len()], fields })
    }

    /// The row with this name, or else the column.
    pub fn at(&self, rows: &[Value], name: &Value) -> Option<Value> {
        let row = |position: usize| rows[position].clone();
        if let Some(position) = self.names.position(name) {
            return Some(row(position));
        }
        match self.fields.position_of_alike(name) {
            Some(field) => self.columns[field].get_or_init(|| self.column(rows, field)).clone(),
            None => self.names.position_of_alike(name).map(row),
        }
    }

    /// The keys along a column or any other array over the rows. A number is always a position.
    pub fn axis(&self) -> Rc<Keys> {
        if self.names.are_words() {
            self.names.clone()
        } else {
            Rc::new(Keys::Counting(self.names.len()))
        }
    }

    fn column(&self, rows: &[Value], field: usize) -> Option<Value> {
        let field = [self.fields.get(field)];
        let values = rows.iter().map(|row| row.lookup(&field).ok()).collect::<Option<_>>()?;
        Some(
            Dictionary { kind: DictionaryKind::Array, layout: Layout::of(self.axis(), 1), values }
                .into(),
        )
    }
}
