//! Problems of giving each thing a place.

use super::{Problem, chosen, dot, ensure, is_subset, with_bits};
use crate::model::{Limit, Model, ModelError, Polynomial, Term, Var};

/// Bits `name[i,j]`, counted from `first`, with exactly one set in each row and column.
fn permutation(name: &str, size: usize, first: usize) -> Result<(Model, Vec<Var>), ModelError> {
    Limit::VARIABLES.check((size as u64).pow(2))?;
    let label = |cell: usize| format!("{name}[{},{}]", cell / size + first, cell % size + first);
    let (mut model, bits) = with_bits((0..size * size).map(label))?;
    for (rule, along, across) in [("row", size, 1), ("column", 1, size)] {
        for line in 0..size {
            let sum: Polynomial = (0..size).map(|cell| bits[line * along + cell * across]).sum();
            model.require(format!("{rule}[{}]", line + first), sum.equals(1.0))?;
        }
    }
    Ok((model, bits))
}

/// The column of each bit that is set, row by row.
fn columns(point: &[f64], size: usize) -> Vec<usize> {
    chosen(point).into_iter().map(|cell| cell % size).collect()
}

fn is_square(matrix: &[Vec<f64>], size: usize) -> bool {
    matrix.len() == size && matrix.iter().all(|row| row.len() == size)
}

/// The shortest round trip through all cities. An answer lists them in the order of the visit.
/// The bit `visit[step,city]` counts both from 1, as TSPLIB does.
#[derive(Clone, Debug, PartialEq)]
pub struct Tsp {
    /// The distance from each city to each other; it may differ by direction.
    pub distances: Vec<Vec<f64>>,
}

impl Problem for Tsp {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let size = self.distances.len();
        ensure(is_square(&self.distances, size), "the distances must be a square matrix")?;
        Limit::TERMS.check((size as u64).saturating_pow(3))?;
        let (mut model, bits) = permutation("visit", size, 1)?;
        let mut terms = Vec::with_capacity(size.pow(3));
        for (cell, &here) in bits.iter().enumerate() {
            let (from, next) = (cell % size, (cell / size + 1) % size * size);
            let legs = self.distances[from].iter().enumerate().filter(|&(to, _)| to != from);
            terms.extend(legs.map(|(to, &distance)| Term::new(distance, [here, bits[next + to]])));
        }
        model.minimize(Polynomial::from(terms))?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        columns(point, self.distances.len())
    }

    fn is_valid(&self, tour: &Vec<usize>) -> bool {
        tour.len() == self.distances.len() && is_subset(tour, tour.len())
    }
}

/// Quadratic assignment: place facilities so that the sum of flow times distance is least. An
/// answer lists each facility's location.
#[derive(Clone, Debug, PartialEq)]
pub struct Qap {
    /// The flow from each facility to each.
    pub flows: Vec<Vec<f64>>,
    /// The distance from each location to each.
    pub distances: Vec<Vec<f64>>,
}

impl Problem for Qap {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let size = self.flows.len();
        let fits = is_square(&self.flows, size) && is_square(&self.distances, size);
        ensure(fits, "flows and distances must be square matrices of one size")?;
        let entries = |matrix: &[Vec<f64>]| {
            let cells = (0..size * size)
                .map(|cell| (cell / size, cell % size, matrix[cell / size][cell % size]));
            cells.filter(|entry| entry.2 != 0.0).collect::<Vec<_>>()
        };
        let (flows, distances) = (entries(&self.flows), entries(&self.distances));
        Limit::TERMS.check(flows.len() as u64 * distances.len() as u64)?;
        let ((mut model, bits), mut terms) = (permutation("place", size, 0)?, Vec::new());
        for &(a, b, flow) in &flows {
            let possible = distances.iter().filter(|&&(p, q, _)| (a == b) == (p == q));
            terms.extend(possible.map(|&(p, q, distance)| {
                Term::new(flow * distance, [bits[a * size + p], bits[b * size + q]])
            }));
        }
        model.minimize(Polynomial::from(terms))?;
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        columns(point, self.flows.len())
    }

    fn is_valid(&self, locations: &Vec<usize>) -> bool {
        locations.len() == self.flows.len() && is_subset(locations, locations.len())
    }
}

/// Share jobs among workers so that the last one finishes soonest. An answer lists each job's
/// worker; worker 0 has the most to do.
#[derive(Clone, Debug, PartialEq)]
pub struct JobSequencing {
    /// The length of each job.
    pub lengths: Vec<f64>,
    /// The number of workers.
    pub workers: usize,
}

impl Problem for JobSequencing {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        Limit::VARIABLES
            .check((self.workers as u64).saturating_mul(self.lengths.len().max(1) as u64))?;
        let mut model = Model::new();
        let jobs: Vec<Vec<Var>> = (0..self.lengths.len())
            .map(|job| model.discrete(format!("worker[{job}]"), 0..self.workers))
            .collect::<Result<_, _>>()?;
        let load = |worker: usize| {
            dot(
                self.lengths.iter().copied(),
                &jobs.iter().map(|job| job[worker]).collect::<Vec<_>>(),
            )
        };
        model.minimize(load(0))?;
        for worker in 1..self.workers {
            model.require(format!("no_later[{worker}]"), (load(worker) - load(0)).at_most(0.0))?;
        }
        Ok(model)
    }

    fn convert(&self, point: &[f64]) -> Vec<usize> {
        columns(point, self.workers)
    }

    fn is_valid(&self, workers: &Vec<usize>) -> bool {
        workers.len() == self.lengths.len() && workers.iter().all(|&worker| worker < self.workers)
    }
}
