//! The kernels against their scalar twins and against brute force. These also run as wasm.

use std::ops::Range;
use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::biases::Biases;
use super::choice::Layout;
use super::gather::Source;
use super::lanes::LaneKernel;
use super::matrix::PANEL;
use super::noise::{BLOCK, Stream};
use super::replicas::Replicas;
use super::rows::RowKernel;
use super::scale::Width;
use super::thresholds::threshold;
use super::{Annealer, Batch};
use crate::ising::Ising;
use crate::simd::{Baseline, Lane, Portable, Vector};
use crate::tolerance::SUM_ROUNDING;
use crate::{Search, Step};

type Draw = fn(&mut Xoshiro256PlusPlus) -> f64;

/// Ways to draw biases that between them lead to every lane type.
const FAMILIES: [Draw; 10] = [
    |_| 1.0,
    |_| -0.1,
    |rng| f64::from(rng.random_range(-2..=2)),
    |rng| f64::from(rng.random_range(-5..=5)) * 1e-6,
    |rng| f64::from(rng.random_range(100..=127)) * if rng.random_bool(0.2) { -1.0 } else { 1.0 },
    |rng| f64::from(rng.random_range(-900..=900)) * 1e9,
    |rng| rng.random_range(-1.0..1.0),
    |rng| f64::from(rng.random_range(-9..=9)) * if rng.random_bool(0.15) { 1e6 } else { 1.0 },
    |rng| rng.random_range(-1.0..1.0) * if rng.random_bool(0.1) { 1e9 } else { 1e-2 },
    |_| 0.0,
];

fn random_model(spins: u32, density: f64, draw: Draw, seed: u64) -> Ising {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let fields: Vec<f64> =
        (0..spins).map(|_| if seed % 2 == 1 { draw(rng) } else { 0.0 }).collect();
    let pairs = (0..spins).flat_map(|v| (0..v).map(move |u| (u, v)));
    let pairs: Vec<_> = pairs.filter(|_| rng.random_bool(density)).collect();
    Ising::new(&fields, &Vec::from_iter(pairs.into_iter().map(|(u, v)| (u, v, draw(rng)))))
}

/// One read, one spin at a time, with every field summed afresh and nothing allowed to wrap.
fn scalar_twin<L: Lane>(annealer: &Annealer, layout: Layout, read: u64, sweeps: u64) -> Vec<bool> {
    let Annealer { ising, scale, grades, .. } = annealer;
    let lane = read as usize % BLOCK;
    let (mut stream, mut up) = if layout == Layout::Rows {
        Stream::of_read(annealer.seed, read, ising.len())
    } else {
        let (stream, starts) = Stream::of_block(annealer.seed, read);
        (stream, starts.take(ising.len()).map(|word| word >> lane & 1 == 0).collect())
    };
    let half_cost = |up: &[bool], spin: usize| {
        let sign = |spin: usize| if up[spin] { 1 } else { -1 };
        let pulls = ising.links(spin).map(|(other, bias)| scale.apply(bias) * sign(other));
        -sign(spin) * (scale.apply(ising.fields[spin]) + pulls.sum::<i64>())
    };
    let mut temperatures = Vec::new();
    let mut position = 0;
    for sweep in 0..sweeps {
        if let Some(temperature) = annealer.new_temperature(sweep, sweeps, 0.0) {
            temperatures = grades.temperatures(temperature, annealer.schedule).collect();
        }
        for spin in 0..ising.len() {
            position = match layout {
                Layout::Lanes | Layout::PackedLanes => stream.position() + lane,
                Layout::Rows if spin % PANEL == 0 => stream.position(),
                Layout::Rows => position + 1,
            };
            let temperature = temperatures[usize::from(grades.of_spins[spin])] / scale.unit;
            let refused: L = threshold(temperature, annealer.exponentials[position]);
            up[spin] ^= half_cost(&up, spin) < refused.widen();
        }
    }
    while (0..ising.len()).any(|spin| half_cost(&up, spin) < 0) {
        for spin in 0..ising.len() {
            up[spin] ^= half_cost(&up, spin) < 0;
        }
    }
    up
}

fn annealer(ising: Ising, seed: u64) -> Arc<Annealer> {
    Arc::new(Annealer::new(&Arc::new(ising), seed))
}

