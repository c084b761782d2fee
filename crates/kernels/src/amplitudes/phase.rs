//! Multiplying amplitudes by phases, with a sine and cosine that vectorise.
//!
//! An angle is reduced by a whole number of half turns to within ±π/2, where a Taylor series of ten
//! terms is enough. There is no branch and no table, and every machine rounds alike.

use std::f64::consts::FRAC_1_PI;

/// Adding this rounds to a whole number, and leaves that number in the low bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
/// π in two parts (Cody and Waite). The first has so few bits that its multiples are exact.
const PI_HIGH: f64 = f64::from_bits(0x4009_21FB_5440_0000);
const PI_LOW: f64 = 1.215_420_101_301_238_4e-10;

/// ±1/k!. The even entries are the cosine's Taylor coefficients, and the odd ones the sine's.
const TAYLOR: [f64; 20] = {
    let mut terms = [1.0; 20];
    let mut k = 2;
    while k < terms.len() {
        terms[k] = -terms[k - 2] / (k * (k - 1)) as f64;
        k += 1;
    }
    terms
};

/// `terms[0] + terms[2]·square + terms[4]·square² + …`, to ten terms.
#[inline(always)]
fn series(terms: &[f64], square: f64) -> f64 {
    // Even and odd powers of the square are summed apart, which halves the chain of dependencies.
    let fourth = square * square;
    let horner = |first: usize| {
        let mut sum = terms[first + 16];
        for offset in [12, 8, 4, 0] {
            sum = terms[first + offset] + fourth * sum;
        }
        sum
    };
    horner(0) + square * horner(2)
}

#[inline(always)]
fn sin_cos(angle: f64) -> (f64, f64) {
    let rounded = angle * FRAC_1_PI + ROUNDER;
    let half_turns = rounded - ROUNDER;
    let rest = angle - half_turns * PI_HIGH - half_turns * PI_LOW;
    // An odd number of half turns negates both results, so its lowest bit becomes the sign bit.
    let sign = f64::from_bits(rounded.to_bits() << 63 | 1.0_f64.to_bits());
    let square = rest * rest;
    (sign * rest * series(&TAYLOR[1..], square), sign * series(&TAYLOR, square))
}

/// Multiplies each amplitude by exp(−i·Σ angles\[k\]·diagonals\[k\]).
#[inline(always)]
pub(super) fn apply<const K: usize>(
    re: &mut [f64],
    im: &mut [f64],
    diagonals: [&[f64]; K],
    angles: [f64; K],
) {
    // Cutting all slices to one length lets the compiler drop the bounds checks.
    let im = &mut im[..re.len()];
    let diagonals = diagonals.map(|diagonal| &diagonal[..re.len()]);
    for place in 0..re.len() {
        let mut angle = angles[0] * diagonals[0][place];
        for k in 1..K {
            angle += angles[k] * diagonals[k][place];
        }
        let (sin, cos) = sin_cos(angle);
        (re[place], im[place]) =
            (cos * re[place] + sin * im[place], cos * im[place] - sin * re[place]);
    }
}

#[test]
fn the_sine_and_cosine_are_those_of_the_library() {
    for angle in (-5000..5000).map(|step| f64::from(step).powi(3) * 1.7e-6) {
        let (sin, cos) = sin_cos(angle);
        assert!((sin - libm::sin(angle)).abs() + (cos - libm::cos(angle)).abs() < 1e-14, "{angle}");
    }
}
