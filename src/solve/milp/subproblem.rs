//! The programs that are made of a linear model: the whole, a relaxation, or a neighbourhood.

use super::program::{Entry, Program, Sizes};
use crate::model::tolerance::proof as tolerance;

/// What became of a column of the whole program.
#[derive(Clone, Copy)]
enum Column {
    /// It is the sub-problem's column with this index.
    Free(usize),
    Fixed(f64),
}

/// What a sub-problem can prove about the whole.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// Its bound is a bound on the whole.
    Bound,
    /// If it has no feasible point, the whole has none.
    Feasibility,
    Nothing,
}

pub struct Subproblem {
    pub(super) program: Program,
    pub(super) scope: Scope,
    columns: Vec<Column>,
}

impl Subproblem {
    pub fn whole(program: &Program) -> Self {
        let columns = (0..program.column_count()).map(Column::Free).collect();
        Self { program: program.clone(), scope: Scope::Bound, columns }
    }

    /// The *LP relaxation*, in which integers may take any value between their bounds.
    pub fn relaxation(program: &Program) -> Self {
        let mut relaxation = Self::whole(program);
        relaxation.program.is_integer.fill(false);
        relaxation
    }

    /// The search for any feasible point.
    pub fn without_objective(program: &Program) -> Self {
        let mut feasibility = Self { scope: Scope::Feasibility, ..Self::whole(program) };
        feasibility.program.costs.fill(0.0);
        feasibility
    }

    /// The neighbourhood in which `fixed` gives some columns a value.
    pub fn neighbourhood(whole: &Program, fixed: impl Fn(usize) -> Option<f64>) -> Self {
        let mut this = Self::with_columns(whole, fixed);
        for row in 0..whole.row_count() {
            this.add_row(whole, row, &[]);
        }
        this
    }

    /// The same, but rows may be broken at the price that `price` gives them, and those prices are
    /// all that is minimised. A row without a price has to hold.
    pub fn elastic(
        whole: &Program,
        fixed: impl Fn(usize) -> Option<f64>,
        mut price: impl FnMut(usize) -> Option<f64>,
    ) -> Self {
        let mut this = Self::with_columns(whole, fixed);
        this.program.costs.fill(0.0);
        for row in 0..whole.row_count() {
            let mut slacks = Vec::new();
            if let Some(price) = price(row) {
                let size = Sizes::of(whole.row(row).map(|entry| entry.coefficient)).smallest;
                for (limit, sign) in [(whole.row_lower[row], 1.0), (whole.row_upper[row], -1.0)] {
                    if limit.is_finite() {
                        let column = this.program.add_column(price, 0.0, f64::INFINITY, false);
                        slacks.push(Entry { column, coefficient: sign * size });
                    }
                }
            }
            this.add_row(whole, row, &slacks);
        }
        this
    }

    fn with_columns(whole: &Program, fixed: impl Fn(usize) -> Option<f64>) -> Self {
        let mut program = Program::default();
        let mut columns = Vec::new();
        for column in 0..whole.column_count() {
            columns.push(match fixed(column) {
                Some(value) => Column::Fixed(value),
                None => Column::Free(program.add_column(
                    whole.costs[column],
                    whole.lower[column],
                    whole.upper[column],
                    whole.is_integer[column],
                )),
            });
        }
        Self { program, scope: Scope::Nothing, columns }
    }

    /// Adds a row of the whole with the fixed columns put in, unless they alone keep it.
    fn add_row(&mut self, whole: &Program, row: usize, slacks: &[Entry]) {
        let mut entries = slacks.to_vec();
        let mut constant = 0.0;
        for Entry { column, coefficient } in whole.row(row) {
            match self.columns[column] {
                Column::Free(column) => entries.push(Entry { column, coefficient }),
                Column::Fixed(value) => constant += coefficient * value,
            }
        }
        let lower = whole.row_lower[row] - constant;
        let upper = whole.row_upper[row] - constant;
        let holds_at_zero = lower <= tolerance::LP_ROW && upper >= -tolerance::LP_ROW;
        if !(entries.is_empty() && holds_at_zero) {
            self.program.add_row(entries, lower, upper);
        }
    }

    /// The values of the whole's columns, given those of the sub-problem's.
    pub(super) fn whole_values(&self, values: &[f64]) -> Vec<f64> {
        let value = |column: &Column| match *column {
            Column::Free(index) => values[index],
            Column::Fixed(value) => value,
        };
        self.columns.iter().map(value).collect()
    }

    /// The values of the sub-problem's first columns, given those of the whole's first ones.
    pub(super) fn own_values(&self, values: &[f64]) -> Vec<f64> {
        let free =
            self.columns.iter().zip(values).filter(|(column, _)| matches!(column, Column::Free(_)));
        free.map(|(_, &value)| value).collect()
    }
}
