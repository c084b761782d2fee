//! Values from outside the model: parameters that the user set, tables and JSON.

mod inputs;
mod json;
mod table;

pub(crate) use inputs::Inputs;
pub use table::as_dictionary;
