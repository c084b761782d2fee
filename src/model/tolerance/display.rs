//! Tolerances of plots, pictures and tables.

/// Values that differ by less than this part of their size are plotted as one value. An axis that
/// told them apart would show only the rounding of sums.
pub(crate) const SAME_ON_AN_AXIS: f64 = 1e-9;

/// The least length of an axis, so that a plot of a single point does not divide by zero.
pub(crate) const SHORTEST_AXIS: f64 = 1e-9;

/// Costs that round to the same multiple of this share a bar. Equal costs that were summed in
/// another order differ by far less.
pub(crate) const SAME_BAR: f64 = 1e-6;

/// A constraint's slack below this is the rounding of its sum, and is shown as 0.
pub(crate) const NO_SLACK: f64 = 1e-9;

/// Added to the squared distance of two vertices in a drawing, so that the force between them
/// stays finite when they coincide.
pub(crate) const LEAST_SQUARED_DISTANCE: f64 = 1e-6;

/// An energy that is above its objective by less than this part of itself pays no penalty. A QUBO's
/// large constant can leave that much rounding.
pub(crate) const NO_PENALTY: f64 = 1e-6;
