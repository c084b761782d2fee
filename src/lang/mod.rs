//! The modelling language (`.anl`), which `docs/language.md` describes.
//!
//! [`build()`] takes a model's statements one at a time. Each is parsed to a syntax tree and then
//! carried out, which evaluates its expressions and adds to the [`Model`](crate::model::Model).
//!
//! | Module | Job |
//! |---|---|
//! | [`parse`] | From text to syntax trees |
//! | [`value`] | What expressions evaluate to |
//! | [`evaluate`] | From expressions to values |
//! | [`factor`] | Large sums over pairs of bits, as lookups in shared tables |
//! | [`functions`] | The built-in functions |
//! | [`data`] | Values from outside: parameters, tables and JSON |
//! | [`statements`] | What each statement does to the model |
//! | [`outline`] | What the author said beyond the mathematics |

mod build;
mod data;
mod error;
mod evaluate;
mod factor;
mod functions;
#[cfg_attr(
    not(all(feature = "cli", feature = "web")),
    allow(dead_code, unused_imports, reason = "the terminal and the page each use a part")
)]
pub(crate) mod outline;
mod parse;
mod statements;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod value;

pub(crate) use build::build;
pub(crate) use data::Inputs;
#[cfg(feature = "web")]
pub(crate) use functions::builtins;
pub(crate) use parse::{data_names, recognise};
