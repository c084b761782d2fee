//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::least_squares::ResidualSearch;

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Residuals;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    Some(specialist::method(
        instance,
        Residuals::find(instance.model_for_specialists()?, &instance.structure)?,
    ))
}

impl Specialist for Residuals {
    type Search = ResidualSearch;

    const NAME: &'static str = "tabu search on the squared terms";

    fn search(&self, rng: Random) -> Self::Search {
        ResidualSearch::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().copied()
    }

    fn write(&self, bits: &Vec<bool>, point: &mut [f64]) {
        Residuals::write(self, bits, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<bool>> {
        Some(Residuals::read(self, point))
    }
}
