//! Runs on a QUBO: one sampler, or the portfolio for a model without constraints.
//!
//! The portfolio presolves, and proves the optimum if what is left allows that. A large sparse model
//! goes to thermal cycling. Otherwise it shares its steps among the samplers that suit the model,
//! and recombines all their reads into one *elite* state.

use std::sync::Arc;

use annealab_kernels::cycling::Cycling;
use annealab_kernels::ising::{Ising, Rated};
use annealab_kernels::order::sort_by;
use annealab_kernels::recombine::recombine;
use annealab_kernels::{Search, Step, vector_bytes};

use super::Portfolio;
use super::proof::Proof;
use crate::model::tolerance::proof as tolerance;
use crate::solve::reads::{ReadLengths, ReadQueue};
use crate::solve::samplers::{Sampler, SpinModel};
use crate::solve::{Effort, Findings, Read, Request, Solver, Timing, WorkerId};

/// Enumerating fewer spins than this is over at once, so no sampler needs to go first.
const ENUMERATED_AT_ONCE: usize = 20;

/// The samplers for a model in which more than [`DENSE`] of all pairs are coupled, with their
/// fractions of the time.
const FOR_DENSE_MODELS: &[(Sampler, f64)] = &[(Sampler::Anneal, 0.35), (Sampler::Tabu, 0.65)];
const DENSE: f64 = 0.08;
/// The same for a sparse model of at most [`SMALL`] spins.
const FOR_SMALL_MODELS: &[(Sampler, f64)] =
    &[(Sampler::Anneal, 0.6), (Sampler::Tempering, 0.3), (Sampler::Tabu, 0.1)];
const SMALL: usize = 500;
const FOR_LARGE_MODELS: &[(Sampler, f64)] = &[(Sampler::Anneal, 1.0)];
/// Such a model is cycled instead, if it has fewer neighbours than this to a spin…
const MOST_NEIGHBOURS_TO_CYCLE: usize = 24;
/// …and the run has so many seconds for each neighbour entry, which is time for a few cycles.
const SECONDS_TO_CYCLE_PER_ENTRY: f64 = 3e-6;
/// Fresh anneals take at most this part of the time left, so that there is time to cycle them.
const FRESH_PART_OF_TIME_LEFT: f64 = 0.4;

/// Judging every read of a shorter batch would take longer than the batch.
const FEWEST_SWEEPS_TO_REPORT: u64 = 1024;
/// For the same reason, the elite takes in one more of a batch's reads for every so many sweeps.
const SWEEPS_PER_PARENT: u64 = 32;
const FEWEST_PARENTS: usize = 2;
const PARENTS_OF_UNFINISHED_BATCH: usize = 8;
/// With more neighbours than this to a spin, the spins in which two states differ are all
/// connected, and recombining gains nothing. Small models are recombined all the same.
const MOST_NEIGHBOURS_TO_RECOMBINE: usize = 16;
const ALWAYS_RECOMBINED: usize = 200;
/// The width of the vectors that every machine has.
const NARROW_VECTOR_BYTES: u64 = 16;

/// A sampler's place in a run.
struct Entry {
    sampler: Sampler,
    time_fraction: f64,
    steps_taken: u64,
    read_lengths: ReadLengths,
}

/// Thermal cycling, and what tells its speed.
struct Cycler {
    search: Cycling,
    began_at: f64,
    steps_taken: u64,
}

/// Reads that are being made side by side.
struct Batch {
    /// The position of its sampler among the entries.
    entry: usize,
    search: Box<dyn Search<Vec<bool>>>,
    sweeps: u64,
}

pub(super) struct QuboPortfolio {
    spins: Arc<SpinModel>,
    request: Request,
    worker: WorkerId,
    start: Option<Vec<bool>>,
    reads: ReadQueue,
    entries: Vec<Entry>,
    batch: Option<Batch>,
    proof: Option<Proof>,
    /// Whether a proof is still to be looked for.
    may_prove: bool,
    cycler: Option<Cycler>,
    /// Whether it is still to be decided if the model is cycled.
    may_cycle: bool,
    elite: Option<Rated>,
    /// Another worker's elite, which is merged in together with the next batch.
    imported: Option<Rated>,
    /// Whether the machine that first made this run had wider vectors than all do.
    has_wide_vectors: Option<bool>,
}

