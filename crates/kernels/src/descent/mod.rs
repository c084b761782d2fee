//! Steepest descent: always flip the spin that lowers the energy most, until none does.

mod steepest;

pub use steepest::Descent;
