//! The traits that every instruction set implements: a [`Vector`] of integer [`Lane`]s.

/// In each of eight bytes, the bit whose number is the byte's.
pub(super) const OWN_BITS: u64 = 0x8040_2010_0804_0201;
pub(crate) const LOW_NIBBLE: i8 = 0x0F;

/// A signed integer that fills one lane of a vector.
pub(crate) trait Lane: Copy + Ord + Default + Send + Sync + 'static {
    const MAX: i64;
    /// Sixteen bytes of lanes.
    #[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
    type Array: Copy + Default + AsRef<[Self]> + AsMut<[Self]> + Send;

    /// The low bits of `value`.
    fn wrap(value: i64) -> Self;
    fn widen(self) -> i64;
}

macro_rules! lane {
    ($($integer:ty),*) => {$(
        impl Lane for $integer {
            const MAX: i64 = <$integer>::MAX as i64;
            #[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
            type Array = [Self; 16 / size_of::<Self>()];

            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> i64 {
                self as i64
            }
        }
    )*};
}
lane!(i8, i16, i32, i64);

/// Lanes side by side. Arithmetic wraps, and a *mask* has each lane all ones or all zeros.
///
/// # Safety
/// An implementation is exactly [`Vector::LANES`] lanes in memory, and any bits are a valid value.
pub(crate) unsafe trait Vector: Copy + Send + 'static {
    type Lane: Lane;
    /// The vector of the same size with 8-bit lanes.
    type Bytes: Vector<Lane = i8>;
    const LANES: usize = size_of::<Self>() / size_of::<Self::Lane>();
    /// Whether [`Self::from_byte_bits`] takes only a few instructions.
    const IS_QUICK_WITH_BITS: bool = true;

    fn splat(value: Self::Lane) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The mask of lanes in which `self > other`.
    fn greater(self, other: Self) -> Self;
    /// Whether any lane of a mask is set.
    fn any(self) -> bool;

    /// The product, for lanes of 16 or 32 bits.
    fn mul(self, other: Self) -> Self;
    /// One bit for each lane of two masks, for lanes of 16 or 32 bits. The first lane's is the lowest.
    fn bits(self, next: Self) -> u32;
    /// The first bytes of a slice, each in a 16-bit lane.
    fn load_bytes(bytes: &[i8]) -> Self;
    /// The high half of each lane of 8 or 16 bits, without a sign.
    fn high_halves(self) -> Self;
    /// One bit for each byte of a mask. The first byte's is the lowest.
    fn byte_bits(self) -> u32;
    /// The mask that has these [`Self::byte_bits`]. Any further bits are ignored.
    fn from_byte_bits(bits: u32) -> Self;

    /// Runs `work` where this vector's instructions can be inlined into it.
    #[inline(always)]
    fn enabled<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(Self::Lane::default())
    }

    /// The first lanes of a slice.
    #[inline(always)]
    fn load(lanes: &[Self::Lane]) -> Self {
        // SAFETY: the slicing checks the length, and the trait's contract the layout.
        unsafe { lanes[..Self::LANES].as_ptr().cast::<Self>().read_unaligned() }
    }

    /// The lanes of several vectors, end to end.
    #[inline(always)]
    fn all_lanes(vectors: &[Self]) -> &[Self::Lane] {
        // SAFETY: the trait's contract.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * Self::LANES) }
    }

    /// The bytes of several vectors, end to end.
    #[inline(always)]
    fn all_bytes(vectors: &[Self]) -> &[u8] {
        // SAFETY: the trait's contract.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), size_of_val(vectors)) }
    }

    #[inline(always)]
    fn all_bytes_mut(vectors: &mut [Self]) -> &mut [u8] {
        // SAFETY: the trait's contract.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), size_of_val(vectors)) }
    }

    #[inline(always)]
    fn all_lanes_mut(vectors: &mut [Self]) -> &mut [Self::Lane] {
        let count = vectors.len() * Self::LANES;
        // SAFETY: the trait's contract.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), count) }
    }
}
