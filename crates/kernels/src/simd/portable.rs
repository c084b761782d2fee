//! Plain loops over 16 bytes, which the compiler turns into NEON or SSE2.

use super::{Lane, Vector};

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Portable<L: Lane>(L::Array);

impl<L: Lane> Portable<L> {
    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(i64, i64) -> i64) -> Self {
        for (lane, other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *lane = L::wrap(combine(lane.widen(), other.widen()));
        }
        self
    }
}

// SAFETY: an array of 16 bytes of integers.
unsafe impl<L: Lane> Vector for Portable<L> {
    type Lane = L;

    #[inline(always)]
    fn splat(value: L) -> Self {
        let mut lanes = L::Array::default();
        lanes.as_mut().fill(value);
        Self(lanes)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i64::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i64::wrapping_sub)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        self.zip(other, |a, b| -i64::from(a > b))
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.as_ref().iter().fold(0, |all, lane| all | lane.widen()) != 0
    }
}
