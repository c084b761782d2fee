//! Tolerances of domains, constraints and their penalties.

/// The distance by which a condition may be missed, unless the user says otherwise. It is the
/// default of Gurobi and CPLEX, and of HiGHS for models with integers.
pub(crate) const USUAL: f64 = 1e-6;

/// The largest tolerance that can be set. It is far from confusing two whole numbers.
pub(crate) const LARGEST: f64 = 0.1;

/// A condition whose smallest number is below this gets that much less of the tolerance, so the
/// usual tolerance never hides more than a thousandth of a term.
pub(crate) const SMALL_NUMBER: f64 = 1e-3;

/// The share of a step by which a value may miss a point of a grid. It keeps the last point of
/// 0, 0.1, 0.2, 0.3, although 0.3 / 0.1 is a little under 3.
pub(crate) const GRID: f64 = 1e-9;

/// The relative error of the ratio of two numbers that were written with twelve digits.
pub(crate) const TWELVE_DIGITS: f64 = 2e-11;

/// The relative error of a decimal times a power of ten: two roundings.
pub(crate) const SHIFTED_DECIMAL: f64 = 4e-16;

/// The relative error of a number that a few operations have rounded, such as 0.1 * 30.
pub(crate) const FEW_ROUNDINGS: f64 = 4.0 * f64::EPSILON;

/// What is left when decimals cancel, as in 0.1 + 0.2 − 0.3, relative to the last of them.
pub(crate) const CANCELLATION: f64 = 2.0 * f64::EPSILON;

/// The relative error of a fractional coefficient, which may be the result of some hundreds of
/// operations. It lets 0.1 + 0.2 + 0.4 ≤ 0.7 hold.
pub(crate) const COEFFICIENT: f64 = 1e-13;

/// The relative error of a fractional value of a variable, which may come from an LP solver.
pub(crate) const FRACTIONAL_VALUE: f64 = 1e-9;

/// The most that the two relative errors above allow one term, so that a large value cannot hide
/// a real violation.
pub(crate) const MOST_PER_TERM: f64 = 1e-6;

/// The relative error of a product in f64. A term is allowed this on top of [`MOST_PER_TERM`].
pub(crate) const PRODUCT: f64 = 1e-15;

/// The most that a whole condition is allowed, however long it is and however large its values.
pub(crate) const MOST_PER_CONDITION: f64 = 1e-3;

/// How much a row is loosened before a bound is derived from it, relative to the sizes of its
/// terms. It exceeds [`FRACTIONAL_VALUE`], so the bound cuts off no point that keeps the row.
pub(crate) const IMPLYING_ROW: f64 = 1e-8;

/// How much a derived bound is loosened, so that rounding it inwards loses no whole number.
pub(crate) const IMPLIED_BOUND: f64 = 1e-5;

/// The least that a penalty's weight exceeds its threshold by, relative to the threshold. It has to
/// outweigh the rounding errors of the long sums that the threshold came from.
pub(crate) const WEIGHT_MARGIN: f64 = 1e-9;

/// The error of an energy relative to its largest penalty term, after a thousand additions.
pub(crate) const SUM_OF_PENALTIES: f64 = 1024.0 * f64::EPSILON;
