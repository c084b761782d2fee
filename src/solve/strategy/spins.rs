//! Runs on a QUBO: one sampler, or the portfolio for a model without constraints.
//!
//! The portfolio presolves, and enumerates if little is left. Otherwise it shares its steps among
//! the samplers that suit the model, and recombines all their reads into one elite state.

use annealab_kernels::order::sort_by;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::rounds::{Effort, Growth, Pace, Reads};
use super::{ENUMERATED, Findings, Request, Strategy, is_resolved};
use crate::compile::Compiled;
use crate::model::Model;
use crate::solve::{OverSpins, Search, Solver, Step};
use annealab_kernels::anneal::{Annealer, Tempering};
use annealab_kernels::bifurcation::{self, Bifurcation};
use annealab_kernels::descent::Descent;
use annealab_kernels::enumerate::Enumeration;
use annealab_kernels::ising::Ising;
use annealab_kernels::presolve::Presolve;
use annealab_kernels::random;
use annealab_kernels::recombine::recombine;
use annealab_kernels::tabu::{Couplings, Tabu};

pub(super) struct Space {
    model: Arc<Model>,
    compiled: Compiled,
    /// The way back from a presolved model, and the bit of each spin that it leads to.
    presolve: Option<(Presolve, Vec<u32>)>,
    pub ising: Arc<Ising>,
    start: Option<Vec<bool>>,
    annealer: OnceLock<Arc<Annealer>>,
    couplings: OnceLock<Arc<Couplings>>,
}

impl Space {
    pub fn new(model: &Arc<Model>, compiled: Compiled, request: &Request, is_bqm: bool) -> Self {
        let mut ising = crate::solve::ising(compiled.qubo());
        let mut start = request
            .start
            .as_ref()
            .filter(|_| is_bqm)
            .map(|point| ising.adopt(|bit| point[bit] > 0.0));
        let presolves =
            matches!(request.solver, Solver::Auto | Solver::Exact) && !request.wants_all;
        let presolve =
            presolves.then(|| Presolve::new(&ising)).flatten().map(|(presolve, reduced)| {
                let whole = std::mem::replace(&mut ising, reduced);
                start = start
                    .take()
                    .map(|state| ising.adopt(|spin| state[presolve.kept[spin] as usize]));
                (presolve, whole.origins)
            });
        let (model, ising) = (Arc::clone(model), Arc::new(ising));
        Self {
            model,
            compiled,
            presolve,
            ising,
            start,
            annealer: OnceLock::new(),
            couplings: OnceLock::new(),
        }
    }

    fn point(&self, state: &[bool]) -> Vec<f64> {
        let mut bits = self.ising.restore(state);
        if let Some((presolve, origins)) = &self.presolve {
            let whole = presolve.restore(&bits);
            bits = vec![false; whole.len()];
            origins.iter().zip(whole).for_each(|(&origin, is_up)| bits[origin as usize] = is_up);
        }
        self.compiled.decode(&self.model, &bits)
    }
}

/// A sampler's place in a run.
struct Member {
    solver: Solver,
    /// Its share of the steps, and the steps that it has had.
    share: f64,
    steps: u64,
    growth: Growth,
}

pub(super) struct Spins {
    space: Arc<Space>,
    request: Request,
    reads: Reads,
    members: Vec<Member>,
    /// The member at work, its search and its sweeps.
    current: Option<(usize, OverSpins, u64)>,
    enumeration: Option<Enumeration>,
    elite: Option<Vec<bool>>,
}

impl Spins {
    pub fn new(space: &Arc<Space>, request: &Request, index: u64, count: u64) -> Self {
        let size = space.ising.len() as u64;
        let density = space.ising.neighbours.len() as f64 / (size as f64).powi(2).max(1.0);
        let shares = match request.solver {
            Solver::Exact => vec![],
            Solver::Auto if density > 0.08 => vec![(Solver::Anneal, 0.35), (Solver::Tabu, 0.65)],
            Solver::Auto if size <= 500 => {
                vec![(Solver::Anneal, 0.6), (Solver::Tempering, 0.3), (Solver::Tabu, 0.1)]
            }
            Solver::Auto => vec![(Solver::Anneal, 1.0)],
            solver => vec![(solver, 1.0)],
        };
        let member = |(solver, share)| {
            let growth = match solver {
                Solver::Tabu => Growth::new(size + 16, 2000 * size),
                Solver::Tempering => Growth::new(64, 1000 * size),
                _ => Growth::new(if size < 50_000 { 64 } else { 16 }, 50 * size),
            };
            Member { solver, share, steps: 0, growth }
        };
        let most = ENUMERATED[usize::from(request.solver == Solver::Exact)];
        let proves = index == 0
            && matches!(request.solver, Solver::Auto | Solver::Exact)
            && is_resolved(&space.model);
        Self {
            enumeration: proves
                .then(|| Enumeration::new(&space.ising, most, request.wants_all))
                .flatten(),
            members: shares.into_iter().map(member).collect(),
            reads: Reads::new(request.effort, index, count),
            elite: space.start.clone(),
            space: Arc::clone(space),
            request: request.clone(),
            current: None,
        }
    }

    fn annealer(&self) -> &Arc<Annealer> {
        self.space
            .annealer
            .get_or_init(|| Arc::new(Annealer::new(&self.space.ising, self.request.seed)))
    }

