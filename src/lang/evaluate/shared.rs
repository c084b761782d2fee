//! What is built once and then shared: tables, indicators and defined variables.
//!
//! A model may write the same `max(…)` or the same lookup in many rules. Each distinct one is a
//! single variable of the model, so evaluating an expression twice adds nothing.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};

use super::Evaluator;
use crate::lang::error::Result;
use crate::lang::value::{Fingerprint, Keys, Outcomes, Value};
use crate::model::{Condition, Definition, Limit, Table, Var};

#[derive(Default)]
pub struct Shared {
    /// Indicators by their conditions, and defined variables by their definitions.
    variables: FxHashMap<Fingerprint, Var>,
    /// By a hash of their entries.
    tables: FxHashMap<u64, Vec<Arc<Table>>>,
    /// The cases of declared variables, by those cases.
    cases: FxHashMap<Fingerprint, Cases>,
    /// The outcomes of each operation on choices, by the operation and its operands.
    pub(super) outcomes: FxHashMap<Fingerprint, Rc<Outcomes>>,
    /// The value of each data file that has been read, by its name.
    pub data: FxHashMap<String, Value>,
    /// The entries of all tables and outcomes so far.
    cells: u64,
}

/// The values that a declared variable can take.
#[derive(Clone)]
pub struct Cases {
    pub keys: Rc<Keys>,
    pub outcomes: Rc<Outcomes>,
}

impl Shared {
    /// Accounts for the memory of a table that is about to be built.
    pub fn reserve(&mut self, cells: u64) -> Result<()> {
        Limit::TERMS.check(self.cells.saturating_add(cells))?;
        self.cells += cells;
        Ok(())
    }

    pub fn table(&mut self, shape: Vec<usize>, values: Vec<f64>) -> Result<Arc<Table>> {
        let mut hasher = FxHasher::default();
        for value in &values {
            value.to_bits().swap_bytes().hash(&mut hasher);
        }
        let table = Table::new(shape, values)?;
        let alike = self.tables.entry(hasher.finish()).or_default();
        if let Some(known) = alike.iter().find(|known| ***known == table) {
            return Ok(known.clone());
        }
        let table = Arc::new(table);
        alike.push(table.clone());
        Ok(table)
    }

    /// The cases of a variable, which must be distinct keys, and at least one.
    pub fn cases(&mut self, items: Vec<Value>) -> Result<Cases> {
        let fingerprint = Fingerprint::of_values(&items);
        if let Some(known) = self.cases.get(&fingerprint) {
            return Ok(known.clone());
        }
        let keys = Rc::new(Keys::new(items.iter().cloned())?);
        let outcomes = match items.iter().map(Value::as_number).collect() {
            Some(numbers) => Outcomes::Numbers(self.table(vec![items.len()], numbers)?),
            None => Outcomes::Values(items),
        };
        let cases = Cases { keys, outcomes: Rc::new(outcomes) };
        self.cases.insert(fingerprint, cases.clone());
        Ok(cases)
    }
}

impl Evaluator<'_> {
    /// The bit that is 1 exactly when a condition holds. `text` names it, if it is new.
    pub fn indicator(&mut self, condition: Condition, text: &str) -> Result<Var> {
        let fingerprint = Fingerprint::of_condition(&condition);
        if let Some(&known) = self.shared.variables.get(&fingerprint) {
            return Ok(known);
        }
        let var = self.model.indicator(text, condition)?;
        self.shared.variables.insert(fingerprint, var);
        Ok(var)
    }

    /// The variable that has this definition. `text` names it, if it is new.
    pub fn defined(&mut self, definition: Definition, text: &str) -> Result<Var> {
        let fingerprint = Fingerprint::of_definition(&definition);
        if let Some(&known) = self.shared.variables.get(&fingerprint) {
            return Ok(known);
        }
        let var = self.model.define(text, definition)?;
        self.shared.variables.insert(fingerprint, var);
        Ok(var)
    }
}
