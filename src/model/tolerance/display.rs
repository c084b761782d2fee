//! Tolerances of plots, pictures and tables.
