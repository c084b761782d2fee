//! A table lookup as a sum: each entry, times the bits that pick its position along each axis.

use std::rc::Rc;

use super::builder::{Builder, Result};
use super::cases::Case;
use super::plan::Plan;
use crate::model::{Axis, Limit, Polynomial, Table, Term, Var};

impl Builder<'_> {
    pub fn lookup(&mut self, name: &str, table: &Table, axes: &[Axis]) -> Result<Polynomial> {
        let mut positions = Vec::new();
        for axis in axes {
            positions.push(match axis {
                Axis::Index(index) => self.cases(name, index)?,
                Axis::Bits(bits) => self.positions_of_bits(bits),
            });
        }
        let cells =
            positions.iter().fold(1_u64, |cells, axis| cells.saturating_mul(axis.len() as u64));
        self.visited_cells = self.visited_cells.saturating_add(cells);
        Limit::LOOP_STEPS.check(self.visited_cells)?;

        let mut sum = EntrySum { plan: self.plan, settings: Vec::new(), terms: Vec::new() };
        sum.add(table.values(), table.shape(), &positions, &Term::new(1.0, []))?;
        Ok(sum.terms.into())
    }

    /// Unlike true cases, any number of these may be taken.
    fn positions_of_bits(&self, bits: &[Var]) -> Rc<[Case]> {
        let case = |(position, bit): (usize, &Var)| Case {
            value: position as f64,
            is_taken: self.points.spellings[bit.index()].clone(),
            setting: None,
        };
        bits.iter().enumerate().map(case).collect()
    }
}

/// A walk through a table, one axis at a time.
struct EntrySum<'a> {
    plan: &'a Plan<'a>,
    /// The variables that the positions along the earlier axes have set, with their values.
    settings: Vec<(Var, f64)>,
    terms: Vec<Term>,
}

impl EntrySum<'_> {
    /// Adds the entries of a part of the table, each times `picked` and its own bits.
    fn add(
        &mut self,
        entries: &[f64],
        shape: &[usize],
        axes: &[Rc<[Case]>],
        picked: &Term,
    ) -> Result<()> {
        let Some((positions, later_axes)) = axes.split_first() else {
            Limit::TERMS.check(self.terms.len() + 1)?;
            self.terms.push(picked.times(&Term::new(entries[0], [])));
            return Ok(());
        };
        let stride = entries.len() / shape[0];
        for case in positions.iter() {
            let part = &entries[case.value as usize * stride..][..stride];
            if part == [0.0] || case.setting.is_some_and(|setting| self.excludes(setting)) {
                continue;
            }
            let earlier = self.settings.len();
            self.settings.extend(case.setting);
            for factor in case.is_taken.terms() {
                self.add(part, &shape[1..], later_axes, &picked.times(factor))?;
            }
            self.settings.truncate(earlier);
        }
        Ok(())
    }

    /// Whether no feasible point has this setting with the earlier ones. That leaves out the distance
    /// from a city to itself, which is often given as a huge number and would inflate the penalties.
    fn excludes(&self, (var, value): (Var, f64)) -> bool {
        let group = |var: Var| self.plan.needs[var.index()].differs_in;
        self.settings.iter().any(|&(other, its_value)| {
            if other == var {
                its_value != value
            } else {
                its_value == value && group(var).is_some() && group(var) == group(other)
            }
        })
    }
}
