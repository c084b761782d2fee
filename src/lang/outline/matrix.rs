//! A family with two indices, such as `plays[player, team]`, as rows and columns.

use indexmap::IndexSet;

use super::Family;
use crate::model::Label;

pub(crate) struct Matrix<'a> {
    /// The distinct first indices.
    pub rows: IndexSet<&'a Label>,
    /// The distinct second indices.
    pub columns: IndexSet<&'a Label>,
    /// Where each member of the family lies.
    pub positions: Vec<Position>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Position {
    pub row: usize,
    pub column: usize,
}

impl<'a> Matrix<'a> {
    /// `None` unless the family has members, and each has two indices.
    pub fn of(family: &'a Family) -> Option<Self> {
        let mut rows = IndexSet::new();
        let mut columns = IndexSet::new();
        let mut positions = Vec::new();
        for (index, _) in &family.members {
            let Label::Tuple(parts) = index else { return None };
            let [first, second] = &parts[..] else { return None };
            let (row, _) = rows.insert_full(first);
            let (column, _) = columns.insert_full(second);
            positions.push(Position { row, column });
        }
        (!positions.is_empty()).then_some(Self { rows, columns, positions })
    }

    /// The number of cells, the empty ones included.
    pub fn area(&self) -> usize {
        self.rows.len().saturating_mul(self.columns.len())
    }
}
