//! Large neighbourhood search: solving a small part of the best point again, exactly.

mod search;

pub(super) use search::prepare;
