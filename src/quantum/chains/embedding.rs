//! Finding an embedding: the better of a clique's chains and chains that are routed afresh.

use annealab_kernels::minor_embedding::Router;
use annealab_kernels::random;

use super::Chip;
use super::clique::clique;
use crate::model::Bqm;
use crate::text::{Diagnostic, counted};

/// The attempts at routing afresh.
const ATTEMPTS: u64 = 4;
/// The router's work after which no further attempt begins: about a second.
const WORK_LIMIT: u64 = 300_000_000;
/// The same once an embedding is known and one attempt has been made.
const IMPROVEMENT_WORK_LIMIT: u64 = WORK_LIMIT / 100;
const WORK_BETWEEN_NOTICES: u64 = WORK_LIMIT;

/// A clique's chains are tried if the model has more than so many couplings for each variable.
const CLIQUE_FROM_COUPLINGS: usize = 2;
/// Routing does not beat them on a graph of more than so many variables, if its couplings are
/// more than the square of its size over [`DENSE_DIVISOR`].
const LARGE_GRAPH: usize = 24;
const DENSE_DIVISOR: usize = 5;

/// The pressure on shared qubits with which untangling starts.
const FIRST_PRESSURE: f64 = 4.0;
/// The rounds without progress after which the router ends each of its tasks.
const UNTANGLING_PATIENCE: u32 = 30;
const SHORTENING_PATIENCE: u32 = 3;
const CLIQUE_SHORTENING_PATIENCE: u32 = 2;

/// The chains of a model's variables, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    chains: Vec<Vec<u32>>,
}

impl Embedding {
    /// Chains for a model on a chip: those with the fewest qubits that a short search finds.
    pub fn find(bqm: &Bqm, chip: &Chip, seed: u64) -> Result<Self, Diagnostic> {
        Self::find_with_progress(bqm, chip, seed, &|_| ())
    }

    /// As [`Self::find`]. A long search calls `notify` with how it stands, about once a second.
    pub(crate) fn find_with_progress(
        bqm: &Bqm,
        chip: &Chip,
        seed: u64,
        notify: &dyn Fn(&str),
    ) -> Result<Self, Diagnostic> {
        let size = bqm.len();
        let couplings = bqm.couplings().len();
        let failure = |verb: &str| {
            Diagnostic::new(format!(
                "{size} variables with {couplings} couplings {verb} on this chip"
            ))
            .with_hint("try a larger chip, fewer or sparser constraints, or a hybrid solver")
        };
        let graph = neighbour_lists(bqm);
        if !may_fit(&graph, chip) {
            return Err(failure("cannot fit"));
        }
        let mut search = Attempts { chip, graph: &graph, seed, best: None, work: 0 };
        if couplings > CLIQUE_FROM_COUPLINGS * size {
            search.try_clique();
        }
        let is_large_and_dense = size > LARGE_GRAPH && DENSE_DIVISOR * couplings > size * size;
        if search.best.is_none() || !is_large_and_dense {
            search.try_routing(notify);
        }
        let mut embedding = search.best.ok_or_else(|| failure("were not fitted"))?;
        for chain in &mut embedding.chains {
            chain.sort_unstable();
        }
        Ok(embedding)
    }

    /// The qubits of each variable, ascending.
    pub fn chains(&self) -> &[Vec<u32>] {
        &self.chains
    }

    /// The number of qubits in the longest chain.
    pub fn longest(&self) -> usize {
        self.chains.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The number of qubits in all chains.
    pub fn qubits(&self) -> usize {
        self.chains.iter().map(Vec::len).sum()
    }
}

/// The neighbours of each variable, in ascending order as the model lists its couplings.
fn neighbour_lists(bqm: &Bqm) -> Vec<Vec<u32>> {
    let mut graph = vec![Vec::new(); bqm.len()];
    for pair in bqm.couplings() {
        graph[pair.u as usize].push(pair.v);
        graph[pair.v as usize].push(pair.u);
    }
    graph
}

/// False if counting alone shows that the chip has too few qubits. Where no qubit has more than d
/// couplers, a chain of k qubits has at most k·(d − 2) + 2 that leave it.
fn may_fit(graph: &[Vec<u32>], chip: &Chip) -> bool {
    let working_qubits = chip.neighbours.iter().filter(|neighbours| !neighbours.is_empty()).count();
    let highest_degree = chip.neighbours.iter().map(Vec::len).max().unwrap_or(0).max(3);
    let shortest_chain = |neighbours: &Vec<u32>| {
        neighbours.len().saturating_sub(2).div_ceil(highest_degree - 2).max(1)
    };
    graph.iter().map(shortest_chain).sum::<usize>() <= working_qubits
}

/// The attempts at one embedding: the best so far, and the work that they took.
struct Attempts<'a> {
    chip: &'a Chip,
    graph: &'a [Vec<u32>],
    seed: u64,
    best: Option<Embedding>,
    work: u64,
}

impl<'a> Attempts<'a> {
    fn router(&self, attempt: u64) -> Router<'a> {
        Router::new(&self.chip.neighbours, self.graph, random(self.seed, attempt))
    }

    fn keep_if_smaller(&mut self, router: &Router) {
        if self.best.as_ref().is_none_or(|best| router.qubits() < best.qubits()) {
            self.best = Some(Embedding { chains: router.chains() });
        }
    }

    /// Starts from a clique's chains, and cuts away what this graph does not need.
    fn try_clique(&mut self) {
        let Some(chains) = clique(self.chip, self.graph.len()) else { return };
        let mut router = self.router(0);
        router.adopt(&chains);
        router.shorten(CLIQUE_SHORTENING_PATIENCE);
        self.keep_if_smaller(&router);
        self.work += router.work();
    }

    fn try_routing(&mut self, notify: &dyn Fn(&str)) {
        for attempt in 1..=ATTEMPTS {
            let work_limit = if self.best.is_some() && attempt > 1 {
                IMPROVEMENT_WORK_LIMIT
            } else {
                WORK_LIMIT
            };
            let is_perfect =
                self.best.as_ref().is_some_and(|best| best.qubits() == self.graph.len());
            if is_perfect || self.work > work_limit {
                return;
            }
            let mut router = self.router(attempt);
            let mut work_at_notice = 0;
            let after_round = &mut |router: &Router| {
                if router.work() > work_at_notice + WORK_BETWEEN_NOTICES {
                    work_at_notice = router.work();
                    let overlaps = counted(router.overlaps() as usize, "overlap");
                    let is_crowded = router.overlaps() as usize > self.graph.len();
                    let doubt = if is_crowded { ", which may be too many" } else { "" };
                    notify(&format!(
                        "Fitting the chains onto the chip, with {overlaps} left{doubt}"
                    ));
                }
            };
            let is_valid = router.place(self.chip.middle_qubit()).is_some()
                && router
                    .untangle_watched(FIRST_PRESSURE, UNTANGLING_PATIENCE, after_round)
                    .is_some();
            if is_valid {
                router.shorten(SHORTENING_PATIENCE);
                self.keep_if_smaller(&router);
            }
            self.work += router.work();
        }
    }
}
