//! The greatest common divisor of numbers that need not be whole: 0.05 for 0.1 and 0.35.

use crate::model::tolerance::feasibility;

/// Numbers that need more units than this count as having none in common.
const MOST_UNITS: f64 = 1e12;

/// The largest number of which every size is a whole multiple. Sizes are above zero.
pub(super) fn common_unit(sizes: &[f64]) -> Option<f64> {
    unit_within(sizes, feasibility::FEW_ROUNDINGS)
}

/// The same for sizes that may each be off by this part of themselves.
pub(super) fn unit_within(sizes: &[f64], error: f64) -> Option<f64> {
    let Some(&first) = sizes.first() else { return Some(1.0) };
    // Kept as a whole divisor of the first size, the unit gathers no rounding error.
    let mut parts = 1.0;
    for size in sizes {
        parts *= denominator(size / first * parts, error)?;
    }
    let unit = first / parts;
    sizes.iter().all(|size| size / unit <= MOST_UNITS).then_some(unit)
}

/// The least multiplier that makes `ratio` whole: a denominator of its continued fraction.
fn denominator(ratio: f64, error: f64) -> Option<f64> {
    let mut previous = 0.0;
    let mut current = 1.0;
    let mut rest = ratio;
    while current <= MOST_UNITS {
        let multiple: f64 = ratio * current;
        if (multiple - multiple.round()).abs() <= error * multiple {
            return Some(current);
        }
        rest = rest.fract().recip();
        let next = rest.floor() * current + previous;
        previous = current;
        current = next;
    }
    None
}
