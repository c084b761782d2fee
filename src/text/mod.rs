//! From bytes to text, and messages that point into it.

mod decode;
mod diagnostic;
pub mod table;

pub use decode::{File, decode, decompress};
pub use diagnostic::{Diagnostic, Position, Refusal};
