//! Defined variables, through which a model keeps a `max`, a table or an `all_different` whole.
//!
//! A *defined variable* is a number that is computed from earlier variables. It stands in
//! polynomials like any other, and answers do not list it. For example, `all_different(xs)` is the
//! condition `r <= 0`, where `r` is defined as [`Definition::Repeats`] of `xs`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Domain, Label, Limit, Model, ModelError, Polynomial, Role, Var};

/// How a defined variable is computed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Definition {
    /// The greatest of one or more values.
    Max(Vec<Polynomial>),
    /// The least of one or more values.
    Min(Vec<Polynomial>),
    /// The absolute value.
    Abs(Polynomial),
    /// The entry of a table, at a position along each of its axes.
    Lookup { table: Arc<Table>, axes: Vec<Axis> },
    /// How many arguments repeat an earlier one's value: 0 exactly when all differ.
    Repeats(Vec<Polynomial>),
    /// The total length by which half-open intervals overlap, pair by pair: 0 exactly when none
    /// do. An interval whose length is 0 or less is empty, and overlaps nothing.
    Overlap { starts: Vec<Polynomial>, lengths: Vec<Polynomial> },
}

/// How a lookup picks its position along one axis of a table.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Axis {
    /// The position is the polynomial's value, from 0. By [`Model::range`] it is inside the table.
    Index(Polynomial),
    /// Position k is weighted by the k-th bit. With one bit set that is an index; in general a
    /// lookup is the sum of `table[a, b] * rows[a] * columns[b]`. Lookups that use the same bits
    /// should share the list, which is then scanned once for each point.
    Bits(Arc<[Var]>),
}

/// Finite numbers along one or more axes.
#[derive(Debug, PartialEq)]
pub(crate) struct Table {
    shape: Vec<usize>,
    values: Vec<f64>,
    /// The least and the greatest entry.
    extremes: (f64, f64),
    /// The sum of the entries below zero, and that of those above.
    totals: (f64, f64),
    nonzeros: usize,
    is_whole: bool,
}

impl Table {
    /// A table with `shape[k]` positions along axis k. In `values` the last axis runs fastest.
    pub fn new(shape: Vec<usize>, values: Vec<f64>) -> Result<Self, ModelError> {
        let cells = shape.iter().try_fold(1_usize, |cells, &size| cells.checked_mul(size));
        if shape.is_empty() || values.is_empty() || cells != Some(values.len()) {
            return Err(ModelError::Malformed("a table needs one entry for each of its cells"));
        }
        Limit::NESTING.check(shape.len())?;
        let entries = || values.iter().copied();
        if !entries().all(f64::is_finite) {
            return Err(ModelError::NotFinite("a table".to_owned()));
        }
        let least = entries().fold(f64::INFINITY, f64::min);
        let greatest = entries().fold(f64::NEG_INFINITY, f64::max);
        let negative = entries().map(|value| value.min(0.0)).sum();
        let positive = entries().map(|value| value.max(0.0)).sum();
        Ok(Self {
            extremes: (least, greatest),
            totals: (negative, positive),
            nonzeros: entries().filter(|&value| value != 0.0).count(),
            is_whole: entries().all(|value| value.fract() == 0.0),
            shape,
            values,
        })
    }

    /// The number of positions along each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The entries, with the last axis running fastest.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many entries are not 0.
    pub fn nonzeros(&self) -> usize {
        self.nonzeros
    }
}

impl Definition {
    /// The polynomials that it is computed from. The bits of an [`Axis::Bits`] are not among them.
    pub fn arguments(&self) -> Vec<&Polynomial> {
        match self {
            Self::Max(arguments) | Self::Min(arguments) | Self::Repeats(arguments) => {
                arguments.iter().collect()
            }
            Self::Abs(argument) => vec![argument],
            Self::Lookup { axes, .. } => axes.iter().filter_map(Axis::index).collect(),
            Self::Overlap { starts, lengths } => starts.iter().chain(lengths).collect(),
        }
    }

    /// A domain that holds its value wherever the model's variables have legal values.
    pub(super) fn domain(&self, model: &Model) -> Domain {
        let (lower, upper) = self.bounds(model);
        let is_whole = match self {
            Self::Lookup { table, .. } => table.is_whole,
            Self::Repeats(_) => true,
            Self::Max(_) | Self::Min(_) | Self::Abs(_) | Self::Overlap { .. } => {
                self.arguments().into_iter().all(|argument| model.is_whole_number(argument))
            }
        };
        if is_whole {
            Domain::Integer { lower, upper }
        } else {
            Domain::Real { lower, upper, step: None }
        }
    }

    fn bounds(&self, model: &Model) -> (f64, f64) {
        let combine = |arguments: &[Polynomial], pick: fn(f64, f64) -> f64| {
            let ranges = arguments.iter().map(|argument| model.range(argument));
            ranges
                .reduce(|(least, most), (low, high)| (pick(least, low), pick(most, high)))
                .unwrap_or_default()
        };
        match self {
            Self::Max(arguments) => combine(arguments, f64::max),
            Self::Min(arguments) => combine(arguments, f64::min),
            Self::Abs(argument) => {
                let (least, most) = model.range(argument);
                (least.max(-most).max(0.0), most.max(-least))
            }
            Self::Lookup { table, axes } if axes.iter().all(|axis| axis.picks_one(model)) => {
                table.extremes
            }
            Self::Lookup { table, .. } => table.totals,
            Self::Repeats(arguments) => (0.0, arguments.len().saturating_sub(1) as f64),
            Self::Overlap { lengths, .. } => {
                // An interval overlaps each later one by at most its own length.
                let mut most = 0.0;
                for (later, length) in lengths.iter().rev().enumerate().skip(1) {
                    let (_, longest) = model.range(length);
                    most += later as f64 * longest.max(0.0);
                }
                (0.0, most)
            }
        }
    }

