//! Tolerances of domains, constraints and their penalties.
