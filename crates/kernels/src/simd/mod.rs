//! The few integer vector operations that the annealer needs, for each instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod machine;
#[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;
mod vector;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;
pub use machine::vector_bytes;
pub(crate) use machine::{Baseline, widest};
#[cfg(any(test, not(all(target_arch = "wasm32", target_feature = "simd128"))))]
pub(crate) use portable::Portable;
pub(crate) use vector::{LOW_NIBBLE, Lane, Vector};
