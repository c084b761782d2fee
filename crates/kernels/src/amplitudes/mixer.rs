//! The mixer: one real rotation on every qubit, applied to the real or the imaginary parts.
//!
//! Rotating a qubit mixes each value with the one whose index differs in that bit. Memory is the
//! limit, so each pass takes three qubits, and small parts are finished while they are in the cache.

use super::parallel::map_on_threads;
use super::sum::sum;
use crate::simd::widest;

/// Four neighbouring values, which fill one AVX2 vector. The two lowest qubits act within it.
type Quad = [f64; 4];

/// The quads that fit in the first-level cache.
const CACHED_QUADS: usize = 512;
/// The rows that one pass combines: the states of three qubits.
const RADIX: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Rotation {
    pub cos: f64,
    pub sin: f64,
}

/// Rotates every qubit. The length of `values` is a power of two.
pub(super) fn mix(values: &mut [f64], rotation: Rotation, threads: usize) {
    let Rotation { cos, sin } = rotation;
    match values {
        [_] => {}
        [u, v] => (*u, *v) = (cos * *u - sin * *v, sin * *u + cos * *v),
        _ => mix_quads(values.as_chunks_mut().0, rotation, threads),
    }
}

/// Cuts the values into eight rows, mixes within each row, and then across the rows.
fn mix_quads(quads: &mut [Quad], rotation: Rotation, threads: usize) {
    if quads.len() <= CACHED_QUADS {
        return widest(
            #[inline(always)]
            || mix_cached(quads, rotation),
        );
    }
    let row_length = quads.len() / RADIX;
    map_on_threads(threads, quads.chunks_mut(row_length), |row| mix_quads(row, rotation, 1));

    // Each thread takes the same stretch of all eight rows.
    let stretch = row_length.div_ceil(threads);
    let mut stretches = split_rows::<RADIX>(quads).map(|row| row.chunks_mut(stretch));
    let tasks =
        (0..threads).map(|_| stretches.each_mut().map(|row| row.next().unwrap_or_default()));
    map_on_threads(threads, tasks, |rows| {
        widest(
            #[inline(always)]
            || mix_across(rows, rotation),
        )
    });
}

/// Mixes values that fit in the cache: the two qubits within each quad, and then three at a time.
#[inline(always)]
fn mix_cached(quads: &mut [Quad], rotation: Rotation) {
    let Rotation { cos, sin } = rotation;
    // Every entry has the form `x·y + z·w`, which lets the four be one vector operation.
    for quad in quads.iter_mut() {
        let [a, b, c, d] = *quad;
        let [a, b, c, d] =
            [cos * a + -sin * b, cos * b + sin * a, cos * c + -sin * d, cos * d + sin * c];
        *quad = [cos * a + -sin * c, cos * b + -sin * d, cos * c + sin * a, cos * d + sin * b];
    }
    // Runs of this many quads are fully mixed within themselves.
    let mut mixed = 1;
    while mixed < quads.len() {
        let radix = (quads.len() / mixed).min(RADIX);
        for part in quads.chunks_exact_mut(mixed * radix) {
            match radix {
                8 => mix_across(split_rows::<8>(part), rotation),
                4 => mix_across(split_rows::<4>(part), rotation),
                _ => mix_across(split_rows::<2>(part), rotation),
            }
        }
        mixed *= radix;
    }
}

#[inline(always)]
fn split_rows<const K: usize>(mut quads: &mut [Quad]) -> [&mut [Quad]; K] {
    let length = quads.len() / K;
    std::array::from_fn(|_| quads.split_off_mut(..length).unwrap_or_default())
}

/// Rotates the one, two or three qubits that number the `K` rows. A column stays in registers.
#[inline(always)]
fn mix_across<const K: usize>(rows: [&mut [Quad]; K], Rotation { cos, sin }: Rotation) {
    let length = rows[0].len();
    // Cutting all rows to one length lets the compiler drop the bounds checks.
    let mut rows = rows.map(|row| &mut row[..length]);
    for place in 0..length {
        let mut column: [Quad; K] = std::array::from_fn(|row| rows[row][place]);
        for stride in [1, 2, 4] {
            for low in 0..K {
                if low & stride == 0 && stride < K {
                    let u = column[low];
                    let v = column[low + stride];
                    column[low] = std::array::from_fn(|lane| cos * u[lane] - sin * v[lane]);
                    column[low + stride] =
                        std::array::from_fn(|lane| sin * u[lane] + cos * v[lane]);
                }
            }
        }
        for (row, quad) in rows.iter_mut().zip(column) {
            row[place] = quad;
        }
    }
}

/// ⟨adjoint|G|own⟩, where G is the derivative of [`mix`] by its angle. G is a sum over the qubits,
/// of which each maps a pair (u, v) to (−v, u).
pub(super) fn slope(own: &[f64], adjoint: &[f64]) -> f64 {
    if let (Ok(own), Ok(adjoint)) = (own.try_into(), adjoint.try_into()) {
        return four_qubit_slope(own, adjoint);
    }
    let half = own.len() / 2;
    if half == 0 {
        return 0.0;
    }
    let (own_low, own_high) = own.split_at(half);
    let (adjoint_low, adjoint_high) = adjoint.split_at(half);
    let lower_qubits = slope(own_low, adjoint_low) + slope(own_high, adjoint_high);
    let top_qubit =
        sum([own_low, own_high, adjoint_low, adjoint_high], |[u, v, adjoint_u, adjoint_v]| {
            adjoint_v * u - adjoint_u * v
        });
    lower_qubits + top_qubit
}

/// The end of the recursion in [`slope`], at a size that the compiler unrolls.
#[inline(always)]
fn four_qubit_slope(own: &[f64; 16], adjoint: &[f64; 16]) -> f64 {
    let partner = |place: usize, bit: usize| {
        if place & bit == 0 { -own[place ^ bit] } else { own[place ^ bit] }
    };
    let terms: [f64; 16] = std::array::from_fn(|place| {
        adjoint[place]
            * (partner(place, 1) + partner(place, 2) + partner(place, 4) + partner(place, 8))
    });
    sum([&terms], |[term]| term)
}