/// `make` gives a kernel for `count` reads from a number on.
fn assert_matches_twin<L: Lane, R: Replicas + 'static>(
    annealer: &Arc<Annealer>,
    layout: Layout,
    count: usize,
    make: impl Fn(u64) -> R,
) {
    // The reads at the very end of the second block, where an offset would show.
    let first = (2 * BLOCK - count) as u64;
    let sweeps = 40;
    let replicas = Box::new(make(first));
    let mut batch =
        Batch { annealer: Arc::clone(annealer), replicas, count, skipped: 0.0, sweeps, swept: 0 };
    batch.sweep_until(7);
    assert_eq!(batch.states().len(), count, "a look halfway, which must change nothing");
    batch.sweep_until(sweeps);
    let reads = batch.replicas.quenched(count);
    for lane in [0, count / 2, count - 1] {
        let twin = scalar_twin::<L>(annealer, layout, first + lane as u64, sweeps);
        assert_eq!(reads[lane].state, twin);
    }
}

fn assert_lanes_match<V: Vector, const K: usize>(annealer: &Arc<Annealer>) {
    let make = |first| LaneKernel::<V, K>::new(annealer, first);
    assert_matches_twin::<V::Lane, _>(annealer, Layout::Lanes, K * V::LANES, make);
    // Only a model of a hundred thousand spins would choose this source.
    let from_bits = |first| make(first).gathering_from(Source::Bits);
    assert_matches_twin::<V::Lane, _>(annealer, Layout::Lanes, K * V::LANES, from_bits);
}

fn assert_lanes_match_in_every_vector<L: Lane>(annealer: &Arc<Annealer>) {
    assert_lanes_match::<Portable<L>, 2>(annealer);
    assert_lanes_match::<Baseline<L>, 1>(annealer);
    assert_lanes_match::<Baseline<L>, 4>(annealer);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        assert_lanes_match::<crate::simd::Avx2<L>, 1>(annealer);
        assert_lanes_match::<crate::simd::Avx2<L>, 2>(annealer);
    }
}

fn source<L: Lane>(annealer: &Annealer) -> Source {
    Source::quickest::<Baseline<L>, 4>(annealer, &Biases::new(annealer))
}

fn assert_rows_match<V: Vector, W: Lane, const K: usize>(annealer: &Arc<Annealer>) {
    let make = |first| RowKernel::<V, W, K>::new(annealer, first, 3);
    assert_matches_twin::<V::Lane, _>(annealer, Layout::Rows, 3, make);
}

/// A panel is `NARROW` vectors of 16 bytes, or `WIDE` of 32.
fn assert_rows_match_in_every_vector<L: Lane, W: Lane, const NARROW: usize, const WIDE: usize>(
    annealer: &Arc<Annealer>,
) {
    assert_rows_match::<Portable<L>, W, NARROW>(annealer);
    assert_rows_match::<Baseline<L>, W, NARROW>(annealer);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        assert_rows_match::<crate::simd::Avx2<L>, W, WIDE>(annealer);
    }
}

fn anneal(annealer: &Arc<Annealer>, reads: Range<u64>, sweeps: u64) -> Vec<Vec<bool>> {
    let mut states = Vec::new();
    while reads.start + (states.len() as u64) < reads.end {
        let mut batch = annealer.batch(reads.start + states.len() as u64..reads.end, sweeps, None);
        while batch.advance() != Step::Ended {}
        states.extend(batch.states());
    }
    states
}

#[test]
fn every_lane_type_and_vector_matches_the_scalar_twin() {
    let mut seen = Vec::new();
    let mut sources = Vec::new();
    let mut most_grades = 0;
    for (draw, seed) in FAMILIES.into_iter().flat_map(|draw| [(draw, 2), (draw, 3)]) {
        let density = if seed == 2 { 0.06 } else { 0.7 };
        let ising = Arc::new(random_model(50, density, draw, seed));
        let annealer = Arc::new(Annealer::graded(&ising, seed));
        seen.push(annealer.scale.width);
        sources.push(match annealer.scale.width {
            Width::I8 => source::<i8>(&annealer),
            Width::I16 => source::<i16>(&annealer),
            Width::I32 | Width::I64 => Source::Whole,
        });
        most_grades = most_grades.max(annealer.grades.count());
        match annealer.scale.width {
            Width::I8 => assert_lanes_match_in_every_vector::<i8>(&annealer),
            Width::I16 => assert_lanes_match_in_every_vector::<i16>(&annealer),
            Width::I32 => assert_lanes_match_in_every_vector::<i32>(&annealer),
            Width::I64 => assert_lanes_match_in_every_vector::<i64>(&annealer),
        }
    }
    assert!(Width::ALL.iter().all(|width| seen.contains(width)), "only {seen:?}");
    let wanted = [Source::WholeAndUniform, Source::Bytes, Source::Nibbles];
    assert!(wanted.iter().all(|source| sources.contains(source)), "only {sources:?}");
    assert!(most_grades > 3);
}

