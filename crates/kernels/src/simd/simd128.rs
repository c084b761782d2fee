//! 16-byte vectors in WebAssembly.

use std::arch::wasm32::*;
use std::marker::PhantomData;

use super::{Lane, Vector};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Simd128<L>(v128, PhantomData<L>);

// SAFETY: a vector register of integer lanes.
unsafe impl<L: Lane> Vector for Simd128<L> {
    type Lane = L;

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
}
