//! From bytes to text, and messages that point into it.

mod decode;
mod diagnostic;

pub(crate) use decode::{decode, decompress};
pub use diagnostic::{Diagnostic, Position, Refusal};