// What `step` seldom calls is not inlined. A wasm engine optimises `step` as soon as a run begins, and
// would take a core for that long if it held them all.
impl QuboPortfolio {
    pub fn new(spins: &Arc<SpinModel>, request: &Request, worker: WorkerId) -> Self {
        let entry = |(sampler, time_fraction): (Sampler, f64)| {
            let read_lengths = sampler.read_lengths(spins);
            let steps_taken = sampler.steps_to_set_up(spins);
            Entry { sampler, time_fraction, steps_taken, read_lengths }
        };
        let start = request.start.as_ref().and_then(|point| spins.state(point));
        Self {
            spins: Arc::clone(spins),
            request: request.clone(),
            worker,
            reads: ReadQueue::new(request.effort, worker),
            entries: samplers(spins, request.solver).into_iter().map(entry).collect(),
            batch: None,
            proof: None,
            may_prove: worker.is_first() && request.solver.proves(),
            cycler: None,
            may_cycle: request.solver == Solver::Auto && suits_cycling(&spins.ising),
            elite: start.clone().map(|state| Rated::new(&spins.ising, state)),
            imported: None,
            start,
            has_wide_vectors: None,
        }
    }

    /// The spins' energy at a point of the model.
    pub fn energy_at(&self, point: &[f64]) -> f64 {
        self.spins.state(point).map_or(f64::INFINITY, |state| self.spins.ising.energy(&state))
    }

    /// Whether the samplers have found a state below an energy of the spins, by more than rounding.
    pub fn has_elite_below(&self, energy: f64) -> bool {
        let highest = energy - tolerance::PROOF * energy.abs();
        self.elite.as_ref().is_some_and(|elite| elite.energy < highest)
    }

    fn is_auto(&self) -> bool {
        self.request.solver == Solver::Auto
    }

    /// Begins a batch of the sampler that is furthest behind its fraction of the steps.
    #[inline(never)]
    fn begin_batch(&mut self, timing: &mut Timing) -> Option<Batch> {
        let lead = |entry: usize| {
            self.entries[entry].steps_taken as f64 / self.entries[entry].time_fraction
        };
        let entry = (0..self.entries.len()).min_by(|&a, &b| lead(a).total_cmp(&lead(b)))?;
        let Entry { sampler, time_fraction, .. } = self.entries[entry];
        let mut batch_size = sampler.batch_size(&self.spins);
        let sweeps = match self.request.effort {
            Effort::Counted { sweeps, .. } => sweeps,
            Effort::Timed => {
                // Fewer and longer reads end lower, so an anneal fills just one vector.
                if sampler == Sampler::Anneal {
                    let is_wide = self.has_wide_vectors(timing);
                    batch_size = self.spins.annealer().vector_size(is_wide);
                }
                self.reads.align(batch_size);
                self.entries[entry].read_lengths.begin_read(timing, time_fraction)
            }
        };
        let reads = self.reads.take(batch_size)?;
        let start = if self.is_auto() {
            // The anneals start afresh, since recombination needs states that differ.
            self.elite.as_ref().map(|elite| &elite.state[..]).filter(|_| sampler == Sampler::Tabu)
        } else {
            self.start.as_deref()
        };
        let search = sampler.begin(&self.spins, self.request.seed, reads, sweeps, start);
        Some(Batch { entry, search, sweeps })
    }

    fn has_wide_vectors(&mut self, timing: &mut Timing) -> bool {
        let decide = || timing.log.decide(NARROW_VECTOR_BYTES, vector_bytes) > NARROW_VECTOR_BYTES;
        *self.has_wide_vectors.get_or_insert_with(decide)
    }

