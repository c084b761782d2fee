//! Writing out a model's definitions, such as a `max` or a table lookup, as plain polynomials.
//!
//! The *expansion* is a model without definitions. A point of the original is feasible exactly when
//! the expansion's new variables can make it feasible, and the best objective that they can give it
//! is the original's. For example, `minimize max(a, b)` becomes `minimize t` with `t >= a` and
//! `t >= b`.
//!
//! `plan` decides what each definition needs, `size` refuses what would be too large, and `builder`
//! then goes through the variables in order, with a file for each kind of definition.

mod all_different;
mod builder;
mod cases;
mod expansion;
mod extreme;
mod lookup;
mod no_overlap;
mod plan;
mod point_map;
mod size;
#[cfg(test)]
mod tests;

pub(super) use expansion::too_large;
pub(crate) use expansion::{Expansion, Style, expand, expanded_size, inline_lookups};
pub(super) use point_map::PointMap;
