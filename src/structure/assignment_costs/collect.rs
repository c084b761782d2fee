//! Sorting the objective's terms and the constraints by the items that they depend on.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::tabulate::Tabulator;
use crate::model::tolerance::proof as tolerance;
use crate::model::{Axis, Definition, Model, Polynomial, Table, Term, Var};
use crate::structure::Structure;
use crate::structure::permutation::Permutation;

/// The entries of all tables over pairs of slots that may be made, beyond a few for each term.
const MOST_ENTRIES: usize = 12_000_000;
const ENTRIES_PER_TERM: usize = 8;

/// A cost for each pair of slots, row by row, and the pairs of items that pay a multiple of it.
pub(super) struct SharedTable {
    pub values: Vec<f64>,
    /// The item whose slot is the row, the item whose slot is the column, and the multiple.
    pub payers: Vec<(usize, usize, f64)>,
}

/// Everything is over all items and slots, pinned or not, and is an energy.
pub(super) struct Collected {
    /// The permutation, with items and slots exchanged if that makes the costs sparser.
    pub permutation: Permutation,
    /// For each item, its cost in each slot; empty where it has none.
    pub slot_costs: Vec<Vec<f64>>,
    pub tables: Vec<SharedTable>,
    /// How far each item is from keeping the hard constraints in each slot, in the same form.
    pub slot_violations: Vec<Vec<f64>>,
    pub pair_violations: Vec<SharedTable>,
}

/// For each slot, the position along an axis of a table that it stands for.
type Positions = Vec<Option<u32>>;

/// The lookups into one table whose axes are read in one way.
struct Lookups<'a> {
    table: &'a Table,
    payers: Vec<(usize, usize, f64)>,
}

struct Collector<'a> {
    model: &'a Model,
    tabulator: Tabulator<'a>,
    slot_costs: Vec<Vec<f64>>,
    /// The products of two bits, by their pair of items: each with its slots and coefficient.
    products: IndexMap<[usize; 2], Vec<(u32, u32, f64)>, FxBuildHasher>,
    /// By the table's address and the numbers of its axes' positions.
    lookups: IndexMap<(*const Table, [usize; 2]), Lookups<'a>, FxBuildHasher>,
    positions: IndexSet<Positions, FxBuildHasher>,
    /// The item and the number of the positions of each axis that has been read.
    bit_axes: FxHashMap<*const Var, Option<(usize, usize)>>,
    index_axes: Vec<Option<(&'a Polynomial, usize)>>,
    /// Any other terms of one or two items, by those items.
    other_terms: IndexMap<Vec<usize>, Vec<Term>, FxBuildHasher>,
}

impl Collected {
    /// `None` if the objective does not depend on the permutation, or is too large to tabulate.
    pub fn of(model: &Model, structure: &Structure, permutation: &Permutation) -> Option<Self> {
        let mut views: Vec<Permutation> =
            [Some(permutation.clone()), permutation.transposed()].into_iter().flatten().collect();
        views.sort_by_cached_key(|view| {
            density(model, &Tabulator::new(model, view, &structure.pinned))
        });
        let mut collector =
            Collector::new(model, Tabulator::new(model, &views[0], &structure.pinned));
        for term in model.objective().variable_terms() {
            collector.add_term(term);
        }
        let mut collected = collector.finish()?;
        for (position, view) in views.iter().enumerate() {
            collected.add_constraints(
                model,
                Tabulator::new(model, view, &structure.pinned),
                position == 1,
            );
        }
        for (item, choice) in
            views[0].items.iter().enumerate().filter(|(_, choice)| choice.vars().len() > 1)
        {
            for (slot, &bit) in choice.vars().iter().enumerate() {
                if model.variables()[bit].fixed == Some(0.0) {
                    add_entry(&mut collected.slot_violations[item], views[0].slots, slot, 1.0);
                }
            }
        }
        collected.pin_items_with_one_slot();
        Some(collected)
    }

    /// Treats `require order[0] == depot` as `fix order[0] = depot`.
    fn pin_items_with_one_slot(&mut self) {
        let pins = &mut self.permutation.pins;
        for (item, violations) in self.slot_violations.iter().enumerate() {
            let mut allowed = (0..violations.len()).filter(|&slot| violations[slot] == 0.0);
            let only_slot = allowed.next().filter(|_| allowed.next().is_none());
            if pins[item].is_none() && !pins.contains(&only_slot) {
                pins[item] = only_slot;
            }
        }
    }

