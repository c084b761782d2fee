//! Ready-made problems.
