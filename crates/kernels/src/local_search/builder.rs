//! Putting a [`FlatModel`] together.

use super::definitions::{Definition, Function};
use super::model::{Choice, Domain, FlatModel, Options, Permutation, Purpose, Role, Row};
use crate::lists::{Lists, NONE};

/// Up to this many variables, the energy's couplings are also kept as a matrix.
const MOST_VARIABLES_IN_MATRIX: usize = 1200;
/// A sweep has a move for each movable variable, but at least this many moves…
const FEWEST_MOVES_PER_SWEEP: usize = 32;
/// …and one for every so many rows, since each sweep ends by going over their weights.
const ROWS_PER_MOVE: usize = 8;

/// A coefficient times some variables, ascending, with one entry for each power.
#[derive(Clone)]
pub struct Product {
    pub coefficient: f64,
    pub vars: Box<[u32]>,
}

/// A polynomial.
#[derive(Clone, Default)]
pub struct Sum {
    pub constant: f64,
    pub linear: Vec<(u32, f64)>,
    pub products: Vec<Product>,
}

/// Where a row's activity has to lie.
#[derive(Clone, Copy)]
pub struct Limits {
    pub lower: f64,
    pub upper: f64,
    /// Whether it has to lie outside instead.
    pub is_negated: bool,
}

impl Limits {
    pub const NONE: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn between(lower: f64, upper: f64) -> Self {
        Self { lower, upper, is_negated: false }
    }
}

pub struct Builder {
    domains: Vec<Domain>,
    roles: Vec<Role>,
    choices: Vec<Choice>,
    slots: u32,
    rows: Vec<Row>,
    /// Each linear term of a row, under its variable.
    column_entries: Vec<(usize, (u32, f64))>,
    products: Vec<(u32, Product)>,
    definitions: Vec<Definition>,
    tables: Vec<Vec<f64>>,
    linear: Vec<f64>,
    couplings: Vec<(u32, u32, f64)>,
    energy_products: Vec<Product>,
    finest_cost: f64,
}

impl Builder {
    /// A model of free variables, with no rows and an energy of zero.
    pub fn new(domains: Vec<Domain>) -> Self {
        Self {
            roles: vec![Role::Free; domains.len()],
            linear: vec![0.0; domains.len()],
            domains,
            choices: Vec::new(),
            slots: 0,
            rows: Vec::new(),
            column_entries: Vec::new(),
            products: Vec::new(),
            definitions: Vec::new(),
            tables: Vec::new(),
            couplings: Vec::new(),
            energy_products: Vec::new(),
            finest_cost: f64::INFINITY,
        }
    }

    pub fn fix(&mut self, var: usize, value: f64) {
        self.roles[var] = Role::Fixed(value);
    }

    /// Makes every move keep exactly one of these bits set.
    pub fn add_one_hot(&mut self, bits: Vec<u32>) {
        self.add_choice(Options::Bits(bits), None);
    }

    /// Makes every move keep these items in different slots. They all have the same number of
    /// options, and no fewer than there are items.
    pub fn add_permutation(&mut self, items: Vec<Options>) {
        let permutation = Permutation {
            first_choice: self.choices.len() as u32,
            items: items.len() as u32,
            first_slot: self.slots,
            slots: items.first().map_or(0, Options::count) as u32,
        };
        self.slots += permutation.slots;
        for options in items {
            self.add_choice(options, Some(permutation));
        }
    }

    fn add_choice(&mut self, options: Options, permutation: Option<Permutation>) {
        let choice = self.choices.len() as u32;
        match &options {
            Options::Bits(bits) => {
                for (option, &bit) in (0..).zip(bits) {
                    self.roles[bit as usize] = Role::Option { choice, option };
                }
            }
            Options::Values { var, .. } => self.roles[*var as usize] = Role::Selector { choice },
        }
        self.choices.push(Choice { options, permutation });
    }

    /// The number that the next row will get.
    pub fn next_row(&self) -> u32 {
        self.rows.len() as u32
    }