    /// Merges a finished batch into the elite, and returns the states that count as reads.
    #[inline(never)]
    fn merge_batch(&mut self, mut states: Vec<Vec<bool>>, sweeps: u64) -> Vec<Vec<bool>> {
        let parents = FEWEST_PARENTS + (sweeps / SWEEPS_PER_PARENT) as usize;
        let Some(elite) = self.recombined(&states, parents) else { return states };
        if sweeps < FEWEST_SWEEPS_TO_REPORT {
            states.clear();
        }
        let imported = self.imported.take();
        let is_better = self.elite.iter().chain(&imported).all(|known| elite.energy < known.energy);
        if is_better && !states.contains(&elite.state) {
            states.push(elite.state.clone());
        }
        self.elite = Some(elite);
        states
    }

    /// The lowest of these states and the elite, with the best parts of so many runners-up.
    fn recombined(&self, states: &[Vec<bool>], parents: usize) -> Option<Rated> {
        let ising = &self.spins.ising;
        let known = self.elite.iter().chain(&self.imported);
        let mut ranked: Vec<(f64, &Vec<bool>)> = states
            .iter()
            .map(|state| (ising.energy(state), state))
            .chain(known.map(|elite| (elite.energy, &elite.state)))
            .collect();
        sort_by(&mut ranked, |&(energy, _)| energy);
        let (&(energy, lowest), runners_up) = ranked.split_first()?;
        let mut child = lowest.clone();
        let is_sparse = ising.neighbours.len() < MOST_NEIGHBOURS_TO_RECOMBINE * ising.len();
        if !is_sparse && ising.len() >= ALWAYS_RECOMBINED {
            return Some(Rated { energy, state: child });
        }
        for (_, parent) in runners_up.iter().take(parents) {
            recombine(ising, &mut child, parent);
        }
        Some(Rated::new(ising, child))
    }

    /// Begins to cycle, unless the run is too short for that.
    #[inline(never)]
    fn consider_cycling(&mut self, timing: &mut Timing) {
        let needed = SECONDS_TO_CYCLE_PER_ENTRY * self.spins.ising.sweep_cost() as f64;
        let now = (timing.clock)();
        if !timing.log.decide_whether(|| timing.deadline - now >= needed) {
            return;
        }
        let has_wide_vectors = self.has_wide_vectors(timing);
        let mut search = Cycling::new(self.spins.annealer(), self.reads.first(), has_wide_vectors);
        if !self.worker.index.is_multiple_of(2) {
            search.skip_first_line();
        }
        if let Some(known) = self.imported.as_ref().or(self.elite.as_ref()) {
            search.offer(known.state.clone());
        }
        self.cycler = Some(Cycler { search, began_at: now, steps_taken: 0 });
    }

    /// Takes a step of thermal cycling. The end of each merge counts as a read.
    #[inline(never)]
    fn cycle(&mut self, findings: &mut Findings, timing: &mut Timing) -> Step {
        let Some(Cycler { search, began_at, steps_taken }) = &mut self.cycler else {
            return Step::Ended;
        };
        let mut grant = |wanted: u64| {
            let now = (timing.clock)();
            let steps_per_second = if *steps_taken == 0 {
                f64::INFINITY
            } else {
                *steps_taken as f64 / (now - *began_at)
            };
            let affordable = FRESH_PART_OF_TIME_LEFT * (timing.deadline - now) * steps_per_second;
            timing.log.decide(wanted, || (wanted as f64).min(affordable).max(1.0) as u64)
        };
        let merged = search.advance(&mut grant);
        *steps_taken += 1;
        let Some(merged) = merged else { return Step::Going };
        let point = self.spins.point(&merged.state);
        findings.reads.push(Read { point, method: Sampler::Anneal.name() });
        if self.elite.as_ref().is_none_or(|elite| merged.energy < elite.energy) {
            self.elite = Some(merged.clone());
        }
        Step::Going
    }

    /// Looks for a proof, once. A long one comes after one batch of reads, in case time runs out.
    fn consider_proof(&mut self) {
        let is_due = self.elite.is_some()
            || self.entries.is_empty()
            || self.spins.ising.len() < ENUMERATED_AT_ONCE;
        if is_due && std::mem::take(&mut self.may_prove) {
            self.proof = Proof::new(&self.spins, &self.request);
        }
    }

