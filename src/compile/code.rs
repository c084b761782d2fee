//! A whole number spelled in bits, in one of the four [`Encoding`]s.

use std::cmp::Reverse;

use super::bits::{Bits, Digit, Growth, weighted_sum};
use super::penalty::enforce;
use super::row::Row;
use crate::model::{Encoding, LimitExceeded, Polynomial};

/// A whole number in `0..=most`, as a weighted sum of bits. Bits that break the encoding's
/// rule still read as a number in range.
#[derive(Clone, Debug)]
pub(super) struct Code {
    digits: Vec<Digit>,
    most: u64,
    encoding: Encoding,
}

impl Code {
    /// Takes new bits, and adds the penalty for the encoding's rule if it has one.
    pub fn new(most: u64, encoding: Encoding, bits: &mut Bits) -> Result<Self, LimitExceeded> {
        if most == 0 {
            return Ok(Self { digits: Vec::new(), most, encoding: Encoding::Unary });
        }
        let one_step = |bit| Digit { bit, weight: 1 };
        let digits = match encoding {
            Encoding::Binary => bits.new_binary_number(most)?,
            Encoding::Unary => bits.new_bits(most)?.into_iter().map(one_step).collect(),
            Encoding::OneHot => {
                let values = bits.new_bits(most.saturating_add(1))?;
                enforce(Row::between(values.iter().copied().sum(), 1.0, 1.0), bits)?;
                values.into_iter().zip(0..).map(|(bit, weight)| Digit { bit, weight }).collect()
            }
            Encoding::DomainWall => {
                let steps = bits.new_bits(most)?;
                let ones_after_zeros = steps.windows(2).map(|pair| (1.0 - pair[0]) * pair[1]);
                bits.penalise(ones_after_zeros.sum(), Growth::Flat);
                steps.into_iter().map(one_step).collect()
            }
        };
        Ok(Self { digits, most, encoding })
    }

    /// The number at a state of the QUBO.
    pub fn read(&self, state: &[bool]) -> u64 {
        let set = self.digits.iter().filter(|digit| state[digit.bit.index()]);
        set.map(|digit| digit.weight).sum::<u64>().min(self.most)
    }

    /// Sets the code's bits so that they read as `value`.
    pub fn write(&self, value: u64, state: &mut [Option<bool>]) {
        if self.encoding == Encoding::OneHot {
            for digit in &self.digits {
                state[digit.bit.index()] = Some(digit.weight == value);
            }
            return;
        }
        // Take the heaviest digits first. Ties keep their order, as a domain wall needs.
        let mut digits = self.digits.clone();
        digits.sort_by_key(|digit| Reverse(digit.weight));
        let mut remainder = value;
        for Digit { bit, weight } in digits {
            let is_set = weight <= remainder;
            state[bit.index()] = Some(is_set);
            if is_set {
                remainder -= weight;
            }
        }
    }

    /// The number as a polynomial.
    pub fn spelling(&self) -> Polynomial {
        weighted_sum(&self.digits)
    }

    /// 1 where the number is `value` and 0 elsewhere, for a one-hot or domain-wall code.
    pub fn equals(&self, value: usize) -> Polynomial {
        if self.encoding == Encoding::OneHot {
            return self.digits[value].bit.into();
        }
        self.at_least(value) - self.at_least(value + 1)
    }

    /// 1 where the number is `value` or more, for a domain-wall code.
    fn at_least(&self, value: usize) -> Polynomial {
        match value.checked_sub(1) {
            None => 1.0.into(),
            Some(step) => self.digits.get(step).map(|digit| digit.bit.into()).unwrap_or_default(),
        }
    }
}
