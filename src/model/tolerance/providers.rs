//! Tolerances of the providers.

/// The relative margin by which a problem is scaled to lie inside a chip's ranges. Dividing by the
/// exact ratio could round a coefficient, or a sum of couplings, to just outside its range.
pub(crate) const CHIP_RANGE: f64 = 1e-12;

/// The relative excess allowed on the steepest slope of an anneal schedule. A slope is a quotient of
/// differences of decimal numbers, so one that is exactly at the limit may round to just above it.
pub(crate) const SCHEDULE_SLOPE: f64 = 1e-9;

/// The relative difference up to which a bit's linear bias equals the sum of its edges' weights, as it
/// does in the QUBO of a cut. The two add the same weights in different orders.
pub(crate) const CUT_DEGREE: f64 = 1e-9;

/// The relative error up to which a sample from Dirac-3 is rescaled to meet its sum constraint. The
/// device meets the sum only to a few digits. A sample that is further off is left to show as infeasible.
pub(crate) const DIRAC_SUM: f64 = 0.01;

/// How far above 1 a probability from IonQ may be. They come rounded.
pub(crate) const PROBABILITY_EXCESS: f64 = 1e-3;
