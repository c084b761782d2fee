//! Multiplying by phases, with a sine and cosine that vectorise.

use std::f64::consts::FRAC_1_PI;

/// Adding this rounds to a whole number, and leaves that in the low bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
/// π in two parts, of which the first is short enough for exact multiples.
const PI: [f64; 2] = [f64::from_bits(0x4009_21FB_5440_0000), 1.215_420_101_301_238_4e-10];

/// ±1/k!, the Taylor coefficients of both functions.
const TAYLOR: [f64; 20] = {
    let (mut terms, mut k) = ([1.0; 20], 2);
    while k < 20 {
        terms[k] = -terms[k - 2] / (k * (k - 1)) as f64;
        k += 1;
    }
    terms
};

#[inline(always)]
fn sin_cos(angle: f64) -> (f64, f64) {
    let rounded = angle * FRAC_1_PI + ROUNDER;
    let rest = angle - (rounded - ROUNDER) * PI[0] - (rounded - ROUNDER) * PI[1];
    let (square, sign) = (rest * rest, f64::from_bits(rounded.to_bits() << 63 | 1.0_f64.to_bits()));
    // Even and odd powers of the square are summed apart, which halves the chain of dependencies.
    let series = |first: usize| {
        let (fourth, terms) = (square * square, &TAYLOR[first..]);
        let half = |at: usize| {
            terms[at]
                + fourth
                    * (terms[at + 4]
                        + fourth
                            * (terms[at + 8] + fourth * (terms[at + 12] + fourth * terms[at + 16])))
        };
        half(0) + square * half(2)
    };
    (sign * rest * series(1), sign * series(0))
}

#[inline(always)]
pub(super) fn turn<const K: usize>(
    re: &mut [f64],
    im: &mut [f64],
    diagonals: [&[f64]; K],
    angles: [f64; K],
) {
    let (im, diagonals) = (&mut im[..re.len()], diagonals.map(|diagonal| &diagonal[..re.len()]));
    for place in 0..re.len() {
        let (sin, cos) =
            sin_cos((1..K).fold(angles[0] * diagonals[0][place], |sum, k| {
                sum + angles[k] * diagonals[k][place]
            }));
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