    #[inline(never)]
    fn prove(&mut self, mut proof: Proof, findings: &mut Findings) -> Step {
        if proof.search.advance() != Step::Ended {
            self.proof = Some(proof);
            return Step::Going;
        }
        let model = &self.spins.model;
        let optima: Vec<_> =
            proof.search.states().iter().map(|state| self.spins.point(state)).collect();
        findings.bound = model.sense().sign() * model.evaluate(&optima[0]).objective;
        findings.reads.push(Read { point: optima[0].clone(), method: proof.method });
        if self.request.wants_all_optima {
            findings.optima = optima;
        }
        Step::Ended
    }

    #[inline(never)]
    fn reads_of(&self, states: &[Vec<bool>], method: &'static str) -> Vec<Read> {
        states.iter().map(|state| Read { point: self.spins.point(state), method }).collect()
    }
}

impl Portfolio for QuboPortfolio {
    fn step(&mut self, findings: &mut Findings, timing: &mut Timing) -> Step {
        self.consider_proof();
        if let Some(proof) = self.proof.take() {
            return self.prove(proof, findings);
        }
        if std::mem::take(&mut self.may_cycle) {
            self.consider_cycling(timing);
        }
        if self.cycler.is_some() {
            return self.cycle(findings, timing);
        }
        let Some(mut batch) = self.batch.take().or_else(|| self.begin_batch(timing)) else {
            return Step::Ended;
        };
        self.entries[batch.entry].steps_taken += 1;
        if batch.search.advance() != Step::Ended {
            self.batch = Some(batch);
            return Step::Going;
        }
        let mut states = batch.search.states();
        if self.is_auto() {
            states = self.merge_batch(states, batch.sweeps);
        }
        findings.reads.extend(self.reads_of(&states, self.entries[batch.entry].sampler.name()));
        self.entries[batch.entry].read_lengths.end_read((timing.clock)());
        Step::ended_if(self.reads.is_empty())
    }

    fn unfinished_reads(&self) -> Vec<Read> {
        let (mut states, mut method) = match &self.proof {
            Some(proof) => (proof.search.states(), proof.method),
            None => (Vec::new(), Sampler::Anneal.name()),
        };
        if let Some(batch) = &self.batch {
            states.splice(..0, batch.search.states());
            method = self.entries[batch.entry].sampler.name();
        }
        if let Some(state) =
            self.cycler.as_ref().and_then(|cycler| cycler.search.unfinished_state())
        {
            states.push(state);
            method = Sampler::Anneal.name();
        }
        if self.is_auto() && !states.is_empty() {
            let child = self.recombined(&states, PARENTS_OF_UNFINISHED_BATCH);
            states = Vec::from_iter(child.map(|child| child.state));
        }
        self.reads_of(&states, method)
    }

    fn import(&mut self, point: Vec<f64>) {
        let Some(state) = self.spins.state(&point) else { return };
        match &mut self.cycler {
            Some(cycler) => cycler.search.offer(state),
            None => self.imported = Some(Rated::new(&self.spins.ising, state)),
        }
    }

    fn progress(&self) -> f64 {
        self.reads.progress(self.batch.as_ref().map_or(1.0, |batch| batch.search.progress()))
    }
}

fn suits_cycling(ising: &Ising) -> bool {
    ising.len() > SMALL && ising.neighbours.len() < MOST_NEIGHBOURS_TO_CYCLE * ising.len()
}

/// The samplers that a solver runs on a model, each with its fraction of the time.
fn samplers(spins: &SpinModel, solver: Solver) -> Vec<(Sampler, f64)> {
    if solver != Solver::Auto {
        return Vec::from_iter(Sampler::of(solver).map(|sampler| (sampler, 1.0)));
    }
    let size = spins.ising.len();
    let density = spins.ising.neighbours.len() as f64 / (size as f64).powi(2).max(1.0);
    if density > DENSE {
        FOR_DENSE_MODELS.to_vec()
    } else if size <= SMALL {
        FOR_SMALL_MODELS.to_vec()
    } else {
        FOR_LARGE_MODELS.to_vec()
    }
}
