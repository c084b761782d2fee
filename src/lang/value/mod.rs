//! What expressions evaluate to, and what can be done with a value without the model.

mod array;
mod choice;
mod dictionary;
mod fingerprint;
mod keys;
mod kinds;
mod lookup;
mod order;
mod range;
mod slice;
mod table;

pub use array::{Pairing, is_array, pair_axes};
pub use choice::{Choice, Outcomes, Selector, Selectors, position_of_case};
pub use dictionary::{Dictionary, DictionaryKind, Layout};
pub use fingerprint::Fingerprint;
pub use keys::{Keys, is_same_key, is_same_word};
pub use kinds::{Guarded, NONE, Test, Value};
pub use order::{order, sorted_positions};
pub use range::{Range, Span};
pub use slice::Pick;
pub use table::Table;