#[test]
fn rows_of_every_type_match_the_scalar_twin() {
    let mut seen = Vec::new();
    // The sizes give part of a panel, a whole one, and three of which the last is ragged.
    for (draw, spins) in FAMILIES.into_iter().flat_map(|draw| [(draw, 9), (draw, 64), (draw, 141)])
    {
        let annealer = annealer(random_model(spins, 0.8, draw, spins.into()), 4);
        let kind = match annealer.scale.width {
            Width::I8 | Width::I16 if annealer.scale.has_byte_couplings() => {
                assert_rows_match_in_every_vector::<i16, i8, 8, 4>(&annealer);
                if annealer.scale.largest_coupling <= 5 { "tiny" } else { "bytes" }
            }
            Width::I8 | Width::I16 => {
                assert_rows_match_in_every_vector::<i16, i16, 8, 4>(&annealer);
                "short"
            }
            Width::I32 => {
                assert_rows_match_in_every_vector::<i32, i32, 16, 8>(&annealer);
                "long"
            }
            Width::I64 => continue,
        };
        seen.push(kind);
    }
    assert!(["tiny", "bytes", "short", "long"].iter().all(|kind| seen.contains(kind)), "{seen:?}");
}

#[test]
fn a_threshold_accepts_what_metropolis_does() {
    // At T = 10 and −ln u = 0.7, a flip may cost 7, so half costs up to 3 are accepted.
    assert_eq!(threshold::<i8>(10.0, 0.7), 4);
    assert_eq!(threshold::<i64>(10.0, 0.7), 4);
    assert_eq!(threshold::<i16>(0.0, 0.7), 1);
    assert_eq!(threshold::<i16>(f64::INFINITY, 0.7), i16::MAX);
    assert_eq!(threshold::<i32>(1e300, 0.7), i32::MAX);
}

#[test]
fn reads_of_rounded_biases_are_minima_of_the_true_ones() {
    let mut seen = Vec::new();
    for (spins, density) in [(400, 0.02), (200, 0.3), (200, 1.0)] {
        let annealer =
            annealer(random_model(spins, density, |rng| rng.random_range(-1.0..1.0), 1), 1);
        assert!(!annealer.scale.is_exact);
        seen.push(annealer.layout);
        for state in anneal(&annealer, 0..64, 3) {
            assert!((0..state.len()).all(|spin| annealer.ising.flip_cost(&state, spin) >= 0.0));
        }
    }
    assert_eq!(seen, [Layout::Lanes, Layout::PackedLanes, Layout::Rows]);
}

#[test]
fn every_lane_type_matches_brute_force() {
    let mut seen = Vec::new();
    for (family, seed) in
        (0..FAMILIES.len()).flat_map(|family| (0..6).map(move |seed| (family, seed)))
    {
        let annealer = annealer(random_model(10, 0.5, FAMILIES[family], seed), seed);
        seen.push(annealer.scale.width);
        let least = |states: Vec<Vec<bool>>| {
            states.iter().map(|state| annealer.ising.energy(state)).fold(f64::INFINITY, f64::min)
        };
        let truth =
            least((0..1024).map(|n| (0..10).map(|bit| n >> bit & 1 == 1).collect()).collect());
        let found = least(anneal(&annealer, 0..64, 100));
        assert!(
            found - truth <= SUM_ROUNDING * truth.abs(),
            "{family}/{seed}: {found} for {truth}"
        );
    }
    assert!(Width::ALL.iter().all(|width| seen.contains(width)), "only {seen:?}");
}

#[test]
fn a_field_at_the_edge_of_its_lane_does_not_overflow() {
    for (leaves, width) in [(127, Width::I8), (128, Width::I16)] {
        let star = Ising::new(
            &vec![0.0; leaves as usize + 1],
            &Vec::from_iter((1..=leaves).map(|leaf| (0, leaf, 1.0))),
        );
        let annealer = annealer(star, 1);
        assert_eq!(annealer.scale.width, width);
        for state in anneal(&annealer, 0..16, 20) {
            assert_eq!(annealer.ising.energy(&state), -f64::from(leaves));
        }
    }
}

#[test]
fn reads_do_not_depend_on_their_batch() {
    for (spins, density, layout) in [(60, 0.1, Layout::Lanes), (160, 1.0, Layout::Rows)] {
        let annealer = annealer(random_model(spins, density, FAMILIES[2], 1), 9);
        assert_eq!(annealer.layout, layout);
        let whole = anneal(&annealer, 0..100, 10);
        let parts = [0..7, 7..50, 50..100].map(|reads| anneal(&annealer, reads, 10)).concat();
        assert_eq!(whole, parts);
        assert_ne!(whole[..32], whole[1..33]);
        assert_ne!(whole[..32], whole[64..96]);
    }
}

#[test]
fn an_empty_model_anneals() {
    let annealer = annealer(Ising::new(&[], &[]), 0);
    assert_eq!(anneal(&annealer, 0..3, 5), vec![Vec::<bool>::new(); 3]);
}
