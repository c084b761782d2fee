//! Tolerances of QAOA, circuits and atoms.

// Costs.

/// States whose costs differ by less than this share of the costs' size are both optimal. A table
/// of costs is built by a few dozen additions, each of which rounds.
pub(crate) const TIED_COST: f64 = 1e-13;

/// A shot of the atoms is optimal within this share of the optimum's depth below the resting state.
/// Its cost is summed from the QUBO, in another order than the optimum was found in.
pub(crate) const OPTIMAL_SHOT: f64 = 1e-9;

/// Stands in for a divisor that is zero, where the dividend is then zero too.
pub(crate) const LEAST_DIVISOR: f64 = 1e-300;

// Training. The values and angles are scaled to about 1.

/// BFGS has converged on a problem's angles once a step gains less than this.
pub(crate) const TRAINING: f64 = 1e-10;

/// The same where evaluations are dear, or the angles are only the start for one more layer.
pub(crate) const ROUGH_TRAINING: f64 = 1e-5;

/// The same on the tree, whose angles are printed and reused.
pub(crate) const TREE_TRAINING: f64 = 1e-11;

/// Nelder–Mead has converged once the values at its corners differ by less than this.
pub(crate) const SIMPLEX_SPREAD: f64 = 1e-8;

/// Another start replaces the best only if it ends this much lower. Otherwise rounding would choose
/// among equivalent angles.
pub(crate) const BETTER_START: f64 = 1e-9;

/// Two betas whose expectations differ by less than this share are equivalent by symmetry.
pub(crate) const EQUIVALENT_BETA: f64 = 1e-12;

/// The step of central differences: about the cube root of an f64's precision, which balances the
/// error of the formula against that of rounding.
pub(crate) const DIFFERENCE_STEP: f64 = 1e-5;

/// The same on the tree, where a strong field makes the energy curve more sharply.
pub(crate) const TREE_DIFFERENCE_STEP: f64 = 1e-6;

/// Added to a Gaussian process's variance, so that two trials at one point do not divide by zero.
pub(crate) const VARIANCE_JITTER: f64 = 1e-5;

// Circuits.

/// A rotation by fewer radians than this is what rounding leaves of gates that cancel.
pub(crate) const IDLE_ROTATION: f64 = 1e-12;

// Atoms. Lengths are in µm, and frequencies in rad/µs.

/// How far a drive stays below a device's limit, since Pulser rounds samples before it checks them.
pub(crate) const DRIVE_MARGIN: f64 = 1e-6;

/// How much closer than a device's spacing two atoms may be. Positions are rounded to six decimals,
/// and Pulser allows one unit in the last of them.
pub(crate) const SPACING: f64 = 9e-7;

/// The spacing that holds on a device that states none, which keeps every interaction finite.
pub(crate) const LEAST_SPACING: f64 = 1e-3;

/// How far a lattice stays within a device's spacing and radius, so that rounding cannot break them.
pub(crate) const LATTICE_MARGIN: f64 = 1e-4;

/// An atom is on a calibrated trap within this squared distance: one unit in the sixth decimal.
pub(crate) const ON_TRAP_SQUARED: f64 = 1e-12;

/// A trap of a detuning map gives its weight to an atom within this squared distance. A file lists
/// the two separately, and may have rounded them differently.
pub(crate) const ON_MAP_TRAP_SQUARED: f64 = 1e-10;

/// Atoms that pass through each other while being placed count as this far apart, squared, in units
/// of the strongest pair's distance.
pub(crate) const LEAST_DISTANCE_SQUARED: f64 = 1e-6;

/// BFGS has converged on the atoms' positions once a step lowers the squared error by less than this.
pub(crate) const REGISTER_FIT: f64 = 1e-13;

/// The phase, in radians, that the emulator's splitting may lose over a whole sequence. The tests
/// find every probability within 10⁻³ of Pulser's at this value.
pub(crate) const SPLITTING_ERROR: f64 = 2e-3;

/// A spin's field below this part of the sum of its couplings is what rounding has left of 0.
pub(crate) const CANCELLED_FIELD: f64 = 1e-14;
