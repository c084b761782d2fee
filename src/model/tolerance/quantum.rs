//! Tolerances of QAOA, circuits and atoms.
