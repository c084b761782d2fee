//! The search tree.
//!
//! Each node splits one variable's range in half. It takes the variable whose conditions have
//! failed most often (Boussemart et al., "Boosting systematic search by weighting constraints",
//! 2004), and first the half that holds the best point so far. The model itself judges each leaf.

use std::sync::Arc;

use annealab_kernels::{MOST_OPTIMA, STEP, Search, Step};

use crate::model::Role;
use crate::model::tolerance::proof as tolerance;
use crate::solve::propagation::{Cutoff, Domains, Propagators};

/// Which optima a search is to find.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    OneOptimum,
    AllOptima,
}

/// The half of a variable's range that a branch searches.
#[derive(Clone, Copy)]
struct Branch {
    /// The state of propagation at the node that it leaves from.
    checkpoint: usize,
    var: usize,
    lower: f64,
    upper: f64,
}

pub struct BranchAndBound {
    propagators: Arc<Propagators>,
    domains: Domains,
    /// The branches that have not been taken yet.
    open: Vec<Branch>,
    wanted: Wanted,
    best_energy: f64,
    /// The point whose side of each split is searched first.
    guide: Vec<f64>,
    /// The leaves at the best energy.
    found: Vec<Vec<f64>>,
    is_complete: bool,
}

impl BranchAndBound {
    pub fn new(propagators: &Arc<Propagators>, wanted: Wanted) -> Self {
        let domains = Domains::new(propagators, starting_scores(propagators));
        Self {
            propagators: Arc::clone(propagators),
            guide: domains.upper.clone(),
            domains,
            open: Vec::new(),
            wanted,
            best_energy: f64::INFINITY,
            found: Vec::new(),
            is_complete: false,
        }
    }

    /// Leaves only a neighbourhood to search. The bound then says nothing about the whole model.
    pub fn fix(&mut self, var: usize, value: f64) {
        self.domains.fix(var, value);
    }

    pub fn best_energy(&self) -> f64 {
        self.best_energy
    }

    fn visit_node(&mut self) {
        let cutoff = Cutoff { energy: self.best_energy, admits_ties: self.wants_ties() };
        if !self.domains.propagate(cutoff) {
            return self.backtrack();
        }
        match self.branching_variable() {
            Some(var) => self.branch(var),
            None => {
                self.visit_leaf();
                self.backtrack();
            }
        }
    }

    fn wants_ties(&self) -> bool {
        self.wanted == Wanted::AllOptima && self.found.len() <= MOST_OPTIMA
    }

    /// The first of the free variables with the highest conflict score.
    fn branching_variable(&mut self) -> Option<usize> {
        let variables = self.propagators.model.variables();
        self.domains.work += variables.len() as u64;
        let Domains { lower, upper, conflict_scores: scores, .. } = &self.domains;
        (0..variables.len())
            .filter(|&var| lower[var] < upper[var])
            .filter(|&var| !matches!(variables[var].role, Role::Indicator(_)))
            .reduce(|best, var| if scores[var] > scores[best] { var } else { best })
    }

    fn branch(&mut self, var: usize) {
        let lower = self.domains.lower[var];
        let upper = self.domains.upper[var];
        let step = self.step(var);
        let steps = ((upper - lower) / step).round();
        let middle = lower + ((steps - 1.0) / 2.0).floor() * step;

        let checkpoint = self.domains.checkpoint();
        let mut first = Branch { checkpoint, var, lower, upper: middle };
        let mut second = Branch { checkpoint, var, lower: middle + step, upper };
        if self.guide[var] > middle + step / 2.0 {
            std::mem::swap(&mut first, &mut second);
        }
        self.open.push(second);
        self.enter(first);
    }

    fn enter(&mut self, branch: Branch) {
        // A quarter of a step keeps both ends inside, however the grid's values round.
        let margin = self.step(branch.var) / 4.0;
        self.domains.narrow(branch.var, branch.lower - margin, branch.upper + margin);
    }

    fn backtrack(&mut self) {
        match self.open.pop() {
            Some(branch) => {
                self.domains.restore(branch.checkpoint);
                self.enter(branch);
            }
            None => self.is_complete = true,
        }
    }

    fn step(&self, var: usize) -> f64 {
        self.propagators.model.variables()[var].domain.step().unwrap_or(1.0)
    }

    fn visit_leaf(&mut self) {
        let model = &self.propagators.model;
        let mut point = self.domains.lower.clone();
        model.complete(&mut point);
        self.domains.work += 20 * (self.propagators.count() + point.len()) as u64;
        let Some(energy) = model.feasible_energy(&point) else { return };
        self.offer(&point, energy);
        let is_best = energy <= self.best_energy + self.tie_tolerance();
        if is_best && (self.found.is_empty() || self.wants_ties()) {
            self.found.push(point);
        }
    }

    /// The difference up to which two energies are the same optimum.
    fn tie_tolerance(&self) -> f64 {
        if self.wanted == Wanted::AllOptima && !self.propagators.has_whole_energies {
            tolerance::TIE * self.best_energy.abs()
        } else {
            0.0
        }
    }
}

/// Before any conflict, a variable scores by its conditions and by its weight in the objective.
fn starting_scores(propagators: &Propagators) -> Vec<f64> {
    let mut scores: Vec<f64> = propagators.watchers.iter().map(|list| list.len() as f64).collect();
    let terms = propagators.energy.terms();
    let largest = terms.iter().map(|term| term.coefficient.abs()).fold(0.0, f64::max);
    for term in terms {
        for var in term.vars() {
            scores[var.index()] += term.coefficient.abs() / largest;
        }
    }
    scores
}

impl Search<Vec<f64>> for BranchAndBound {
    fn advance(&mut self) -> Step {
        let end = self.domains.work + STEP;
        while self.domains.work < end && !self.is_complete {
            self.visit_node();
        }
        Step::ended_if(self.is_complete)
    }

    fn states(&self) -> Vec<Vec<f64>> {
        self.found.clone()
    }

    fn bound(&self) -> f64 {
        if self.is_complete {
            self.best_energy
        } else {
            self.domains.root_bound.unwrap_or(f64::NEG_INFINITY)
        }
    }

    fn offer(&mut self, point: &Vec<f64>, energy: f64) {
        if energy >= self.best_energy {
            return;
        }
        if self.best_energy.is_infinite() || energy < self.best_energy - self.tie_tolerance() {
            self.found.clear();
        }
        self.best_energy = energy;
        self.guide.clone_from(point);
    }
}