    /// Checks that the parts fit together.
    fn check(&self, model: &Model) -> Result<(), ModelError> {
        match self {
            Self::Max(arguments) | Self::Min(arguments) if arguments.is_empty() => {
                Err(ModelError::Malformed("the greatest or least of nothing has no value"))
            }
            Self::Overlap { starts, lengths } if starts.len() != lengths.len() => {
                Err(ModelError::Malformed("each interval needs one start and one length"))
            }
            Self::Lookup { table, axes } if axes.len() != table.shape.len() => {
                Err(ModelError::Malformed("a lookup needs one index for each axis of its table"))
            }
            Self::Lookup { table, axes } => {
                axes.iter().zip(&table.shape).try_for_each(|(axis, &size)| axis.check(size, model))
            }
            Self::Max(_) | Self::Min(_) | Self::Abs(_) => Ok(()),
            Self::Repeats(_) | Self::Overlap { .. } => Ok(()),
        }
    }
}

impl Axis {
    /// The polynomial of an [`Axis::Index`].
    pub fn index(&self) -> Option<&Polynomial> {
        match self {
            Self::Index(index) => Some(index),
            Self::Bits(_) => None,
        }
    }

    /// Whether legal values always pick exactly one position: by an index, or by the cases of one
    /// discrete variable.
    fn picks_one(&self, model: &Model) -> bool {
        let Self::Bits(bits) = self else { return true };
        let Role::Case(discrete) = model.variables[bits[0].index()].role else { return false };
        model.discretes[discrete].bits().eq(bits.iter().copied())
    }

    /// Checks that it fits an axis with `size` positions.
    fn check(&self, size: usize, model: &Model) -> Result<(), ModelError> {
        match self {
            Self::Index(index) => {
                let (least, most) = model.range(index);
                if !(model.is_whole_number(index) && least >= 0.0 && most < size as f64) {
                    return Err(ModelError::Malformed("an index must be whole and in its table"));
                }
            }
            Self::Bits(bits) => {
                if bits.len() != size {
                    return Err(ModelError::Malformed("an axis needs one bit for each position"));
                }
                for &bit in bits.iter() {
                    if model.own(bit)?.domain != Domain::Binary {
                        return Err(ModelError::Malformed("only bits can pick a table's entry"));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Model {
    /// Adds a number that is computed from earlier variables. Answers do not list it.
    pub(crate) fn define(
        &mut self,
        name: impl Into<String>,
        definition: Definition,
    ) -> Result<Var, ModelError> {
        let name = name.into();
        let owner = format!("`{name}`");
        let mut terms = 0;
        for argument in definition.arguments() {
            self.check(&owner, argument)?;
            terms += argument.terms().len();
        }
        definition.check(self)?;
        self.count_terms(terms)?;
        let var = self.push(name.into(), definition.domain(self), Role::Declared)?;
        self.variables[var.index()].definition = Some(Arc::new(definition));
        Ok(var)
    }

    /// Declares a variable for each label, such that no two take the same case. Each is an integer:
    /// the position of its case. There may be fewer labels than cases.
    ///
    /// That they differ is a hard constraint, which is named after the first label: `order` for
    /// `order[0]`.
    pub(crate) fn permutation(
        &mut self,
        labels: impl IntoIterator<Item = impl Into<Label>>,
        cases: Arc<[Label]>,
    ) -> Result<Vec<Var>, ModelError> {
        let labels: Vec<Label> = labels.into_iter().map(Into::into).collect();
        let Some(first) = labels.first().map(Label::to_string) else { return Ok(Vec::new()) };
        let name = first.split_once('[').map_or(first.as_str(), |(name, _)| name);
        if labels.len() > cases.len() {
            return Err(ModelError::Malformed(
                "a permutation needs a case for each of its members",
            ));
        }
        let mut seen = FxHashSet::default();
        if let Some(repeated) = cases.iter().find(|&case| !seen.insert(case)) {
            return Err(ModelError::Duplicate(format!("{name}={repeated}").into()));
        }
        let mut members = Vec::with_capacity(labels.len());
        for label in labels {
            let member = self.integer(label, 0, cases.len() as i64 - 1)?;
            self.variables[member.index()].cases = Some(Arc::clone(&cases));
            members.push(member);
        }
        let positions = members.iter().map(|&member| member.into()).collect();
        let repeats = self.define(name, Definition::Repeats(positions))?;
        self.require(name, Polynomial::from(repeats).at_most(0.0))?;
        Ok(members)
    }

    /// Whether any variable is defined, so that the polynomials alone are not the whole model.
    pub(crate) fn has_definitions(&self) -> bool {
        self.variables.iter().any(|variable| variable.definition.is_some())
    }

    /// Whether [`Model::permutation`] declared any variable.
    pub(crate) fn has_permutation(&self) -> bool {
        self.variables.iter().any(|variable| variable.cases.is_some())
    }

    /// Whether a polynomial, with its constant, is a whole number at every point.
    pub(crate) fn is_whole_number(&self, polynomial: &Polynomial) -> bool {
        self.is_whole(polynomial) && polynomial.constant().fract() == 0.0
    }
}
