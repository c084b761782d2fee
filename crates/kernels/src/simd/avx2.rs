//! 32-byte vectors on x86-64.

use std::arch::x86_64::*;
use std::marker::PhantomData;

use super::vector::{LOW_NIBBLE, OWN_BITS};
use super::{Lane, Vector};

/// Every `unsafe` block here relies on one rule: this type is only used after
/// `is_x86_feature_detected!("avx2")` has passed.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx2<L>(__m256i, PhantomData<L>);

// SAFETY: a vector register of integer lanes.
unsafe impl<L: Lane> Vector for Avx2<L> {
    type Lane = L;
    type Bytes = Avx2<i8>;

    #[inline(always)]
    fn splat(value: L) -> Self {
        let value = value.widen();
        let register = unsafe {
            match size_of::<L>() {
                1 => _mm256_set1_epi8(value as i8),
                2 => _mm256_set1_epi16(value as i16),
                4 => _mm256_set1_epi32(value as i32),
                _ => _mm256_set1_epi64x(value),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let register = unsafe {
            match size_of::<L>() {
                1 => _mm256_add_epi8(self.0, other.0),
                2 => _mm256_add_epi16(self.0, other.0),
                4 => _mm256_add_epi32(self.0, other.0),
                _ => _mm256_add_epi64(self.0, other.0),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let register = unsafe {
            match size_of::<L>() {
                1 => _mm256_sub_epi8(self.0, other.0),
                2 => _mm256_sub_epi16(self.0, other.0),
                4 => _mm256_sub_epi32(self.0, other.0),
                _ => _mm256_sub_epi64(self.0, other.0),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(unsafe { _mm256_and_si256(self.0, other.0) }, PhantomData)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(unsafe { _mm256_or_si256(self.0, other.0) }, PhantomData)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(unsafe { _mm256_xor_si256(self.0, other.0) }, PhantomData)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        let register = unsafe {
            match size_of::<L>() {
                1 => _mm256_cmpgt_epi8(self.0, other.0),
                2 => _mm256_cmpgt_epi16(self.0, other.0),
                4 => _mm256_cmpgt_epi32(self.0, other.0),
                _ => _mm256_cmpgt_epi64(self.0, other.0),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn any(self) -> bool {
        unsafe { _mm256_movemask_epi8(self.0) != 0 }
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let register = unsafe {
            match size_of::<L>() {
                2 => _mm256_mullo_epi16(self.0, other.0),
                _ => _mm256_mullo_epi32(self.0, other.0),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn bits(self, next: Self) -> u32 {
        let bits = unsafe {
            if size_of::<L>() == 2 {
                // Packing works on each half by itself, which leaves the middle quarters swapped.
                let bytes = _mm256_packs_epi16(self.0, next.0);
                _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(bytes))
            } else {
                let high_bits = _mm256_movemask_ps(_mm256_castsi256_ps(next.0)) << Self::LANES;
                _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) | high_bits
            }
        };
        bits as u32
    }

    #[inline(always)]
    fn high_halves(self) -> Self {
        let register = unsafe {
            match size_of::<L>() {
                1 => _mm256_and_si256(_mm256_srli_epi16::<4>(self.0), _mm256_set1_epi8(LOW_NIBBLE)),
                _ => _mm256_srli_epi16::<8>(self.0),
            }
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn byte_bits(self) -> u32 {
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    #[inline(always)]
    fn from_byte_bits(bits: u32) -> Self {
        const EACH_BYTE: i64 = 0x0101_0101_0101_0101;
        let register = unsafe {
            // Each quarter of the vector is filled with its own byte of the bits.
            let sources = _mm256_setr_epi64x(0, EACH_BYTE, 2 * EACH_BYTE, 3 * EACH_BYTE);
            let spread = _mm256_shuffle_epi8(_mm256_set1_epi32(bits as i32), sources);
            let own_bits = _mm256_set1_epi64x(OWN_BITS as i64);
            _mm256_cmpeq_epi8(_mm256_and_si256(spread, own_bits), own_bits)
        };
        Self(register, PhantomData)
    }

    #[inline(always)]
    fn load_bytes(bytes: &[i8]) -> Self {
        let start = bytes[..size_of::<__m128i>()].as_ptr();
        Self(unsafe { _mm256_cvtepi8_epi16(_mm_loadu_si128(start.cast())) }, PhantomData)
    }

    #[inline(always)]
    fn enabled<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { with_avx2(work) }
    }
}
