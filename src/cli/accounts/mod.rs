//! A provider's account, from flags and from the vendors' own variables and files.

mod dwave_conf;
mod flags;

pub(super) use flags::AccountFlags;