    /// Adds the constraints on one item or two. Seen with items and slots exchanged, only those on
    /// one are of use.
    fn add_constraints(&mut self, model: &Model, mut tabulator: Tabulator, is_transposed: bool) {
        let slots = self.permutation.slots;
        let own: FxHashSet<usize> = self.permutation.constraints.iter().copied().collect();
        for (_, constraint) in
            model.constraints().iter().enumerate().filter(|(position, _)| !own.contains(position))
        {
            let terms = constraint.condition.body.terms();
            let Some(support) = tabulator.support(terms) else { continue };
            // A lone bit belongs to one item in both views, and must not be counted twice.
            if is_transposed && (support.len() != 1 || constraint.condition.body.vars().len() == 1)
            {
                continue;
            }
            let Some(mut values) = tabulator.table(terms, &support) else { continue };
            for value in &mut values {
                let violation = constraint
                    .condition
                    .relation
                    .violation(*value, tolerance::SAME_COEFFICIENT * value.abs());
                *value = if constraint.is_hard() {
                    violation
                } else {
                    constraint.strength.price(violation)
                };
            }
            let (singles, pairs) = if constraint.is_hard() {
                (&mut self.slot_violations, &mut self.pair_violations)
            } else {
                (&mut self.slot_costs, &mut self.tables)
            };
            if let [first, second] = support[..] {
                pairs.push(SharedTable { values, payers: vec![(first, second, 1.0)] });
                continue;
            }
            for (position, value) in values.into_iter().enumerate() {
                let [item, slot] =
                    if is_transposed { [position, support[0]] } else { [support[0], position] };
                add_entry(&mut singles[item], slots, slot, value);
            }
        }
    }
}

/// Adds to one entry of a row, which is empty while it is all zeros.
pub(super) fn add_entry(row: &mut Vec<f64>, length: usize, position: usize, value: f64) {
    if value != 0.0 {
        row.resize(length, 0.0);
        row[position] += value;
    }
}

/// How badly a view suits the objective: first the lookups whose axes cut across its items, and
/// then the pairs of items that products of bits join.
fn density(model: &Model, tabulator: &Tabulator) -> (usize, usize) {
    let item_of = |var: &Var| tabulator.cell(var.index()).map(|(item, _)| item);
    let mut crossing_lookups = 0;
    let items = tabulator.permutation.items.len();
    let mut is_joined = Vec::new();
    for term in model.objective().variable_terms() {
        match term.vars() {
            [var] => {
                if let Some(Definition::Lookup { axes, .. }) =
                    model.variables()[var.index()].definition.as_deref()
                    && let Axis::Bits(bits) = &axes[0]
                {
                    crossing_lookups +=
                        usize::from(bits.first().map(item_of) != bits.last().map(item_of));
                }
            }
            [u, v] => {
                if let (Some(first), Some(second)) = (item_of(u), item_of(v)) {
                    is_joined.resize(items * items, false);
                    is_joined[first.min(second) * items + first.max(second)] = true;
                }
            }
            _ => {}
        }
    }
    (crossing_lookups, is_joined.into_iter().filter(|&is_joined| is_joined).count())
}

impl<'a> Collector<'a> {
    fn new(model: &'a Model, tabulator: Tabulator<'a>) -> Self {
        let items = tabulator.permutation.items.len();
        Self {
            model,
            tabulator,
            slot_costs: vec![Vec::new(); items],
            products: IndexMap::default(),
            lookups: IndexMap::default(),
            positions: IndexSet::default(),
            bit_axes: FxHashMap::default(),
            index_axes: vec![None; items],
            other_terms: IndexMap::default(),
        }
    }

    fn add_term(&mut self, term: &Term) {
        let coefficient = self.model.sense().sign() * term.coefficient;
        let slots = self.tabulator.permutation.slots;
        let cell = |factor: usize| self.tabulator.cell(term.vars().get(factor)?.index());
        match (term.vars(), cell(0), cell(1)) {
            ([_], Some((item, slot)), _) => {
                add_entry(&mut self.slot_costs[item], slots, slot, coefficient)
            }
            ([_, _], Some(first), Some(second)) => {
                let (item, slot) = first.min(second);
                let (other_item, other_slot) = first.max(second);
                // No permutation sets two bits of one item, or of one slot.
                if item != other_item && slot != other_slot {
                    let entry = (slot as u32, other_slot as u32, coefficient);
                    self.products.entry([item, other_item]).or_default().push(entry);
                }
            }
            (&[var], ..) if self.add_lookup(var, coefficient).is_some() => {}
            _ => {
                if let Some(support) = self.tabulator.support(std::slice::from_ref(term)) {
                    let term = Term::new(coefficient, term.vars().iter().copied());
                    self.other_terms.entry(support.to_vec()).or_default().push(term);
                }
            }
        }
    }

