//! Merging states: the model is contracted by them and annealed, then contracted again by those
//! reads, and so on down. The best state of the last level is expanded back through them all.
//!
//! The contractions of a lattice or of a chip's graph have a low treewidth, or nearly so. A level
//! that has one is solved exactly, and is the last. Of one that nearly has, a subgraph is solved
//! exactly on the way back.

use std::sync::Arc;

use rand::Rng;

use super::ranking::RankedBatch;
use crate::anneal::Annealer;
use crate::elimination::{Decomposition, Elimination};
use crate::ising::{Ising, Rated};
use crate::recombine::{Contraction, recombine};
use crate::{Random, Search, Step};

/// The sweeps of the anneal at each level.
const SWEEPS: u64 = 100;
const MOST_LEVELS: usize = 5;
/// An anneal is sure to solve a model of so few spins, and no level follows.
const FEW_SPINS: usize = 30;
/// A level has at most this share of the spins of the one above. Parents are left out until it does.
const LARGEST_SHARE: f64 = 0.5;
/// The best reads of a level are crossed with its first parent.
const READS_CROSSED: usize = 8;
/// The treewidth of a subgraph that is solved exactly, and the share of a level that it may leave out.
const WIDTH: usize = 10;
const MOST_HELD_SHARE: f64 = 0.1;

struct Level {
    contraction: Contraction,
    /// The contracted model.
    ising: Arc<Ising>,
    /// The subgraph that is still to be solved exactly.
    subgraph: Option<Decomposition>,
}

/// The work on the last level.
enum Task {
    Anneal(RankedBatch),
    Eliminate(Elimination),
}

/// A merge under way. Its result is never above its first parent, but for rounding.
pub(super) struct Merge {
    whole: Arc<Ising>,
    levels: Vec<Level>,
    task: Option<Task>,
    /// The best state so far of the last level's model, or of the whole before there is a level.
    best: Vec<bool>,
    has_wide_vectors: bool,
}

impl Merge {
    /// Merges a state with the first of `others`, as many as leave a model that is small enough.
    pub fn new(
        ising: &Arc<Ising>,
        state: Vec<bool>,
        others: &[Rated],
        has_wide_vectors: bool,
        rng: &mut Random,
    ) -> Self {
        let whole = Arc::clone(ising);
        let mut merge =
            Self { whole, levels: Vec::new(), task: None, best: state, has_wide_vectors };
        merge.begin_level(others, rng);
        merge
    }

    /// The model that [`Self::best`] is a state of.
    fn last_model(&self) -> &Arc<Ising> {
        self.levels.last().map_or(&self.whole, |level| &level.ising)
    }

    /// Contracts the last model by its best state and some others, unless they leave nothing.
    fn begin_level(&mut self, others: &[Rated], rng: &mut Random) {
        let above = self.last_model();
        let mut parents = vec![&self.best[..]];
        parents.extend(others.iter().map(|other| &other.state[..]));
        let mut contraction = Contraction::new(above, &parents);
        while parents.len() > 2 && contraction.len() as f64 > LARGEST_SHARE * above.len() as f64 {
            parents.truncate((parents.len() * 2 / 3).max(2));
            contraction = Contraction::new(above, &parents);
        }
        if contraction.is_empty() {
            return;
        }
        let ising = Arc::new(contraction.model(above));
        let most_held = (MOST_HELD_SHARE * ising.len() as f64) as usize;
        let subgraph = Decomposition::of_subgraph(&ising, WIDTH, most_held, rng);
        if !subgraph.as_ref().is_some_and(Decomposition::is_whole) {
            let annealer = Arc::new(Annealer::graded(&ising, rng.random()));
            let reads = 0..annealer.vector_size(self.has_wide_vectors);
            self.task = Some(Task::Anneal(RankedBatch::new(annealer.batch(reads, SWEEPS, None))));
        }
        self.best = vec![true; ising.len()];
        self.levels.push(Level { contraction, ising, subgraph });
    }

    /// Takes a step. The last gives the merged state.
    pub fn advance(&mut self, rng: &mut Random) -> Option<Rated> {
        let ising = Arc::clone(self.last_model());
        match &mut self.task {
            Some(Task::Anneal(anneal)) => {
                let reads = anneal.advance(&ising)?;
                self.task = None;
                for read in reads.iter().take(READS_CROSSED) {
                    recombine(&ising, &mut self.best, &read.state);
                }
                if self.levels.len() < MOST_LEVELS && ising.len() > FEW_SPINS {
                    self.begin_level(&reads, rng);
                }
            }
            Some(Task::Eliminate(elimination)) => {
                if elimination.advance() == Step::Ended {
                    self.best = elimination.states().swap_remove(0);
                    self.task = None;
                }
            }
            None => return self.expand(),
        }
        None
    }

    /// Goes back up through the levels, as far as one with a subgraph to solve or else to the top.
    fn expand(&mut self) -> Option<Rated> {
        while let Some(Level { contraction, ising, subgraph }) = self.levels.last_mut() {
            if let Some(subgraph) = subgraph.take() {
                let elimination = Elimination::new(ising, subgraph, self.best.clone());
                self.task = Some(Task::Eliminate(elimination));
                return None;
            }
            let mut state = contraction.expand(&ising.restore(&self.best));
            self.levels.pop();
            self.last_model().descend(&mut state);
            self.best = state;
        }
        Some(Rated::new(&self.whole, std::mem::take(&mut self.best)))
    }
}
