//! Running the outer loops of a split sum, and building the sum from what each pass leaves.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::product::{Factor, Product};
use super::split::{Side, Split};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, compute};
use crate::lang::parse::syntax::{Comprehension, Expr};
use crate::lang::value::{Fingerprint, Keys, Value, sorted_positions};
use crate::model::{Algebra, Axis, Definition, Limit, Polynomial, Table, Term, Var};

/// A sum of fewer terms than this is written out: that takes well under a second.
pub const LARGE_SUM: u64 = 250_000;
/// A split that needs more tables than this shares too little.
const MOST_TABLES: usize = 8;
/// With fewer outer passes than this, the tables are nearly as large as the terms that they save.
const FEWEST_PASSES: usize = 3;
/// A table is not built beyond this many cells.
const MOST_CELLS: usize = 4_000_000;

/// What the inner loops add up to: a coefficient for each value of the two sides' names.
struct Coefficients {
    rows: Vec<Value>,
    columns: Vec<Value>,
    table: Arc<Table>,
    /// The positions in the table of the entries that are not zero.
    nonzeros: Vec<u32>,
    /// How many passes of the inner loops went into it.
    passes: u64,
}

/// One pass of the outer loops.
struct OuterPass {
    factor: f64,
    coefficients: Rc<Coefficients>,
    rows: Arc<[Var]>,
    columns: Arc<[Var]>,
}

/// What the passes share, by the values of the inputs that it was built from.
#[derive(Default)]
struct Caches {
    /// `None` where the inner loops have no pass.
    tables: FxHashMap<Fingerprint, Option<Rc<Coefficients>>>,
    sides: FxHashMap<Fingerprint, Arc<[Var]>>,
    distinct_sides: FxHashSet<Arc<[Var]>>,
}

/// Ends the attempt at one split. Nobody sees the message.
fn unsuitable() -> Error {
    Error::already_reported()
}

impl<'a> Evaluator<'a> {
    /// The value of a sum, if it is large and can be factored.
    pub fn factored_sum(&mut self, generator: &Comprehension<'a>) -> Result<Option<Value>> {
        let product = Product::of(generator);
        for split in product.splits(&self.names) {
            let steps = self.steps;
            let locals = self.names.local_count();
            match self.outer_passes(&split, product.sign) {
                Ok(passes) => {
                    let size: u64 = passes.iter().map(|pass| pass.coefficients.passes).sum();
                    if size >= self.large_sum {
                        return self.sum_of_passes(passes, generator.element.text).map(Some);
                    }
                    self.steps = steps;
                    break;
                }
                Err(error) if self.is_out_of_steps() => return Err(error),
                Err(_) => {
                    self.steps = steps;
                    self.names.drop_locals_from(locals);
                }
            }
        }
        Ok(None)
    }

    fn outer_passes(&mut self, split: &Split<'_, 'a>, sign: f64) -> Result<Vec<OuterPass>> {
        let mut caches = Caches::default();
        let mut passes = Vec::new();
        self.repeat_steps(&split.outer.steps, &mut |this, _| {
            let Some(coefficients) = this.cached_coefficients(split, &mut caches)? else {
                return Ok(());
            };
            let factor = sign * this.product_of(&split.outer.factors)?;
            let rows = this.bits(&split.rows, &coefficients, &coefficients.rows, &mut caches)?;
            let columns =
                this.bits(&split.columns, &coefficients, &coefficients.columns, &mut caches)?;
            passes.push(OuterPass { factor, coefficients, rows, columns });
            Ok(Limit::VARIABLES.check(passes.len())?)
        })?;
        Ok(passes)
    }

    fn product_of(&mut self, factors: &[Factor<'_, 'a>]) -> Result<f64> {
        let mut product = 1.0;
        for factor in factors {
            product = compute(product, factor.operator, self.evaluate(factor.expr)?.number()?)?;
        }
        Ok(product)
    }

