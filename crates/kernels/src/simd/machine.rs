//! What this machine offers: the size of its vectors.

/// The 16-byte vector that every machine of the target has.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) type Baseline<L> = super::simd128::Simd128<L>;
/// The 16-byte vector that every machine of the target has.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub(crate) type Baseline<L> = super::Portable<L>;

/// The size of this machine's vectors.
pub fn vector_bytes() -> u64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        return 32;
    }
    16
}

/// Runs plain loops where the compiler may use this machine's widest vectors for them.
///
/// That holds only for code that is inlined here, so `work` and what it calls are `#[inline(always)]`.
#[inline(always)]
pub(crate) fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if vector_bytes() == 32 {
        return <super::Avx2<i32> as super::Vector>::enabled(work);
    }
    work()
}
