//! Variables: the handle that polynomials use, and what a model knows about each.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Condition, Label};

/// How a variable multiplies with itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Algebra {
    /// 0 or 1, so x·x = x.
    Bit,
    /// −1 or +1, so s·s = 1.
    Spin,
    /// Any number: powers stay.
    Number,
}

/// A handle to a variable. It carries its [`Algebra`], so products simplify without the model.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The variable at position `index` of a point.
    ///
    /// # Panics
    /// If `index` is 2³⁰ or more, far beyond [`Limit::VARIABLES`](super::Limit::VARIABLES).
    pub fn new(index: usize, algebra: Algebra) -> Self {
        assert!(index < 1 << 30, "variable index out of range");
        Self((index as u32) << 2 | algebra as u32)
    }

    /// The variable's position in a point.
    pub fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// How the variable multiplies with itself.
    pub fn algebra(self) -> Algebra {
        match self.0 & 3 {
            0 => Algebra::Bit,
            1 => Algebra::Spin,
            _ => Algebra::Number,
        }
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.algebra() {
            Algebra::Bit => 'x',
            Algebra::Spin => 's',
            Algebra::Number => 'n',
        };
        write!(f, "{letter}{}", self.index())
    }
}

/// The values a variable may take. Bounds are inclusive and may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    /// 0 or 1.
    Binary,
    /// −1 or +1.
    Spin,
    /// Whole numbers.
    Integer {
        /// The least value.
        lower: f64,
        /// The greatest value.
        upper: f64,
    },
    /// Real numbers.
    Real {
        /// The least value.
        lower: f64,
        /// No value exceeds this.
        upper: f64,
        /// With a step, only `lower + k·step` is allowed; without, the variable is continuous.
        step: Option<f64>,
    },
}

impl Domain {
    /// How variables of this domain multiply.
    pub fn algebra(self) -> Algebra {
        match self {
            Self::Binary => Algebra::Bit,
            Self::Spin => Algebra::Spin,
            Self::Integer { .. } | Self::Real { .. } => Algebra::Number,
        }
    }

    /// The lower and upper bound.
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Self::Binary => (0.0, 1.0),
            Self::Spin => (-1.0, 1.0),
            Self::Integer { lower, upper } | Self::Real { lower, upper, .. } => (lower, upper),
        }
    }

    /// The distance between neighbouring values; `None` for a continuous variable.
    pub fn step(self) -> Option<f64> {
        match self {
            Self::Binary | Self::Integer { .. } => Some(1.0),
            Self::Spin => Some(2.0),
            Self::Real { step, .. } => step,
        }
    }

    /// How many values there are; `None` when they never end.
    pub fn size(self) -> Option<u64> {
        let (lower, upper) = self.bounds();
        if lower == upper {
            return Some(1);
        }
        // The nudge keeps the last point of a grid like 0, 0.1, 0.2, 0.3, where 0.3 / 0.1 < 3.
        let steps = ((upper - lower) / self.step()? + 1e-9).floor();
        steps.is_finite().then(|| (steps as u64).saturating_add(1))
    }

    /// The value `steps` steps above the lower bound, as it would be written: 0.3, not 0.1 + 0.2.
    pub fn nth(self, steps: u64) -> f64 {
        let (lower, upper) = self.bounds();
        let step = self.step().unwrap_or(0.0);
        let value = lower + steps as f64 * step;
        let is_whole = |number: f64| (number - number.round()).abs() <= 4e-16 * number.abs();
        let mut scales = (0..13).map(|digits| 10_u64.pow(digits) as f64);
        match scales.find(|scale| is_whole(lower * scale) && is_whole(step * scale)) {
            Some(scale) => ((value * scale).round() / scale + 0.0).min(upper),
            None => value.min(upper),
        }
    }

    /// The allowed value that is nearest to `value`.
    pub(crate) fn nearest(self, value: f64) -> f64 {
        let (lower, upper) = self.bounds();
        match (self, self.step()) {
            (Self::Binary | Self::Integer { .. }, _) => value.round().clamp(lower, upper) + 0.0,
            (_, Some(step)) => {
                let last = self.size().map_or(u64::MAX, |size| size - 1);
                self.nth((((value - lower) / step).round() as u64).min(last))
            }
            (_, None) => value.clamp(lower, upper),
        }
    }

    /// Whether the variable may take `value`.
    pub fn contains(self, value: f64) -> bool {
        let (lower, upper) = self.bounds();
        value.is_finite()
            && (lower..=upper).contains(&value)
            && match self {
                Self::Binary | Self::Integer { .. } => value.fract() == 0.0,
                Self::Spin => value.abs() == 1.0,
                Self::Real { step: None, .. } => true,
                Self::Real { step: Some(step), .. } => {
                    let nearest = self.nth(((value - lower) / step).round() as u64);
                    (value - nearest).abs() <= 1e-9 * step
                }
            }
    }
}

/// How a variable with more than two values is spelled in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Encoding {
    /// Powers of two, with the last weight cut to fit the range: 0..6 is 1, 2, 3.
    Binary,
    /// One bit for each step; the value is their count.
    Unary,
    /// One bit for each value, exactly one of them set.
    OneHot,
    /// One bit for each step, ones before zeros.
    DomainWall,
}

/// Why a variable is in the model.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The author declared it.
    Declared,
    /// It is 1 when the [`Discrete`](super::Discrete) at this position takes one of its cases.
    Case(usize),
    /// It is 1 exactly when the condition, which uses only earlier variables, holds.
    Indicator(Box<Condition>),
}

/// What a model knows about one variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub label: Label,
    /// The values it may take.
    pub domain: Domain,
    /// Why it exists.
    pub role: Role,
    /// The author's choice of encoding, if any.
    pub encoding: Option<Encoding>,
    /// The value it was fixed to, if any.
    pub fixed: Option<f64>,
}

impl Variable {
    /// The least and greatest value, narrowed to one where the variable is fixed.
    pub fn bounds(&self) -> (f64, f64) {
        self.fixed.map_or(self.domain.bounds(), |value| (value, value))
    }
}
