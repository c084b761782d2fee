//! The tolerances of the hot loops, each with its reason.
//!
//! A tolerance is the difference up to which two floating-point numbers count as the same.
