//! Chips against their published sizes, and embeddings against the definition of one.

use std::collections::BTreeSet;

use annealab::model::Bqm;
use annealab::quantum::chains::{Chip, Embedding, Topology};
use proptest::prelude::*;

#[test]
fn whole_chips_have_the_qubits_and_couplers_of_dwave_networkx() {
    for (topology, qubits, couplers) in [
        (Topology::Chimera(16), 2048, 6016),
        (Topology::Pegasus(16), 5640, 40_484),
        (Topology::Zephyr(12), 4800, 45_864),
    ] {
        let chip = Chip::new(topology);
        assert_eq!(chip.segments().count(), qubits, "{topology:?}");
        assert_eq!(chip.couplers().count(), couplers, "{topology:?}");
    }
}

fn is_connected(chain: &[u32], chip: &Chip) -> bool {
    let mut reached = vec![chain[0]];
    while let Some(&next) =
        chain.iter().find(|qubit| !reached.contains(qubit) && touch(&[**qubit], &reached, chip))
    {
        reached.push(next);
    }
    reached.len() == chain.len()
}

fn touch(first: &[u32], second: &[u32], chip: &Chip) -> bool {
    first.iter().any(|&a| second.iter().any(|&b| chip.couples(a, b)))
}

proptest! {
    #![proptest_config(crate::seeded(18))]

    #[test]
    fn chains_are_an_embedding_on_a_chip_with_broken_couplers(
        topology in prop::sample::select(&[Topology::Chimera(8), Topology::Pegasus(4), Topology::Zephyr(3)]),
        edges in prop::collection::vec((0..12_i32, 0..12_i32), 1..70),
        seed in 0..100_u64,
    ) {
        let is_working = |[a, b]: &[u32; 2]| !(u64::from(31 * a + b) + seed).is_multiple_of(40);
        let couplers: Vec<[u32; 2]> = Chip::new(topology).couplers().filter(is_working).collect();
        let chip = Chip::working(Some(topology), &couplers);
        let qubo = Bqm::qubo(edges.into_iter().map(|(u, v)| (u, v, 1.0)), 0.0);
        let embedding = Embedding::find(&qubo, &chip, seed).unwrap();

        let chains = embedding.chains();
        let distinct: BTreeSet<&u32> = chains.iter().flatten().collect();
        prop_assert_eq!(chains.len(), qubo.len());
        prop_assert_eq!(distinct.len(), embedding.qubits());
        for chain in chains {
            prop_assert!(is_connected(chain, &chip));
        }
        for pair in qubo.couplings() {
            prop_assert!(touch(&chains[pair.u as usize], &chains[pair.v as usize], &chip));
        }
    }
}
