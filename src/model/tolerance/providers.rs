//! Tolerances of the providers.
