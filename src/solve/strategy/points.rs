//! Runs on the model itself: the constraint-aware search, the provers, or the portfolio of both.
//!
//! The portfolio gives its members steps in turn. Each prover runs in one share only.

use std::sync::Arc;

use super::neighbourhood::Neighbourhoods;
use super::rounds::{Effort, Pace, Reads};
use super::{Findings, Request, Strategy};
use crate::model::{Constraint, Evaluation, Model};
use crate::search::tidied;
use crate::solve::exact::{Conflict, Linear, Milp, Rules, Tree};
use crate::solve::{Search, Solver, Step};
use annealab_kernels::random;
use annealab_kernels::walk::Anneal;
use annealab_kernels::walk::tables::Tables;

pub(super) struct Space {
    pub model: Arc<Model>,
    pub tables: Arc<Tables>,
    pub rules: Option<Arc<Rules>>,
    pub linear: Option<Arc<Linear>>,
}

#[derive(Clone, Copy)]
enum Member {
    Tree,
    Milp,
    Anneal,
    Neighbourhoods,
}

/// The sweeps of the first anneal, and the most that they grow to.
const SWEEPS: [u64; 2] = [20, 30_000];
/// The steps for which the MILP solver waits for a point to start from.
const HEAD_START: u64 = 40;
/// The anneals that come before a long LP, which may never end and is slow to interrupt.
const LONG_HEAD_START: u32 = 10;

pub(super) struct Points {
    space: Arc<Space>,
    request: Request,
    reads: Reads,
    anneal: Option<Anneal>,
    anneals: u32,
    tree: Option<Tree>,
    milp: Option<Milp>,
    /// Whether the MILP solver's first LP is a long one.
    is_slow: bool,
    neighbourhoods: Neighbourhoods,
    conflict: Option<Conflict>,
    /// The members, once for each step that they get in a round.
    turns: Vec<Member>,
    steps: u64,
    best: Option<(Evaluation, Vec<f64>)>,
}

impl Points {
    pub fn new(space: &Arc<Space>, request: &Request, index: u64, count: u64) -> Self {
        let is_needed = request.solver == Solver::Exact || space.rules.is_none() || count > 1;
        let milp =
            space.linear.as_ref().filter(|linear| index == 0 && (is_needed || linear.is_quick()));
        let milp = milp.map(|linear| Milp::new(linear, |_| None));
        let tree_share = u64::from(space.linear.is_some() && count > 1);
        let tree = space
            .rules
            .as_ref()
            .filter(|_| index == tree_share)
            .map(|rules| Tree::new(rules, request.wants_all));
        let shares = match request.solver {
            // The relaxation of soft constraints bounds next to nothing.
            Solver::Auto
                if !space.model.constraints().iter().all(Constraint::is_hard) && tree.is_some() =>
            {
                [1, 1, 7, 1]
            }
            Solver::Auto if milp.is_some() && count > 1 => [0, 6, 2, 1],
            Solver::Auto if milp.is_some() => [1, 5, 3, 2],
            Solver::Auto if space.linear.is_some() => [1, 0, 4, 3],
            Solver::Auto => [2, 0, 7, 1],
            Solver::Exact => [1, 3, 0, 0],
            _ => [0, 0, 1, 0],
        };
        let members = [Member::Tree, Member::Milp, Member::Anneal, Member::Neighbourhoods]
            .into_iter()
            .zip(shares);
        let turns = (0..8).flat_map(|turn| {
            members.clone().filter(move |member| turn < member.1).map(|member| member.0)
        });
        let mut this = Self {
            neighbourhoods: Neighbourhoods::new(space, random(request.seed, !index)),
            reads: Reads::new(request.effort, index, count),
            space: Arc::clone(space),
            request: request.clone(),
            turns: turns.collect(),
            anneal: None,
            anneals: 0,
            conflict: None,
            steps: 0,
            best: None,
            is_slow: space.linear.as_ref().is_some_and(|linear| !linear.is_quick()),
            tree,
            milp,
        };
        request.start.iter().for_each(|start| _ = this.consider(start.clone()));
        this
    }

    /// Completes a point, and returns it with whether it is the best so far.
    fn consider(&mut self, point: Vec<f64>) -> (Vec<f64>, bool) {
        let model = &self.space.model;
        let point = tidied(model, point);
        let evaluation = model.evaluate(&point);
        let order = self
            .best
            .as_ref()
            .map_or(std::cmp::Ordering::Less, |best| model.sense().rank(evaluation, best.0));
        if order.is_le() {
            self.best = Some((evaluation, point.clone()));
        }
        if let (true, Some(energy)) = (order.is_lt(), self.best_energy()) {
            self.tree.iter_mut().for_each(|tree| tree.offer(&point, energy));
            self.milp.iter_mut().for_each(|milp| milp.offer(&point, energy));
        }
        (point, order.is_lt())
    }

    fn best_energy(&self) -> Option<f64> {
        let feasible = self.best.as_ref().filter(|best| best.0.is_feasible());
        feasible.map(|best| self.space.model.sense().sign() * best.0.objective)
    }

