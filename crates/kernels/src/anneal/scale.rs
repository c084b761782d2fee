//! Choosing the integer lanes that a model's biases go into.
//!
//! Integers cannot drift, and give the same run on every machine. Narrower lanes mean more
//! replicas for each instruction.

use crate::ising::Ising;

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

    /// The largest local field it holds. An f64 has no more than 53 bits to give.
    fn capacity(self) -> f64 {
        [i8::MAX.into(), i16::MAX.into(), i32::MAX.into(), (1_u64 << 53) as f64][self as usize]
    }
}

/// How biases become integers: `round(bias / unit)`, so that no local field overflows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub width: Width,
    pub unit: f64,
    /// Whether every bias is a multiple of the unit.
    pub is_exact: bool,
}

impl Scale {
    /// The narrowest lanes that are exact, or whose rounding is lost in the thermal noise at
    /// temperature `cold`.
    pub fn new(ising: &Ising, cold: f64, widths: &[Width]) -> Self {
        let reach = (0..ising.len()).map(|spin| ising.reach(spin)).fold(0.0, f64::max);
        let degree = (0..ising.len()).map(|spin| ising.entries(spin).len()).max().unwrap_or(0);
        let terms = degree as f64 + 1.0;
        let exact = common_unit(ising, reach);
        for &width in widths {
            if let Some(unit) = exact.filter(|unit| (reach / unit).round() <= width.capacity()) {
                return Self { width, unit, is_exact: true };
            }
            // Each term of a field may round up by half a unit; their errors add in quadrature.
            let unit = reach / (width.capacity() - terms);
            if unit > 0.0 && unit * terms.sqrt() <= cold / 2.0 {
                return Self { width, unit, is_exact: false };
            }
        }
        let width = widths[widths.len() - 1];
        Self { width, unit: reach / (width.capacity() - terms), is_exact: false }
    }

    pub fn apply(self, bias: f64) -> i64 {
        (bias / self.unit).round() as i64
    }
}

/// The greatest common divisor of all biases, if fields come to at most 2³¹ of it.
fn common_unit(ising: &Ising, reach: f64) -> Option<f64> {
    let noise = 1e-13 * reach;
    let remainder = |value: f64, unit: f64| (value - (value / unit).round() * unit).abs();
    let biases = || ising.couplings.iter().chain(&ising.fields).map(|bias| bias.abs());
    let mut unit = 0.0;
    for bias in biases() {
        let (mut large, mut small) = (unit, if unit == 0.0 { bias } else { remainder(bias, unit) });
        while small > noise {
            (large, small) = (small, remainder(large, small));
        }
        unit = large;
        if unit > 0.0 && reach / unit > Width::I32.capacity() {
            return None;
        }
    }
    let unit = if unit == 0.0 { 1.0 } else { unit };
    biases().all(|bias| remainder(bias, unit) <= noise).then_some(unit)
}
