//! Choosing the integer lanes that a model's biases go into.
//!
//! Integers cannot drift, and give the same run on every machine. Narrower lanes mean more
//! replicas for each instruction.

use crate::ising::Ising;
use crate::tolerance::WHOLE_MULTIPLE;

/// The width of a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    I8,
    I16,
    I32,
    I64,
}

impl Width {
    pub const ALL: [Self; 4] = [Self::I8, Self::I16, Self::I32, Self::I64];

    pub fn bytes(self) -> u64 {
        match self {
            Self::I8 => 1,
            Self::I16 => 2,
            Self::I32 => 4,
            Self::I64 => 8,
        }
    }

    /// The largest local field that a lane holds.
    fn capacity(self) -> f64 {
        match self {
            Self::I8 => i8::MAX.into(),
            Self::I16 => i16::MAX.into(),
            Self::I32 => i32::MAX.into(),
            // The biases come as f64, which has no more bits to give.
            Self::I64 => (1_u64 << f64::MANTISSA_DIGITS) as f64,
        }
    }
}

/// How biases become integers: `round(bias / unit)`, so that no local field overflows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub width: Width,
    pub unit: f64,
    /// Whether every bias is a multiple of the unit.
    pub is_exact: bool,
    /// The size of the largest coupling, in units.
    pub largest_coupling: i64,
}

impl Scale {
    /// The narrowest of `widths` that is exact, or whose rounding is lost in the thermal noise at
    /// the temperature `cold`; and failing that, the widest.
    #[inline(never)]
    pub fn new(ising: &Ising, cold: f64, widths: &[Width]) -> Self {
        let reach = ising.largest_reach;
        let degree = (0..ising.len()).map(|spin| ising.entries(spin).len()).max().unwrap_or(0);
        let terms = degree as f64 + 1.0;
        let scale = |width: Width, unit: f64, is_exact: bool| {
            let largest_coupling = nearest_integer(ising.largest_coupling / unit);
            Self { width, unit, is_exact, largest_coupling }
        };
        // Each term of a local field may round up, so one unit of room is left for each.
        let finest_unit = |width: Width| reach / (width.capacity() - terms);
        // The terms' rounding errors are independent, so they add in quadrature. The standard error
        // of a flip's cost is then about `cold` at most.
        let is_hidden = |unit: f64| unit > 0.0 && unit * terms.sqrt() <= 2.0 * cold;
        let exact_unit = common_unit(ising, reach);
        for &width in widths {
            if let Some(unit) = exact_unit
                && (reach / unit).round() <= width.capacity()
            {
                return scale(width, unit, true);
            }
            let unit = finest_unit(width);
            if is_hidden(unit) {
                let byte_unit = unit.max(ising.largest_coupling / Width::I8.capacity());
                let has_bytes = width == Width::I16 && is_hidden(byte_unit);
                return scale(width, if has_bytes { byte_unit } else { unit }, false);
            }
        }
        let widest = widths[widths.len() - 1];
        scale(widest, finest_unit(widest), false)
    }

    /// Whether every coupling fits in a byte, which some kernels are quicker for.
    pub fn has_byte_couplings(self) -> bool {
        self.largest_coupling <= i8::MAX.into()
    }

    /// A bias in integer units.
    #[inline(always)]
    pub fn apply(self, bias: f64) -> i64 {
        nearest_integer(bias / self.unit)
    }
}

/// The greatest common divisor of all biases, if the largest local field `reach` is at most 2³¹ of it.
fn common_unit(ising: &Ising, reach: f64) -> Option<f64> {
    let noise = WHOLE_MULTIPLE * reach;
    let sizes = || ising.couplings.iter().chain(&ising.fields).map(|bias| bias.abs());
    let mut unit = 0.0;
    for size in sizes() {
        if size == unit {
            continue;
        }
        unit = greatest_common_divisor(unit, size, noise);
        if unit > 0.0 && reach / unit > Width::I32.capacity() {
            return None;
        }
    }
    let unit = if unit == 0.0 { 1.0 } else { unit };
    // The errors of Euclid's steps add up, so the result is checked against every bias.
    sizes().all(|size| size == unit || remainder(size, unit) <= noise).then_some(unit)
}

/// Euclid's algorithm, in which a remainder of at most `noise` counts as zero.
fn greatest_common_divisor(unit: f64, size: f64, noise: f64) -> f64 {
    let mut divisor = unit;
    let mut rest = if unit == 0.0 { size } else { remainder(size, unit) };
    while rest > noise {
        (divisor, rest) = (rest, remainder(divisor, rest));
    }
    divisor
}

/// The distance from `value` to the nearest multiple of `unit`.
fn remainder(value: f64, unit: f64) -> f64 {
    (value - nearest_integer(value / unit) as f64 * unit).abs()
}

/// This is several times as quick as `round`, which is a call on most targets.
#[inline(always)]
fn nearest_integer(value: f64) -> i64 {
    (value + 0.5_f64.copysign(value)) as i64
}
