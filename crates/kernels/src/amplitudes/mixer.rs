//! One real rotation on every qubit. Each pass takes three qubits, and small parts are finished
//! while they are in the cache.

use super::{Quad, spread, sum};
use crate::simd::widest;

/// The quads that fit the first cache.
const BLOCK: usize = 512;

/// The cosine and the sine.
type Rotation = [f64; 2];

pub(super) fn mix(values: &mut [f64], rotation @ [cos, sin]: Rotation, threads: usize) {
    match values {
        [_] => {}
        [u, v] => (*u, *v) = (cos * *u - sin * *v, sin * *u + cos * *v),
        _ => mix_quads(values.as_chunks_mut().0, rotation, threads),
    }
}

fn mix_quads(quads: &mut [Quad], rotation: Rotation, threads: usize) {
    if quads.len() <= BLOCK {
        return widest(
            #[inline(always)]
            || mix_block(quads, rotation),
        );
    }
    let eighth = quads.len() / 8;
    spread(threads, quads.chunks_mut(eighth), |part| mix_quads(part, rotation, 1));
    let mut columns = rows::<8>(quads).map(|row| row.chunks_mut(eighth.div_ceil(threads)));
    let tasks = (0..threads).map(|_| columns.each_mut().map(|row| row.next().unwrap_or_default()));
    spread(threads, tasks, |rows| {
        widest(
            #[inline(always)]
            || across(rows, rotation),
        )
    });
}

#[inline(always)]
fn mix_block(quads: &mut [Quad], rotation @ [cos, sin]: Rotation) {
    for quad in quads.iter_mut() {
        let [a, b, c, d] = *quad;
        let [a, b, c, d] =
            [cos * a + -sin * b, cos * b + sin * a, cos * c + -sin * d, cos * d + sin * c];
        *quad = [cos * a + -sin * c, cos * b + -sin * d, cos * c + sin * a, cos * d + sin * b];
    }
    let mut done = 1;
    while done < quads.len() {
        let radix = (quads.len() / done).min(8);
        for part in quads.chunks_exact_mut(done * radix) {
            match radix {
                8 => across(rows::<8>(part), rotation),
                4 => across(rows::<4>(part), rotation),
                _ => across(rows::<2>(part), rotation),
            }
        }
        done *= radix;
    }
}

#[inline(always)]
fn rows<const K: usize>(mut quads: &mut [Quad]) -> [&mut [Quad]; K] {
    let length = quads.len() / K;
    std::array::from_fn(|_| quads.split_off_mut(..length).unwrap_or_default())
}

/// Rotates the qubits that number the rows.
#[inline(always)]
fn across<const K: usize>(rows: [&mut [Quad]; K], [cos, sin]: Rotation) {
    let length = rows[0].len();
    let mut rows = rows.map(|row| &mut row[..length]);
    for place in 0..length {
        let mut held: [Quad; K] = std::array::from_fn(|row| rows[row][place]);
        for stride in [1, 2, 4] {
            for low in 0..K {
                if low & stride == 0 && stride < K {
                    let (u, v) = (held[low], held[low + stride]);
                    held[low] = std::array::from_fn(|lane| cos * u[lane] - sin * v[lane]);
                    held[low + stride] = std::array::from_fn(|lane| sin * u[lane] + cos * v[lane]);
                }
            }
        }
        rows.iter_mut().zip(held).for_each(|(row, quad)| row[place] = quad);
    }
}

/// ⟨theirs|G|own⟩ for the generator G of [`mix`].
pub(super) fn flow(own: &[f64], theirs: &[f64]) -> f64 {
    #[inline(always)]
    fn top(own: &[f64], theirs: &[f64]) -> f64 {
        let ((u, v), (their_u, their_v)) =
            (own.split_at(own.len() / 2), theirs.split_at(own.len() / 2));
        sum([u, v, their_u, their_v], |[u, v, their_u, their_v]| their_v * u - their_u * v)
    }
    if let (Ok(own), Ok(theirs)) = (<&[f64; 16]>::try_from(own), <&[f64; 16]>::try_from(theirs)) {
        let moved = |place: usize, bit: usize| {
            if place & bit == 0 { -own[place ^ bit] } else { own[place ^ bit] }
        };
        let terms: [f64; 16] = std::array::from_fn(|place| {
            theirs[place] * (moved(place, 1) + moved(place, 2) + moved(place, 4) + moved(place, 8))
        });
        return sum([&terms], |[term]| term);
    }
    match own.len() / 2 {
        0 => 0.0,
        half => {
            flow(&own[..half], &theirs[..half])
                + flow(&own[half..], &theirs[half..])
                + top(own, theirs)
        }
    }
}
