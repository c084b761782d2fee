//! Splitting a sum's loops and factors into the inner ones, which make a table, and the outer ones.

use super::product::{Factor, Product};
use crate::lang::evaluate::{Names, Step};
use crate::lang::parse::syntax::{Expr, ExprKind, Operator};
use crate::lang::parse::words;
use crate::lang::value::Value;

/// Each way that fails costs some work, so only this many are tried.
const MOST_SPLITS: usize = 9;

pub struct Split<'e, 'a> {
    pub outer: Level<'e, 'a>,
    pub inner: Level<'e, 'a>,
    /// The parts of the inner level that change from one outer pass to another, such as `i == j`.
    /// Passes in which they have the same values have the same table.
    pub table_inputs: Vec<&'e Expr<'a>>,
    pub rows: Side<'e, 'a>,
    pub columns: Side<'e, 'a>,
}

/// Some of the loops and filters, and the constant factors that belong with them.
#[derive(Default)]
pub struct Level<'e, 'a> {
    pub steps: Vec<Step<'e, 'a>>,
    pub factors: Vec<Factor<'e, 'a>>,
}

/// One of the two bits, such as `at[i, k]`.
pub struct Side<'e, 'a> {
    pub bit: &'e Expr<'a>,
    /// The inner loop's name in it, which runs along one axis of the table.
    pub name: &'a str,
    /// The parts of it that change from one outer pass to another.
    pub inputs: Vec<&'e Expr<'a>>,
}

/// The names that the outer loops bind, and those that the inner ones do.
struct LoopNames<'a> {
    outer: Vec<&'a str>,
    inner: Vec<&'a str>,
}

fn mentions(expr: &Expr, names: &[&str]) -> bool {
    words(expr.text).any(|word| names.contains(&word))
}

fn bound_by<'a>(step: &Step<'_, 'a>) -> Vec<&'a str> {
    match step {
        Step::For(each) => each.names().collect(),
        Step::If(_) => Vec::new(),
    }
}

impl<'e, 'a> Product<'e, 'a> {
    /// The ways to split it, with the innermost loops first.
    pub fn splits(&self, names: &Names) -> Vec<Split<'e, 'a>> {
        let bound: Vec<&str> = self.steps.iter().flat_map(bound_by).collect();
        // Moving a loop past another is safe only if each name means one thing throughout.
        let is_reused = |(place, name): (usize, &&str)| {
            bound[..place].contains(name) || names.find(name).is_some()
        };
        if bound.len() < 3
            || names.function("sum").is_some()
            || bound.iter().enumerate().any(is_reused)
        {
            return Vec::new();
        }
        let has_variables = |factor: &&Factor| {
            words(factor.expr.text).any(|word| names.find(word).is_some_and(Value::has_variables))
        };
        let (bits, constants): (Vec<Factor>, Vec<Factor>) =
            self.factors.iter().partition(has_variables);
        let [first, second] = bits[..] else { return Vec::new() };
        if bits.iter().any(|bit| bit.operator != Operator::Multiply) {
            return Vec::new();
        }
        let names_in = |bit: Factor<'e, 'a>| {
            bound.iter().rev().copied().filter(move |name| mentions(bit.expr, &[name]))
        };
        let pairs =
            names_in(first).flat_map(|row| names_in(second).map(move |column| [row, column]));
        let splits =
            pairs.filter_map(|pair| self.split([first.expr, second.expr], pair, &constants));
        splits.take(MOST_SPLITS).collect()
    }

    /// The split whose table has `row` of the first bit and `column` of the second as its axes.
    fn split(
        &self,
        [first, second]: [&'e Expr<'a>; 2],
        [row, column]: [&'a str; 2],
        constants: &[Factor<'e, 'a>],
    ) -> Option<Split<'e, 'a>> {
        let mut names = LoopNames { outer: Vec::new(), inner: Vec::new() };
        let mut outer = Level::default();
        let mut inner = Level::default();
        for &step in &self.steps {
            let bound = bound_by(&step);
            let uses_inner = mentions(step.expr(), &names.inner);
            if bound.contains(&row) || bound.contains(&column) || (bound.is_empty() && uses_inner) {
                names.inner.extend(bound);
                inner.steps.push(step);
            } else if uses_inner {
                return None;
            } else {
                names.outer.extend(bound);
                outer.steps.push(step);
            }
        }
        if row == column || names.outer.is_empty() {
            return None;
        }
        (inner.factors, outer.factors) =
            constants.iter().partition(|factor| mentions(factor.expr, &names.inner));
        let mut table_inputs = Vec::new();
        let factors = inner.factors.iter().map(|factor| factor.expr);
        for expr in inner.steps.iter().map(|step| step.expr()).chain(factors) {
            names.collect_inputs(expr, &mut table_inputs)?;
        }
        let rows = names.side(first, row)?;
        let columns = names.side(second, column)?;
        Some(Split { outer, inner, table_inputs, rows, columns })
    }
}

impl<'a> LoopNames<'a> {
    /// A bit as a side of the table, if `name` is the only inner name in it.
    fn side<'e>(&self, bit: &'e Expr<'a>, name: &'a str) -> Option<Side<'e, 'a>> {
        if words(bit.text).any(|word| word != name && self.inner.contains(&word)) {
            return None;
        }
        let mut inputs = Vec::new();
        self.collect_inputs(bit, &mut inputs)?;
        Some(Side { bit, name, inputs })
    }

    /// Collects the largest parts of an expression that use outer names and no inner one.
    fn collect_inputs<'e>(&self, expr: &'e Expr<'a>, inputs: &mut Vec<&'e Expr<'a>>) -> Option<()> {
        if !mentions(expr, &self.outer) {
            return Some(());
        }
        // The `x[i]` of `x[i][k]` would be a whole row, so it is known by its `i`.
        let is_whole_part = !matches!(expr.kind, ExprKind::Index { .. } | ExprKind::Slice(_));
        if is_whole_part && !mentions(expr, &self.inner) {
            inputs.push(expr);
            return Some(());
        }
        let parts: Vec<&Expr> = match &expr.kind {
            ExprKind::Index { base, keys } => keys.iter().chain([&**base]).collect(),
            ExprKind::List(items) => items.iter().collect(),
            ExprKind::Call(call) => call.operands().collect(),
            ExprKind::Negate(inner) | ExprKind::Not(inner) => vec![inner],
            ExprKind::Arithmetic(chain) => chain.operands().collect(),
            ExprKind::Comparison(chain) => chain.operands().collect(),
            ExprKind::Logic(chain) => chain.operands().collect(),
            ExprKind::Conditional(parts) => vec![&parts.then, &parts.test, &parts.otherwise],
            _ => return None,
        };
        parts.into_iter().try_for_each(|part| self.collect_inputs(part, inputs))
    }
}
