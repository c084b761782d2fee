//! 16-byte vectors in WebAssembly.

use std::arch::wasm32::*;
use std::marker::PhantomData;

use super::vector::{LOW_NIBBLE, OWN_BITS};
use super::{Lane, Vector};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Simd128<L>(v128, PhantomData<L>);

// SAFETY: a vector register of integer lanes.
unsafe impl<L: Lane> Vector for Simd128<L> {
    type Lane = L;
    type Bytes = Simd128<i8>;

    #[inline(always)]
    fn splat(value: L) -> Self {
        let value = value.widen();
        let register = match size_of::<L>() {
            1 => i8x16_splat(value as i8),
            2 => i16x8_splat(value as i16),
            4 => i32x4_splat(value as i32),
            _ => i64x2_splat(value),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let register = match size_of::<L>() {
            1 => i8x16_add(self.0, other.0),
            2 => i16x8_add(self.0, other.0),
            4 => i32x4_add(self.0, other.0),
            _ => i64x2_add(self.0, other.0),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let register = match size_of::<L>() {
            1 => i8x16_sub(self.0, other.0),
            2 => i16x8_sub(self.0, other.0),
            4 => i32x4_sub(self.0, other.0),
            _ => i64x2_sub(self.0, other.0),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(v128_and(self.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(v128_xor(self.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        let register = match size_of::<L>() {
            1 => i8x16_gt(self.0, other.0),
            2 => i16x8_gt(self.0, other.0),
            4 => i32x4_gt(self.0, other.0),
            _ => i64x2_gt(self.0, other.0),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn any(self) -> bool {
        v128_any_true(self.0)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let register = match size_of::<L>() {
            2 => i16x8_mul(self.0, other.0),
            _ => i32x4_mul(self.0, other.0),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn bits(self, next: Self) -> u32 {
        match size_of::<L>() {
            2 => i8x16_bitmask(i8x16_narrow_i16x8(self.0, next.0)).into(),
            _ => i16x8_bitmask(i16x8_narrow_i32x4(self.0, next.0)).into(),
        }
    }

    #[inline(always)]
    fn high_halves(self) -> Self {
        let register = match size_of::<L>() {
            1 => v128_and(u16x8_shr(self.0, 4), i8x16_splat(LOW_NIBBLE)),
            _ => u16x8_shr(self.0, 8),
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn byte_bits(self) -> u32 {
        i8x16_bitmask(self.0).into()
    }

    #[inline(always)]
    fn from_byte_bits(bits: u32) -> Self {
        // Each half of the vector is filled with its own byte of the bits.
        let words = u32x4_splat(bits);
        let spread = i8x16_shuffle::<0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1>(words, words);
        let own_bits = u64x2_splat(OWN_BITS);
        Self(i8x16_eq(v128_and(spread, own_bits), own_bits), PhantomData)
    }

    #[inline(always)]
    fn load_bytes(bytes: &[i8]) -> Self {
        // SAFETY: the slicing checks that there are eight bytes to read.
        Self(unsafe { i16x8_load_extend_i8x8(bytes[..8].as_ptr()) }, PhantomData)
    }
}
