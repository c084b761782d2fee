//! Tolerances of bounds and proofs.
