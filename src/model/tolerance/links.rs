//! The tolerance of the answer that a link carries.

/// How far, as a part of its size, the recomputed objective may lie from the one in the link.
/// A later release may add the same terms in another order.
pub(crate) const SAME_OBJECTIVE: f64 = 1e-9;
