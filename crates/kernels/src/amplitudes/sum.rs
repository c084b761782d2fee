//! A sum that vectorises, and yet adds in the same order on every machine.

/// The running sums that are kept side by side.
const LANES: usize = 4;

/// `Σ term([a[i], b[i], …])` over slices `[a, b, …]` of one length.
#[inline(always)]
pub(super) fn sum<const K: usize>(slices: [&[f64]; K], term: impl Fn([f64; K]) -> f64) -> f64 {
    let count = slices[0].len();
    let whole_vectors = count / LANES;
    let vectors = slices.map(|slice| &slice.as_chunks::<LANES>().0[..whole_vectors]);
    let mut sums = [0.0; LANES];
    for place in 0..whole_vectors {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += term(vectors.map(|vectors| vectors[place][lane]));
        }
    }
    let left_over =
        (whole_vectors * LANES..count).map(|place| term(slices.map(|slice| slice[place])));
    left_over.chain(sums).sum()
}