    /// Adds a row, and returns its number.
    pub fn add_row(&mut self, sum: Sum, limits: Limits, purpose: Purpose) -> u32 {
        let row = self.next_row();
        let Sum { constant, linear: mut entries, products } = sum;
        let terms = entries.len() + products.len();
        let linear_size: f64 = entries.iter().map(|(_, coefficient)| coefficient.abs()).sum();
        let product_size: f64 = products.iter().map(|product| product.coefficient.abs()).sum();
        let scale = if terms == 0 { 1.0 } else { terms as f64 / (linear_size + product_size) };

        for (var, coefficient) in &mut entries {
            self.column_entries.push((*var as usize, (row, *coefficient)));
            if !products.is_empty() {
                *coefficient = f64::NAN;
            }
        }
        for product in products {
            entries.extend(product.vars.iter().map(|&var| (var, f64::NAN)));
            self.products.push((row, product));
        }
        if let Purpose::Soft(price) = purpose {
            self.finest_cost = self.finest_cost.min(price.of(1.0));
        }
        let Limits { lower, upper, is_negated } = limits;
        let is_read = false;
        self.rows.push(Row {
            lower,
            upper,
            is_negated,
            is_read,
            purpose,
            scale,
            constant,
            entries,
        });
        row
    }

    /// Adds a table for [`Function::Lookup`], and returns its number.
    pub fn add_table(&mut self, values: Vec<f64>) -> usize {
        self.tables.push(values);
        self.tables.len() - 1
    }

    /// Makes a variable a function of some rows. No variable may depend on itself.
    pub fn define(&mut self, var: usize, function: Function) {
        self.roles[var] = Role::Defined { definition: self.definitions.len() as u32 };
        self.definitions.push(Definition { var: var as u32, function });
    }

    /// Adds a term to the energy. Its variables ascend, and terms in two variables come in
    /// ascending order, each pair once.
    pub fn add_energy_term(&mut self, coefficient: f64, vars: &[u32]) {
        match *vars {
            [] => return,
            [var] => self.linear[var as usize] += coefficient,
            [u, v] if u != v => self.couplings.push((u, v, coefficient)),
            _ => self.energy_products.push(Product { coefficient, vars: vars.into() }),
        }
        self.finest_cost = self.finest_cost.min(coefficient.abs());
    }

    pub fn build(mut self) -> FlatModel {
        let count = self.domains.len();
        for row in &mut self.rows {
            row.entries.retain(|&(var, _)| !matches!(self.roles[var as usize], Role::Fixed(_)));
        }
        let readers = self.readers();
        let coupling_matrix = self.coupling_matrix();
        let movable = self.movable();

        let both_ways = (self.couplings.iter())
            .flat_map(|&(u, v, bias)| [(u as usize, (v, bias)), (v as usize, (u, bias))]);
        self.products.extend(self.energy_products.into_iter().map(|product| (NONE, product)));
        let product_uses = self.products.iter().zip(0..).flat_map(|((_, product), position)| {
            product.vars.chunk_by(PartialEq::eq).map(move |power| (power[0] as usize, position))
        });
        let options_to_try = movable.len().max(self.slots as usize);
        let fewest_moves = FEWEST_MOVES_PER_SWEEP.max(self.rows.len() / ROWS_PER_MOVE);
        FlatModel {
            moves_per_sweep: options_to_try.max(fewest_moves),
            finest_cost: if self.finest_cost.is_finite() { self.finest_cost } else { 1.0 },
            couplings: Lists::new(count, both_ways),
            columns: Lists::new(count, self.column_entries.iter().copied()),
            products_of: Lists::new(count, product_uses),
            coupling_matrix,
            movable,
            readers,
            domains: self.domains,
            roles: self.roles,
            choices: self.choices,
            slots: self.slots as usize,
            linear: self.linear,
            rows: self.rows,
            products: self.products,
            definitions: self.definitions,
            tables: self.tables,
        }
    }

    fn movable(&self) -> Vec<u32> {
        let is_movable = |&var: &u32| match self.roles[var as usize] {
            Role::Free | Role::Option { .. } | Role::Selector { .. } => true,
            Role::Fixed(_) | Role::Defined { .. } => false,
        };
        (0..self.roles.len() as u32).filter(is_movable).collect()
    }

    /// Lists the definitions under the rows that they read, and marks those rows.
    fn readers(&mut self) -> Lists<u32> {
        let mut entries = Vec::new();
        for (position, definition) in (0..).zip(&self.definitions) {
            for row in definition.function.rows() {
                self.rows[row as usize].is_read = true;
                entries.push((row as usize, position));
            }
        }
        Lists::new(self.rows.len(), entries.into_iter())
    }

    fn coupling_matrix(&self) -> Vec<f64> {
        let count = self.domains.len();
        if count > MOST_VARIABLES_IN_MATRIX || self.couplings.is_empty() {
            return Vec::new();
        }
        let mut matrix = vec![0.0; count * count];
        for &(u, v, bias) in &self.couplings {
            matrix[u as usize * count + v as usize] = bias;
            matrix[v as usize * count + u as usize] = bias;
        }
        matrix
    }
}
