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
    type Bytes = Portable<i8>;
    const IS_QUICK_WITH_BITS: bool = false;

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

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip(other, i64::wrapping_mul)
    }

    #[inline(always)]
    fn bits(self, next: Self) -> u32 {
        let bits_of = |mask: Self| {
            let lanes = mask.0.as_ref().iter().enumerate();
            lanes.fold(0, |bits, (position, lane)| bits | (lane.widen() as u32 & 1 << position))
        };
        bits_of(self) | bits_of(next) << Self::LANES
    }

    #[inline(always)]
    fn high_halves(self) -> Self {
        match size_of::<L>() {
            1 => self.zip(self, |lane, _| i64::from(lane as u8 >> 4)),
            _ => self.zip(self, |lane, _| i64::from(lane as u16 >> 8)),
        }
    }

    #[inline(always)]
    fn byte_bits(self) -> u32 {
        let vectors = [self];
        let bytes = Self::all_bytes(&vectors).iter().enumerate();
        bytes.fold(0, |bits, (position, &byte)| bits | u32::from(byte & 1) << position)
    }

    #[inline(always)]
    fn from_byte_bits(bits: u32) -> Self {
        let mut vectors = [Self::zero()];
        for (position, byte) in Self::all_bytes_mut(&mut vectors).iter_mut().enumerate() {
            *byte = if bits >> position & 1 == 1 { u8::MAX } else { 0 };
        }
        vectors[0]
    }

    #[inline(always)]
    fn load_bytes(bytes: &[i8]) -> Self {
        let mut lanes = L::Array::default();
        for (lane, &byte) in lanes.as_mut().iter_mut().zip(&bytes[..Self::LANES]) {
            *lane = L::wrap(byte.into());
        }
        Self(lanes)
    }
}
