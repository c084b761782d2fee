//! From bytes to text, tables and JSON, and messages that point into the text.

pub(crate) mod archive;
mod compression;
mod data_file;
mod decode;
mod diagnostic;
mod json;
pub(crate) mod table;
pub(crate) mod versioned;
mod wording;
pub(crate) mod workbook;

pub(crate) use compression::decompress;
pub(crate) use data_file::data_text;
#[cfg(any(feature = "web", test))]
pub(crate) use decode::decode_plain;
pub(crate) use decode::{decode, tidy};
pub use diagnostic::{Diagnostic, Position, Refusal};
pub(crate) use json::{json, json_error};
pub(crate) use wording::{counted, rounded, shown};
