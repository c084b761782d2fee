//! Minor embedding: a chain of coupled qubits for each variable, so that coupled variables have
//! coupled chains.
//!
//! ```
//! use annealab::quantum::chains::{Chip, Embedding, Topology};
//! use annealab::model::Bqm;
//!
//! let triangle = Bqm::ising([], [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 1.0)], 0.0);
//! let embedding = Embedding::find(&triangle, &Chip::new(Topology::Chimera(2)), 1).unwrap();
//! assert_eq!(embedding.qubits(), 4);
//! ```

mod chip;
mod clique;
mod physical;

use annealab_kernels::minor_embedding::Router;
use annealab_kernels::random;
pub use chip::{Chip, Topology};
pub use physical::{Physical, chain_strength};

use crate::model::Bqm;
use crate::text::Diagnostic;

/// The work after which no further attempt begins: about a second.
const PATIENCE: u64 = 300_000_000;

/// The chains of a model's variables, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    chains: Vec<Vec<u32>>,
}

impl Embedding {
    /// The one with the fewest qubits among a clique's chains, shortened, and chains routed afresh.
    pub fn find(bqm: &Bqm, chip: &Chip, seed: u64) -> Result<Self, Diagnostic> {
        let (size, pairs) = (bqm.len(), bqm.couplings().len());
        let failure = |verb: &str| {
            let message = format!("{size} variables with {pairs} couplings {verb} on this chip");
            Diagnostic::new(message)
                .with_hint("try a larger chip, fewer or sparser constraints, or a hybrid solver")
        };
        let working = chip.neighbours.iter().filter(|neighbours| !neighbours.is_empty());
        let (qubits, widest) = (working.clone().count(), working.map(Vec::len).max().unwrap_or(0));
        let mut graph = vec![Vec::new(); size];
        for pair in bqm.couplings() {
            graph[pair.u as usize].push(pair.v);
            graph[pair.v as usize].push(pair.u);
        }
        // A chain of k qubits has at most k·(widest − 2) + 2 couplers that leave it.
        let needed: usize = graph
            .iter()
            .map(|neighbours| neighbours.len().saturating_sub(2).div_ceil(widest.max(3) - 2).max(1))
            .sum();
        if needed > qubits {
            return Err(failure("cannot fit"));
        }
        let (mut best, mut work) = (None::<Self>, 0);
        let mut offer = |router: &Router| {
            if best.as_ref().is_none_or(|best| router.qubits() < best.qubits()) {
                best = Some(Self { chains: router.chains() });
            }
            best.as_ref().map(Self::qubits)
        };
        let mut fewest = None;
        if let Some(chains) = (pairs > 2 * size).then(|| clique::clique(chip, size)).flatten() {
            let mut router = Router::new(&chip.neighbours, &graph, random(seed, 0));
            router.adopt(&chains);
            router.shorten(2);
            (fewest, work) = (offer(&router), router.work());
        }
        // Routing does not beat a clique's chains on a large dense graph.
        let is_dense = fewest.is_some() && size > 24 && 5 * pairs > size * size;
        let middle = chip.lines[0]
            .get(chip.lines[0].len() / 2)
            .and_then(|line| line.get(line.len() / 2))
            .map_or(0, |piece| piece.qubit);
        for attempt in (1..=4).filter(|_| !is_dense) {
            if work > PATIENCE
                || fewest
                    .is_some_and(|fewest| fewest == size || (attempt > 1 && work > PATIENCE / 100))
            {
                break;
            }
            let mut router = Router::new(&chip.neighbours, &graph, random(seed, attempt));
            if router.place(middle).and_then(|()| router.untangle(4.0, 30)).is_some() {
                router.shorten(3);
                fewest = offer(&router);
            }
            work += router.work();
        }
        let mut found = best.ok_or_else(|| failure("were not fitted"))?;
        found.chains.iter_mut().for_each(|chain| chain.sort_unstable());
        Ok(found)
    }

    /// The qubits of each variable, ascending.
    pub fn chains(&self) -> &[Vec<u32>] {
        &self.chains
    }

    /// The qubits of the longest chain.
    pub fn longest(&self) -> usize {
        self.chains.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The number of qubits in all chains.
    pub fn qubits(&self) -> usize {
        self.chains.iter().map(Vec::len).sum()
    }
}