    /// The exact methods only add a read when they improve on the best.
    fn improve(&mut self, points: Vec<Vec<f64>>, findings: &mut Findings) {
        for point in points.into_iter().take(1) {
            if self.best.as_ref().is_none_or(|best| best.1 != point) {
                let (point, is_best) = self.consider(point);
                findings.reads.extend(is_best.then_some(point));
            }
        }
    }

    fn step_anneal(&mut self, findings: &mut Findings) -> Option<Step> {
        let mut anneal = self.anneal.take().or_else(|| {
            let (read, is_warm) = (
                self.reads.take(1)?.start,
                self.request.solver == Solver::Auto && self.anneals % 3 == 2,
            );
            let sweeps = match self.request.effort {
                Effort::Counted { sweeps, .. } => sweeps,
                Effort::Timed => {
                    ((SWEEPS[0] as f64 * libm::pow(1.4, self.anneals.into())) as u64).min(SWEEPS[1])
                }
            };
            let start = if is_warm {
                self.best.as_ref().map(|best| &best.1)
            } else {
                self.request
                    .start
                    .as_ref()
                    .filter(|_| self.request.solver != Solver::Auto || self.anneals == 0)
            };
            self.anneals += 1;
            Some(Anneal::new(
                &self.space.tables,
                random(self.request.seed, read),
                sweeps,
                start.map(Vec::as_slice),
            ))
        })?;
        if anneal.advance() == Step::Ended {
            findings.reads.push(self.consider(anneal.states().remove(0)).0);
            return Some(Step::ended_if(self.reads.are_all_taken()));
        }
        self.anneal = Some(anneal);
        Some(Step::Going)
    }

    /// One step of a member; `None` if it has nothing to do.
    fn step_member(&mut self, member: Member, findings: &mut Findings) -> Option<Step> {
        // Continuous variables are the LP's from the start, unless it may take all the time.
        let waits = self.request.solver == Solver::Auto
            && if self.is_slow {
                self.anneals <= LONG_HEAD_START
            } else {
                self.space.rules.is_some() && self.steps < HEAD_START
            };
        let (step, bound, points) = match member {
            Member::Anneal => return self.step_anneal(findings),
            // Each would hold the whole LP.
            Member::Neighbourhoods if self.is_slow && self.space.rules.is_none() && waits => {
                return None;
            }
            Member::Neighbourhoods => {
                let (step, points) = self
                    .neighbourhoods
                    .advance(self.best_energy().zip(self.best.as_ref().map(|best| &best.1))?)?;
                (step, f64::NEG_INFINITY, points)
            }
            Member::Tree => {
                let tree = self.tree.as_mut()?;
                let found = (tree.advance(), tree.bound(), tree.states());
                if self.tree.take_if(|_| found.0 == Step::Ended).is_some() && self.request.wants_all
                {
                    findings.optima.clone_from(&found.2);
                }
                found
            }
            Member::Milp => {
                let milp = self.milp.as_mut().filter(|_| !waits)?;
                let found = (milp.advance(), milp.bound(), milp.states());
                findings.is_unbounded |= self
                    .milp
                    .take_if(|_| found.0 == Step::Ended)
                    .is_some_and(|milp| milp.is_unbounded);
                found
            }
        };
        findings.bound = findings.bound.max(bound);
        self.improve(points, findings);
        let is_proved = self.best_energy().is_some_and(|energy| energy <= findings.bound)
            && !(self.request.wants_all && self.tree.is_some());
        Some(if step == Step::Waiting {
            step
        } else {
            Step::ended_if(is_proved || findings.is_unbounded && self.best.is_some())
        })
    }

    /// With no feasible point: some anneals for the least violating one, then the conflict.
    fn explain(&mut self, findings: &mut Findings) -> Step {
        if self.anneals < 8 || self.anneal.is_some() {
            self.step_anneal(findings);
            return Step::Going;
        }
        let conflict = self.conflict.get_or_insert_with(|| Conflict::new(&self.space.model));
        let step = conflict.advance();
        findings.conflict.clone_from(&conflict.members);
        step
    }
}

impl Strategy for Points {
    fn step(&mut self, findings: &mut Findings, _: &mut Pace, _: &dyn Fn() -> f64) -> Step {
        if findings.bound == f64::INFINITY && self.best_energy().is_none() {
            return self.explain(findings);
        }
        for _ in 0..self.turns.len() {
            let step = self
                .step_member(self.turns[(self.steps % self.turns.len() as u64) as usize], findings);
            self.steps += u64::from(step != Some(Step::Waiting));
            if let Some(step) = step {
                return step;
            }
        }
        Step::Ended
    }

    fn peek(&self) -> Vec<Vec<f64>> {
        let model = &self.space.model;
        // Where a run ends before its first answer, doing nothing may still be allowed.
        let idle = (self.request.solver == Solver::Auto && self.best_energy().is_none())
            .then(|| {
                model.variables().iter().map(|variable| variable.fixed.unwrap_or(0.0)).collect()
            })
            .map(|point| tidied(model, point))
            .filter(|point| model.feasible_energy(point).is_some());
        let unfinished = self.anneal.iter().flat_map(Search::states);
        unfinished.map(|point| tidied(model, point)).chain(idle).collect()
    }

    fn progress(&self) -> f64 {
        self.reads.progress(self.anneal.as_ref().map_or(1.0, Anneal::progress))
    }
}
