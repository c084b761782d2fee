//! Proving the optimum of a QUBO: by trying every state, or by bucket elimination.

use annealab_kernels::Search;
use annealab_kernels::elimination::{Decomposition, Elimination};
use annealab_kernels::enumerate::Enumeration;

use crate::model::Model;
use crate::solve::samplers::SpinModel;
use crate::solve::{Request, Solver};

/// How much work a proof may take.
struct Limits {
    enumerated_spins: usize,
    treewidth: usize,
    table_entries: u64,
}

/// Either proof takes under a second.
const FOR_AUTO: Limits = Limits { enumerated_spins: 30, treewidth: 18, table_entries: 1 << 25 };
/// The tables take a byte for each entry, and the largest 32 bytes more while it is made.
const FOR_EXACT: Limits = Limits { enumerated_spins: 40, treewidth: 22, table_entries: 1 << 28 };
/// In a larger model, looking for an order of elimination would itself take a noticeable time.
const MOST_SPINS_TO_ELIMINATE: usize = 20_000;
/// The most that the coefficients may add up to, as a multiple of the smallest, for f64 to keep it.
const WIDEST_RESOLVED_RANGE: f64 = 1e12;

/// A search that ends in a ground state, or in all of them if they are asked for.
pub(super) struct Proof {
    pub search: Box<dyn Search<Vec<bool>>>,
    /// The words by which a report says that it found the answer.
    pub method: &'static str,
}

impl Proof {
    /// `None` if either would take too long, or not prove.
    #[inline(never)]
    pub fn new(spins: &SpinModel, request: &Request) -> Option<Self> {
        Self::by_enumeration(spins, request).or_else(|| Self::by_elimination(spins, request))
    }

    pub fn by_enumeration(spins: &SpinModel, request: &Request) -> Option<Self> {
        let most_spins = limits(request).enumerated_spins;
        let search = Enumeration::new(&spins.ising, most_spins, request.wants_all_optima)?;
        is_resolved(&spins.model)
            .then(|| Self { search: Box::new(search), method: "trying every state" })
    }

    fn by_elimination(spins: &SpinModel, request: &Request) -> Option<Self> {
        let Limits { treewidth, table_entries, .. } = limits(request);
        let ising = &spins.ising;
        if request.wants_all_optima || ising.len() > MOST_SPINS_TO_ELIMINATE {
            return None;
        }
        let decomposition = Decomposition::of_whole(ising, treewidth)?;
        if decomposition.table_entries() > table_entries || !is_resolved(&spins.model) {
            return None;
        }
        let search = Elimination::new(ising, decomposition, vec![true; ising.len()]);
        Some(Self { search: Box::new(search), method: "bucket elimination" })
    }
}

fn limits(request: &Request) -> Limits {
    if request.solver == Solver::Exact { FOR_EXACT } else { FOR_AUTO }
}

/// Whether the objective's smallest coefficient survives being summed with all the others.
pub(super) fn is_resolved(model: &Model) -> bool {
    let sizes = model.objective().variable_terms().iter().map(|term| term.coefficient.abs());
    sizes.clone().sum::<f64>() <= WIDEST_RESOLVED_RANGE * sizes.fold(f64::INFINITY, f64::min)
}
