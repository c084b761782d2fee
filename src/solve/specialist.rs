//! What it takes to make a search for one kind of problem a member of the portfolio.
//!
//! A *specialist* searches the structure that it recognised, and nothing else of the model. Its
//! points are judged like any other. Where side constraints keep rejecting them it loses its turns,
//! and the local search starts from them instead.

use std::sync::Arc;

use annealab_kernels::heuristic::Heuristic;
use annealab_kernels::{Random, Step};

use super::WorkerId;
use super::instance::Instance;
use super::method::{Member, Method, News, Pool, Suitability, Turn};
use super::request::Stream;
use crate::structure::Completion;

pub(super) type Solution<S> = <<S as Specialist>::Search as Heuristic>::Solution;

/// A recognised problem, and the ways between its solutions and the model's points.
pub(super) trait Specialist: Send + Sync + 'static {
    type Search: Heuristic;

    /// The words by which a report says that it found the answer.
    const NAME: &'static str;

    fn search(&self, rng: Random) -> Self::Search;

    /// The variables that a solution decides.
    fn vars(&self) -> impl Iterator<Item = usize>;

    /// Sets those variables.
    fn write(&self, solution: &Solution<Self>, point: &mut [f64]);

    /// The solution that a feasible point holds.
    fn read(&self, point: &[f64]) -> Option<Solution<Self>>;
}

/// The method that runs a specialist in every worker.
pub(super) fn method<S: Specialist>(instance: &Arc<Instance>, specialist: S) -> Box<dyn Method> {
    let completion = Completion::new(&instance.bounded, &instance.structure, specialist.vars());
    Box::new(Arc::new(Prepared { instance: Arc::clone(instance), specialist, completion }))
}

struct Prepared<S> {
    instance: Arc<Instance>,
    specialist: S,
    completion: Completion,
}

impl<S: Specialist> Method for Arc<Prepared<S>> {
    fn name(&self) -> &'static str {
        S::NAME
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        Suitability::Specialist
    }

    fn start(&self, worker: WorkerId) -> Option<Box<dyn Member>> {
        let rng = worker.random(self.instance.request.seed, Stream::Specialist);
        Some(Box::new(Running {
            search: self.specialist.search(rng),
            prepared: Arc::clone(self),
            known_cost: f64::INFINITY,
        }))
    }
}

struct Running<S: Specialist> {
    prepared: Arc<Prepared<S>>,
    search: S::Search,
    /// The cost of the best solution that the portfolio knows of.
    known_cost: f64,
}

impl<S: Specialist> Member for Running<S> {
    fn advance(&mut self, _: &Pool) -> Option<Turn> {
        self.search.advance();
        let cost = self.search.best().cost;
        let news = News::improved_if(cost < self.known_cost);
        self.known_cost = cost;
        Some(Turn { step: Step::Going, news })
    }

    fn point(&self) -> Option<Vec<f64>> {
        let Prepared { instance, specialist, completion } = &*self.prepared;
        Some(completion.point(&instance.bounded, |point| {
            specialist.write(&self.search.best().solution, point)
        }))
    }

    fn offer(&mut self, point: &[f64], _: f64) {
        let cost_before = self.search.best().cost;
        if let Some(solution) = self.prepared.specialist.read(point) {
            self.search.offer(solution);
        }
        if self.search.best().cost < cost_before {
            self.known_cost = self.search.best().cost;
        }
    }
}