    fn fingerprint_of(&mut self, inputs: &[&Expr<'a>]) -> Result<Fingerprint> {
        let mut fingerprint = Fingerprint::default();
        for input in inputs {
            fingerprint.value(&self.evaluate(input)?);
        }
        Ok(fingerprint)
    }

    fn cached_coefficients(
        &mut self,
        split: &Split<'_, 'a>,
        caches: &mut Caches,
    ) -> Result<Option<Rc<Coefficients>>> {
        let fingerprint = self.fingerprint_of(&split.table_inputs)?;
        if let Some(known) = caches.tables.get(&fingerprint) {
            return Ok(known.clone());
        }
        if caches.tables.len() == MOST_TABLES {
            return Err(unsuitable());
        }
        let coefficients = self.coefficients(split)?.map(Rc::new);
        caches.tables.insert(fingerprint, coefficients.clone());
        Ok(coefficients)
    }

    /// Runs the inner loops.
    fn coefficients(&mut self, split: &Split<'_, 'a>) -> Result<Option<Coefficients>> {
        let mut rows = Keys::default();
        let mut columns = Keys::default();
        let mut entries = Vec::new();
        self.repeat_steps(&split.inner.steps, &mut |this, _| {
            let value_of = |side: &Side| this.names.find(side.name).cloned().ok_or_else(unsuitable);
            let row = rows.insert(value_of(&split.rows)?)?;
            let column = columns.insert(value_of(&split.columns)?)?;
            entries.push((row as u32, column as u32, this.product_of(&split.inner.factors)?));
            let cells = rows.len().saturating_mul(columns.len());
            if cells.max(entries.len()) > MOST_CELLS { Err(unsuitable()) } else { Ok(()) }
        })?;
        if entries.is_empty() {
            return Ok(None);
        }
        let (rows, row_places) = in_order(&rows);
        let (columns, column_places) = in_order(&columns);
        let mut values = vec![0.0; rows.len() * columns.len()];
        for &(row, column, value) in &entries {
            values[row_places[row as usize] * columns.len() + column_places[column as usize]] +=
                value;
        }
        let nonzeros =
            (0..values.len() as u32).filter(|&cell| values[cell as usize] != 0.0).collect();
        self.shared.reserve(values.len() as u64)?;
        let table = self.shared.table(vec![rows.len(), columns.len()], values)?;
        Ok(Some(Coefficients { rows, columns, table, nonzeros, passes: entries.len() as u64 }))
    }

    /// A side's bit in the present outer pass, for each of the `values` of its name.
    fn bits(
        &mut self,
        side: &Side<'_, 'a>,
        coefficients: &Rc<Coefficients>,
        values: &[Value],
        caches: &mut Caches,
    ) -> Result<Arc<[Var]>> {
        let mut fingerprint = self.fingerprint_of(&side.inputs)?;
        fingerprint.address(coefficients);
        fingerprint.text(side.name);
        if let Some(known) = caches.sides.get(&fingerprint) {
            return Ok(known.clone());
        }
        self.spend(values.len() as u64)?;
        let mut bits = Vec::with_capacity(values.len());
        let locals = self.names.local_count();
        for value in values {
            self.names.bind_name(side.name, value.clone());
            bits.push(single_bit(&self.evaluate(side.bit)?).ok_or_else(unsuitable)?);
            self.names.drop_locals_from(locals);
        }
        let bits = caches.distinct_sides.get(&bits[..]).cloned().unwrap_or_else(|| bits.into());
        caches.distinct_sides.insert(bits.clone());
        caches.sides.insert(fingerprint, bits.clone());
        Ok(bits)
    }

    fn sum_of_passes(&mut self, mut passes: Vec<OuterPass>, text: &str) -> Result<Value> {
        passes.retain(|pass| pass.factor != 0.0);
        let written_out: u64 =
            passes.iter().map(|pass| pass.coefficients.nonzeros.len() as u64).sum();
        let is_large = written_out >= self.large_sum && passes.len() >= FEWEST_PASSES;
        let mut terms = Vec::new();
        for OuterPass { factor, coefficients, rows, columns } in passes {
            let Coefficients { table, nonzeros, .. } = &*coefficients;
            if is_large && nonzeros.len() > rows.len().max(columns.len()) {
                let axes = vec![Axis::Bits(rows), Axis::Bits(columns)];
                let lookup =
                    self.defined(Definition::Lookup { table: table.clone(), axes }, text)?;
                terms.push(Term::new(factor, [lookup]));
                continue;
            }
            Limit::TERMS.check(terms.len() + nonzeros.len())?;
            for cell in nonzeros.iter().map(|&cell| cell as usize) {
                let pair = [rows[cell / columns.len()], columns[cell % columns.len()]];
                terms.push(Term::new(factor * table.values()[cell], pair));
            }
        }
        Ok(Polynomial::from(terms).into())
    }
}

/// The keys in ascending order, if they have one, and the place there of each. Both sides of a
/// table then list the same keys alike, whatever its filters leave out.
fn in_order(keys: &Keys) -> (Vec<Value>, Vec<usize>) {
    let keys: Vec<Value> = keys.iter().collect();
    let order = sorted_positions(&keys).unwrap_or_else(|_| (0..keys.len()).collect());
    let mut places = vec![0; keys.len()];
    for (place, &position) in order.iter().enumerate() {
        places[position] = place;
    }
    (order.into_iter().map(|position| keys[position].clone()).collect(), places)
}

/// The bit that a value is: a binary variable, or that a discrete one takes a case.
fn single_bit(value: &Value) -> Option<Var> {
    let terms = match value {
        Value::Term(term) => std::slice::from_ref(term),
        Value::Test(test) => match test.bits.as_deref()? {
            [only] => only.terms(),
            _ => return None,
        },
        _ => return None,
    };
    let [term] = terms else { return None };
    match *term.vars() {
        [bit] if term.coefficient == 1.0 && bit.algebra() == Algebra::Bit => Some(bit),
        _ => None,
    }
}
