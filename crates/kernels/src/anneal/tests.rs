//! The kernel against its scalar twin and against brute force. These also run as wasm.

use std::ops::Range;
use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::kernel::Kernel;
use super::noise::{BLOCK, Stream};
use super::scale::Width;
use super::{Annealer, Batch};
use crate::ising::Ising;
use crate::simd::{Baseline, Lane, Portable, Vector};
use crate::tolerance::SUM_ROUNDING;
use crate::{Search, Step};

type Draw = fn(&mut Xoshiro256PlusPlus) -> f64;

/// Ways to draw biases that between them lead to every lane type.
const FAMILIES: [Draw; 9] = [
    |_| 1.0,
    |_| -0.1,
    |rng| f64::from(rng.random_range(-2..=2)),
    |rng| f64::from(rng.random_range(-5..=5)) * 1e-6,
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
fn scalar_twin(annealer: &Annealer, read: u64, sweeps: u64) -> Vec<bool> {
    let Annealer { ising, scale, .. } = annealer;
    let lane = read as usize % BLOCK;
    let (mut stream, starts) = Stream::start(annealer.seed, read);
    let mut up: Vec<bool> = starts.take(ising.len()).map(|word| word >> lane & 1 == 0).collect();
    let half_cost = |up: &[bool], spin: usize| {
        let sign = |spin: usize| if up[spin] { 1 } else { -1 };
        let pull = |entry: usize| {
            scale.apply(ising.couplings[entry]) * sign(ising.neighbours[entry] as usize)
        };
        -sign(spin) * (scale.apply(ising.fields[spin]) + ising.entries(spin).map(pull).sum::<i64>())
    };
    let most = (i64::MAX >> (64 - 8 * scale.width.bytes())) - 1;
    let mut temperature = 0.0;
    for sweep in 0..sweeps {
        temperature = annealer.new_temperature(sweep, sweeps, 0.0).unwrap_or(temperature);
        for spin in 0..ising.len() {
            let affordable = 0.5 * temperature * annealer.exponentials[stream.position() + lane];
            up[spin] ^= half_cost(&up, spin) <= (affordable as i64).min(most);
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

fn assert_matches_twin<V: Vector, const K: usize>(annealer: &Arc<Annealer>) {
    // The reads at the very end of the second block, where an offset would show.
    let count = K * V::LANES;
    let first = (2 * BLOCK - count) as u64;
    let sweeps = 40;
    let replicas = Box::new(Kernel::<V, K>::new(annealer, first));
    let mut batch =
        Batch { annealer: Arc::clone(annealer), replicas, count, skipped: 0.0, sweeps, swept: 0 };
    batch.sweep_until(7);
    assert_eq!(batch.states().len(), count, "a look halfway, which must change nothing");
    batch.sweep_until(sweeps);
    let states = batch.replicas.quenched(count);
    for lane in [0, count / 2, count - 1] {
        assert_eq!(states[lane], scalar_twin(annealer, first + lane as u64, sweeps));
    }
}

fn assert_every_vector_matches<L: Lane>(annealer: &Arc<Annealer>) {
    assert_matches_twin::<Portable<L>, 2>(annealer);
    assert_matches_twin::<Baseline<L>, 1>(annealer);
    assert_matches_twin::<Baseline<L>, 4>(annealer);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        assert_matches_twin::<crate::simd::Avx2<L>, 1>(annealer);
        assert_matches_twin::<crate::simd::Avx2<L>, 2>(annealer);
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
    for (draw, seed) in FAMILIES.into_iter().flat_map(|draw| [(draw, 2), (draw, 3)]) {
        let density = if seed == 2 { 0.06 } else { 0.7 };
        let annealer = annealer(random_model(50, density, draw, seed), seed);
        seen.push(annealer.scale.width);
        match annealer.scale.width {
            Width::I8 => assert_every_vector_matches::<i8>(&annealer),
            Width::I16 => assert_every_vector_matches::<i16>(&annealer),
            Width::I32 => assert_every_vector_matches::<i32>(&annealer),
            Width::I64 => assert_every_vector_matches::<i64>(&annealer),
        }
    }
    assert!(Width::ALL.iter().all(|width| seen.contains(width)), "only {seen:?}");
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
    let annealer = annealer(random_model(60, 0.1, FAMILIES[2], 1), 9);
    let whole = anneal(&annealer, 0..100, 10);
    let parts = [0..7, 7..50, 50..100].map(|reads| anneal(&annealer, reads, 10)).concat();
    assert_eq!(whole, parts);
    assert_ne!(whole[..32], whole[1..33]);
    assert_ne!(whole[..32], whole[64..96]);
}

#[test]
fn an_empty_model_anneals() {
    let annealer = annealer(Ising::new(&[], &[]), 0);
    assert_eq!(anneal(&annealer, 0..3, 5), vec![Vec::<bool>::new(); 3]);
}
