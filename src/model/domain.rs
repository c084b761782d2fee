//! The values that a variable may take.

use super::Algebra;
use super::tolerance::feasibility;

/// The most digits after the point at which a grid's values are rounded to look as written.
const MOST_DECIMALS: u32 = 12;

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
        let steps = ((upper - lower) / self.step()? + feasibility::GRID).floor();
        steps.is_finite().then(|| (steps as u64).saturating_add(1))
    }

    /// The value `steps` steps above the lower bound, as it would be written: 0.3, not 0.1 + 0.2.
    pub fn nth(self, steps: u64) -> f64 {
        let (lower, upper) = self.bounds();
        let step = self.step().unwrap_or(0.0);
        let value = lower + steps as f64 * step;
        // If the lower bound and the step are decimals, the value has no more digits than they do.
        let is_whole = |number: f64| {
            (number - number.round()).abs() <= feasibility::SHIFTED_DECIMAL * number.abs()
        };
        let mut scales = (0..=MOST_DECIMALS).map(|digits| 10_u64.pow(digits) as f64);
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
        if !(value.is_finite() && (lower..=upper).contains(&value)) {
            return false;
        }
        match self {
            Self::Binary | Self::Integer { .. } => value.fract() == 0.0,
            Self::Spin => value.abs() == 1.0,
            Self::Real { step: None, .. } => true,
            Self::Real { step: Some(step), .. } => {
                let nearest = self.nth(((value - lower) / step).round() as u64);
                (value - nearest).abs() <= feasibility::GRID * step
            }
        }
    }

    /// The same values, with whole bounds on an integer.
    pub(super) fn rounded_inwards(self) -> Self {
        match self {
            // Adding zero turns −0 into 0.
            Self::Integer { lower, upper } => {
                Self::Integer { lower: lower.ceil() + 0.0, upper: upper.floor() }
            }
            Self::Binary | Self::Spin | Self::Real { .. } => self,
        }
    }

    /// Whether the bounds leave a finite value, and a grid has a start and a step above zero.
    pub(super) fn has_values(self) -> bool {
        let (lower, upper) = self.bounds();
        if let Self::Real { step: Some(step), .. } = self
            && !(step > 0.0 && (step + lower).is_finite())
        {
            return false;
        }
        lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY
    }
}