    fn begin(&mut self, pace: &mut Pace, now: f64) -> Option<(usize, OverSpins, u64)> {
        let turn = |member: &Member| member.steps as f64 / member.share;
        let position = (0..self.members.len())
            .min_by(|&a, &b| turn(&self.members[a]).total_cmp(&turn(&self.members[b])))?;
        let Member { solver, share, .. } = self.members[position];
        let mut lanes = match solver {
            Solver::Anneal => self.annealer().batch_size(),
            Solver::Bifurcation => bifurcation::LANES as u64,
            _ => 1,
        };
        let sweeps = match self.request.effort {
            Effort::Counted { sweeps, .. } => sweeps,
            Effort::Timed => {
                // Fewer and longer reads end lower, so an anneal fills just one of this machine's vectors.
                if solver == Solver::Anneal {
                    lanes = self.annealer().vector_size(pace.is_wide());
                }
                self.reads.align(lanes);
                self.members[position].growth.next(pace, now, share)
            }
        };
        let reads = self.reads.take(lanes)?;
        Some((position, self.search(solver, reads, sweeps), sweeps))
    }

    fn search(&self, solver: Solver, reads: Range<u64>, sweeps: u64) -> OverSpins {
        let (Space { ising, couplings, .. }, seed) = (&*self.space, self.request.seed);
        let mut rng = random(seed, reads.start);
        let start = match self.request.solver {
            // The portfolio's anneals start afresh, since recombination needs states that differ.
            Solver::Auto => self.elite.as_deref().filter(|_| solver == Solver::Tabu),
            _ => self.space.start.as_deref(),
        };
        match solver {
            Solver::Tempering => {
                Box::new(Tempering::new(self.annealer(), reads.start, sweeps, start))
            }
            Solver::Tabu => Box::new(Tabu::new(
                couplings.get_or_init(|| Arc::new(Couplings::new(ising))),
                rng,
                sweeps,
                start,
            )),
            Solver::Bifurcation => Box::new(Bifurcation::new(ising, seed, reads, sweeps, start)),
            Solver::Descent => Box::new(Descent::new(
                ising,
                start.map_or_else(|| ising.random_state(&mut rng), <[bool]>::to_vec),
            )),
            _ => Box::new(self.annealer().batch(reads, sweeps, start)),
        }
    }

    /// The elite state with the best of these in it, from so many of the lowest.
    fn merged(&self, states: &[Vec<bool>], parents: usize) -> Option<Vec<bool>> {
        let ising = &self.space.ising;
        let mut ranked: Vec<(f64, &Vec<bool>)> =
            states.iter().chain(&self.elite).map(|state| (ising.energy(state), state)).collect();
        sort_by(&mut ranked, |entry| entry.0);
        let mut elite = ranked.first()?.1.clone();
        // In a dense model the differing spins are always one cluster.
        if ising.neighbours.len() < 16 * ising.len() || ising.len() < 200 {
            ranked[1..]
                .iter()
                .take(parents)
                .for_each(|(_, other)| recombine(ising, &mut elite, other));
        }
        Some(elite)
    }

    fn prove(&mut self, mut enumeration: Enumeration, findings: &mut Findings) -> Step {
        if enumeration.advance() != Step::Ended {
            self.enumeration = Some(enumeration);
            return Step::Going;
        }
        let (model, points) = (
            &self.space.model,
            enumeration.states().iter().map(|state| self.space.point(state)).collect::<Vec<_>>(),
        );
        findings.bound = model.sense().sign() * model.evaluate(&points[0]).objective;
        findings.reads.push(points[0].clone());
        findings.optima.extend(points.into_iter().filter(|_| self.request.wants_all));
        Step::Ended
    }
}

impl Strategy for Spins {
    fn step(&mut self, findings: &mut Findings, pace: &mut Pace, clock: &dyn Fn() -> f64) -> Step {
        // A long enumeration comes after one round of sampling, in case time runs out.
        let has_answer =
            self.elite.is_some() || self.members.is_empty() || self.space.ising.len() < 20;
        if let Some(enumeration) = self.enumeration.take_if(|_| has_answer) {
            return self.prove(enumeration, findings);
        }
        let Some((position, mut search, sweeps)) =
            self.current.take().or_else(|| self.begin(pace, clock()))
        else {
            return Step::Ended;
        };
        self.members[position].steps += 1;
        if search.advance() != Step::Ended {
            self.current = Some((position, search, sweeps));
            return Step::Going;
        }
        let mut states = search.states();
        if self.request.solver == Solver::Auto {
            // Merging and judging every read of a short round would take longer than the round.
            let elite = self.merged(&states, sweeps as usize / 32 + 2);
            states.truncate(if sweeps < 1024 { 0 } else { usize::MAX });
            let energy = |state: &Option<Vec<bool>>| {
                state.as_ref().map_or(f64::INFINITY, |state| self.space.ising.energy(state))
            };
            states.extend(
                elite.clone().filter(|state| {
                    energy(&elite) < energy(&self.elite) && !states.contains(state)
                }),
            );
            self.elite = elite;
        }
        findings.reads.extend(states.iter().map(|state| self.space.point(state)));
        self.members[position].growth.end(clock());
        Step::ended_if(self.reads.are_all_taken())
    }

    fn peek(&self) -> Vec<Vec<f64>> {
        let sampled = self.current.iter().flat_map(|current| current.1.states());
        let mut states: Vec<_> =
            sampled.chain(self.enumeration.iter().flat_map(Search::states)).collect();
        if self.request.solver == Solver::Auto && !states.is_empty() {
            states = Vec::from_iter(self.merged(&states, 8));
        }
        states.iter().map(|state| self.space.point(state)).collect()
    }

    fn progress(&self) -> f64 {
        self.reads.progress(self.current.as_ref().map_or(1.0, |current| current.1.progress()))
    }
}
