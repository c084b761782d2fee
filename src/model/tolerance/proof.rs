//! Tolerances of bounds and proofs.

/// An objective with fractions is proved to twelve digits: a point that is better by less than
/// this part of the best energy is not looked for. Any finer, and rounding would decide.
pub(crate) const PROOF: f64 = 1e-12;

/// Energies that differ by no more than this part of their size are the same optimum, summed in
/// another order.
pub(crate) const TIE: f64 = 1e-14;

/// What rounding may add to a plain sum of the objective's terms, as a part of their summed size.
pub(crate) const ENERGY_SUM: f64 = 8.0 * f64::EPSILON;

/// The part of its terms' summed size by which propagation lets a fractional row be broken. It is
/// twice what the model's own check allows, so that no feasible point is pruned.
pub(crate) const PROPAGATION: f64 = 2e-9;

/// A propagated bound that passes a value by less than this part of a step does not exclude it.
pub(crate) const STEP_FRACTION: f64 = 1e-6;

/// A point may lie below a proved bound by this part of its energy, through rounding. Any further
/// below, and it refutes the bound.
pub(crate) const BOUND_REFUTED: f64 = 1e-9;

/// A target typed as 0.3 is reached by 0.1 + 0.2, which differs by a few units in the last place.
pub(crate) const TARGET: f64 = 4.0 * f64::EPSILON;

/// The simplex method returns 2.999999999999 for 3. A value this near to a whole number is it.
pub(crate) const LP_WHOLE: f64 = 1e-11;

/// The MILP solver branches on a value that is further than this from a whole number. The usual
/// 10⁻⁶ would let a big-M row leak.
pub(crate) const LP_INTEGRALITY: f64 = 1e-9;

/// What HiGHS may miss a scaled row by: a tenth of the usual tolerance, so that its points still
/// pass the model's check after their integers are rounded.
pub(crate) const LP_ROW: f64 = 1e-7;

/// The MILP solver's bound is trusted to this part of the objective's smallest coefficient, or of
/// 1 if that is less…
pub(crate) const LP_BOUND_ABSOLUTE: f64 = 1e-6;

/// …plus this part of the bound itself, which is what its own optimality test allows.
pub(crate) const LP_BOUND_RELATIVE: f64 = 1e-9;

/// The same where there are continuous variables, which gain a little by missing their rows by
/// [`LP_ROW`]. A point may also lie this far below a bound without refuting it.
pub(crate) const LP_BOUND_CONTINUOUS: f64 = 1e-7;

/// What rounding may add to a row that a search keeps as a running sum, as a part of the summed
/// size of its coefficients and its limit.
pub(crate) const ROW_SUM: f64 = 1e-13;

/// However large a row of whole numbers is, rounding is never taken to add more than this.
pub(crate) const WHOLE_ROW_SUM: f64 = 1e-3;

/// A search keeps this part of a row's size away from a strict limit, which is well beyond what
/// the model's own check counts as equal.
pub(crate) const STRICT_LIMIT: f64 = 1e-8;

/// Coefficients that differ by no more than this part of their size count as equal when structure
/// is recognised. That covers files written with twelve digits. A wrong match only costs time.
pub(crate) const SAME_COEFFICIENT: f64 = 1e-9;
