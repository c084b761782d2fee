//! When this method applies, and the ways between its solutions and the model's points.

use std::sync::Arc;

use annealab_kernels::Random;
use annealab_kernels::lists::Lists;
use annealab_kernels::set_cover::{CoverSearch, SetCover};

use crate::solve::instance::Instance;
use crate::solve::method::Method;
use crate::solve::specialist::{self, Specialist};
use crate::structure::Members;

/// Each move goes over a vertex's edges, so in a denser graph the independent set's search is better.
const MOST_EDGES_PER_VERTEX: usize = 150;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let cover = instance.cover()?;
    if cover.rows.iter().all(|row| row.len() == 2)
        && cover.rows.len() > MOST_EDGES_PER_VERTEX * cover.costs.len()
    {
        return None;
    }
    let entries = cover
        .rows
        .iter()
        .enumerate()
        .flat_map(|(row, columns)| columns.iter().map(move |&column| (row, column)));
    let problem =
        SetCover::new(cover.costs.clone(), Lists::new(cover.rows.len(), entries)).into_core();
    Some(specialist::method(
        instance,
        Recognised { members: cover.members.clone(), problem: Arc::new(problem) },
    ))
}

struct Recognised {
    members: Members,
    problem: Arc<SetCover>,
}

impl Specialist for Recognised {
    type Search = CoverSearch;

    const NAME: &'static str = "row weighting on the cover";

    fn search(&self, rng: Random) -> Self::Search {
        CoverSearch::new(&self.problem, rng)
    }

    fn vars(&self) -> impl Iterator<Item = usize> {
        self.members.vars()
    }

    fn write(&self, cover: &Vec<u32>, point: &mut [f64]) {
        self.members.write(cover, point);
    }

    fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        Some(self.members.read(point))
    }
}
