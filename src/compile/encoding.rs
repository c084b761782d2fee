//! Spelling a variable in bits, and reading it back.

use annealab_kernels::order::sort_by;

use super::bits::{Bits, weighted_sum};
use super::penalty::enforce;
use super::row::Row;
use crate::model::{Domain, Encoding, LimitExceeded, Polynomial, Var, Variable};
use crate::text::Diagnostic;

/// The steps of the grid that a continuous variable is put on: eight bits.
const GRID_STEPS: f64 = 255.0;

/// A whole number in `0..=most`, as a weighted sum of bits. Bits that break the encoding's
/// rule still read as a number in range.
#[derive(Clone, Debug)]
pub(super) struct Code {
    bits: Vec<(Var, u64)>,
    most: u64,
}

impl Code {
    pub fn new(most: u64, encoding: Encoding, all: &mut Bits) -> Result<Self, LimitExceeded> {
        let bits = match encoding {
            _ if most == 0 => Vec::new(),
            Encoding::Binary => all.counter(most)?,
            Encoding::Unary => all.fresh(most)?.into_iter().map(|bit| (bit, 1)).collect(),
            Encoding::OneHot => {
                let bits = all.fresh(most.saturating_add(1))?;
                enforce(Row::between(bits.iter().copied().sum(), 1.0, 1.0), all)?;
                bits.into_iter().zip(0..).collect()
            }
            Encoding::DomainWall => {
                let bits = all.fresh(most)?;
                all.penalise(bits.windows(2).map(|pair| (1.0 - pair[0]) * pair[1]).sum());
                bits.into_iter().map(|bit| (bit, 1)).collect()
            }
        };
        Ok(Self { bits, most })
    }

    pub fn read(&self, bits: &[bool]) -> u64 {
        let sum: u64 =
            self.bits.iter().map(|&(bit, weight)| weight * u64::from(bits[bit.index()])).sum();
        sum.min(self.most)
    }

    pub fn spelling(&self) -> Polynomial {
        weighted_sum(&self.bits)
    }

    /// Sets bits that read as `value`.
    pub fn write(&self, mut value: u64, bits: &mut [Option<bool>]) {
        let (is_one_hot, mut order) = (self.bits.len() as u64 > self.most, self.bits.clone());
        sort_by(&mut order, |&(_, weight)| -(weight as f64));
        for (bit, weight) in order {
            let is_set = if is_one_hot { weight == value } else { weight <= value };
            (bits[bit.index()], value) =
                (Some(is_set), value - weight * u64::from(is_set && !is_one_hot));
        }
    }

    /// 1 where the number is `value` and 0 elsewhere, for a one-hot or domain-wall code.
    pub fn equals(&self, value: usize) -> Polynomial {
        if self.bits.len() as u64 > self.most {
            return self.bits[value].0.into();
        }
        let reaches = |value: usize| match value.checked_sub(1) {
            None => Polynomial::from(1.0),
            Some(below) => self.bits.get(below).map(|&(bit, _)| bit.into()).unwrap_or_default(),
        };
        reaches(value) - reaches(value + 1)
    }
}

/// How a variable's value follows from the bits.
#[derive(Clone, Debug)]
pub(super) enum Decoder {
    /// Fixed, or an indicator, which is computed from the others afterwards.
    Constant(f64),
    /// One bit chooses between two values: the common case, kept quick.
    Bit(Var, [f64; 2]),
    /// So many steps up a grid.
    Grid(Box<(Code, Domain)>),
    /// Whether the discrete variable at this position takes this of its open cases.
    Case(usize, u64),
}

/// A declared variable with several values, as a polynomial in new bits.
pub(super) fn encode(
    variable: &Variable,
    bits: &mut Bits,
) -> Result<(Polynomial, Decoder), Diagnostic> {
    let (lower, upper) = variable.bounds();
    if matches!(variable.domain, Domain::Binary | Domain::Spin) {
        let bit = bits.fresh(1)?[0];
        return Ok(((upper - lower) * bit + lower, Decoder::Bit(bit, [lower, upper])));
    }
    let label = &variable.label;
    let step = variable.domain.step().unwrap_or((upper - lower) / GRID_STEPS);
    let grid = Domain::Real { lower, upper, step: Some(step) };
    let Some(size) = grid.size().filter(|&size| size <= 1 << 53) else {
        let error = Diagnostic::new(format!("`{label}` has too many values to spell in bits"));
        return Err(error.with_hint("give it a lower and an upper bound"));
    };
    if variable.domain.step().is_none() {
        bits.warnings
            .push(format!("`{label}` is continuous, and was put on a grid of step {step}."));
    }
    let code = Code::new(size - 1, variable.encoding.unwrap_or(Encoding::Binary), bits)?;
    Ok((step * code.spelling() + lower, Decoder::Grid(Box::new((code, grid)))))
}