    /// Adds a lookup in a table with one item down the side and one across the top.
    fn add_lookup(&mut self, var: Var, coefficient: f64) -> Option<()> {
        let Definition::Lookup { table, axes } =
            self.model.variables()[var.index()].definition.as_deref()?
        else {
            return None;
        };
        let [rows, columns] = &axes[..] else { return None };
        let (first, row_positions) = self.read_axis(rows)?;
        let (second, column_positions) = self.read_axis(columns)?;
        let key = (Arc::as_ptr(table), [row_positions, column_positions]);
        let lookups =
            self.lookups.entry(key).or_insert_with(|| Lookups { table, payers: Vec::new() });
        lookups.payers.push((first, second, coefficient));
        Some(())
    }

    /// The one item that an axis depends on, and the number of its positions.
    fn read_axis(&mut self, axis: &'a Axis) -> Option<(usize, usize)> {
        match axis {
            Axis::Bits(bits) => {
                if !self.bit_axes.contains_key(&bits.as_ptr()) {
                    let read = self.read_bits(bits);
                    self.bit_axes.insert(bits.as_ptr(), read);
                }
                self.bit_axes[&bits.as_ptr()]
            }
            Axis::Index(index) => {
                let [item] = self.tabulator.support(index.terms())?[..] else { return None };
                if self.index_axes[item].is_none_or(|(known, _)| known != index) {
                    let values = self.tabulator.table(index.terms(), &[item])?;
                    let positions = values.into_iter().map(|value| Some(value as u32)).collect();
                    self.index_axes[item] = Some((index, self.positions.insert_full(positions).0));
                }
                self.index_axes[item].map(|(_, positions)| (item, positions))
            }
        }
    }

    fn read_bits(&mut self, bits: &[Var]) -> Option<(usize, usize)> {
        let (item, _) = self.tabulator.cell(bits[0].index())?;
        let mut positions = vec![None; self.tabulator.permutation.slots];
        for (position, bit) in (0..).zip(bits) {
            let (_, slot) = self.tabulator.cell(bit.index()).filter(|&(owner, _)| owner == item)?;
            positions[slot] = Some(position);
        }
        Some((item, self.positions.insert_full(positions).0))
    }

    fn finish(mut self) -> Option<Collected> {
        let permutation = self.tabulator.permutation.clone();
        let slots = permutation.slots;
        let entries = (self.products.len() + self.lookups.len()).checked_mul(slots * slots)?;
        if entries
            > (MOST_ENTRIES + ENTRIES_PER_TERM * self.model.objective().terms().len())
                .max(slots * slots)
        {
            return None;
        }
        let mut tables = Vec::new();
        for ((_, axes), Lookups { table, payers }) in self.lookups {
            let [rows, columns] = axes.map(|axis| &self.positions[axis]);
            let entry = |row: Option<u32>, column: Option<u32>| {
                table.values().get(row? as usize * table.shape()[1] + column? as usize).copied()
            };
            let values = rows.iter().flat_map(|&row| {
                columns.iter().map(move |&column| entry(row, column).unwrap_or(0.0))
            });
            tables.push(SharedTable { values: values.collect(), payers });
        }
        for ([first, second], entries) in self.products {
            let mut values = vec![0.0; slots * slots];
            for (row, column, coefficient) in entries {
                values[row as usize * slots + column as usize] += coefficient;
            }
            tables.push(SharedTable { values, payers: vec![(first, second, 1.0)] });
        }
        for (support, terms) in &self.other_terms {
            let Some(values) = self.tabulator.table(terms, support) else { continue };
            if let [first, second] = support[..] {
                tables.push(SharedTable { values, payers: vec![(first, second, 1.0)] });
                continue;
            }
            for (slot, value) in values.into_iter().enumerate() {
                add_entry(&mut self.slot_costs[support[0]], slots, slot, value);
            }
        }
        let has_costs = !tables.is_empty() || self.slot_costs.iter().any(|costs| !costs.is_empty());
        has_costs.then(|| Collected {
            slot_violations: vec![Vec::new(); permutation.items.len()],
            pair_violations: Vec::new(),
            slot_costs: self.slot_costs,
            permutation,
            tables,
        })
    }
}
