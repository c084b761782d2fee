//! The few integer vector operations that the annealer needs, for each instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;
#[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
pub(crate) use portable::Portable;

/// The 16-byte vector that every machine of the target has.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) type Baseline<L> = simd128::Simd128<L>;
/// The 16-byte vector that every machine of the target has.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub(crate) type Baseline<L> = Portable<L>;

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
    const LANES: usize = size_of::<Self>() / size_of::<Self::Lane>();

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

    #[inline(always)]
    fn lanes(&self) -> &[Self::Lane] {
        // SAFETY: the trait's contract.
        unsafe { std::slice::from_raw_parts(std::ptr::from_ref(self).cast(), Self::LANES) }
    }
}

/// The size of this machine's vectors.
pub fn vector_bytes() -> u64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        return 32;
    }
    16
}

/// Runs plain loops where the compiler may use this machine's widest vectors for them.
#[inline(always)]
pub(crate) fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if vector_bytes() == 32 {
        return Avx2::<i32>::enabled(work);
    }
    work()
}

/// Asks for a value to be brought into the cache, where there is an instruction for that.
#[inline(always)]
pub fn prefetch<T>(_value: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has it, and it changes nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
            std::ptr::from_ref(_value).cast(),
        );
    }
}
