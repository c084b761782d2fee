//! Problems of giving each thing a place.

use std::sync::Arc;

use super::Problem;
use super::shared::{chosen, dot, ensure, is_subset, with_bits};
use crate::model::{
    Axis, Definition, Label, Limit, Model, ModelError, Polynomial, Table, Term, Var,
};

/// Bits `name[i,j]`, counted from `first`, with exactly one set in each row and column. They are
/// returned row by row.
fn permutation_matrix(
    name: &str,
    size: usize,
    first: usize,
) -> Result<(Model, Vec<Var>), ModelError> {
    Limit::VARIABLES.check((size as u64).pow(2))?;
    let label = |cell: usize| format!("{name}[{},{}]", cell / size + first, cell % size + first);
    let (mut model, bits) = with_bits((0..size * size).map(label))?;
    for row in 0..size {
        let sum: Polynomial = (0..size).map(|column| bits[row * size + column]).sum();
        model.require(format!("row[{}]", row + first), sum.equals(1.0))?;
    }
    for column in 0..size {
        let sum: Polynomial = (0..size).map(|row| bits[row * size + column]).sum();
        model.require(format!("column[{}]", column + first), sum.equals(1.0))?;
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

impl Tsp {
    /// The bits and rows of [`Problem::formulate`], with one lookup for each leg in place of its
    /// n² terms.
    pub(crate) fn into_bit_model(self) -> Result<Model, ModelError> {
        let size = self.checked_size()?;
        let (mut model, bits) = permutation_matrix("visit", size, 1)?;
        let steps = (0..size).map(|step| Axis::Bits(bits[step * size..][..size].into())).collect();
        self.minimize_legs(&mut model, steps)?;
        Ok(model)
    }

    /// A model with no bits, in which `order[step]` is a city. Both count from 1.
    pub(crate) fn into_permutation_model(self) -> Result<Model, ModelError> {
        let size = self.checked_size()?;
        let mut model = Model::new();
        let labels = (1..=size).map(|step| format!("order[{step}]"));
        let order = model.permutation(labels, (1..=size).map(Label::from).collect())?;
        let steps = order.into_iter().map(|city| Axis::Index(city.into())).collect();
        self.minimize_legs(&mut model, steps)?;
        Ok(model)
    }

    /// Sets the length of the tour as the objective, given what picks the city of each step.
    fn minimize_legs(self, model: &mut Model, steps: Vec<Axis>) -> Result<(), ModelError> {
        let size = steps.len();
        if size == 0 {
            return Ok(());
        }
        let mut entries = Vec::with_capacity(size * size);
        for (city, mut row) in self.distances.into_iter().enumerate() {
            // No tour stays in a city, whatever the file gives for that.
            row[city] = 0.0;
            entries.extend(row);
        }
        let table = Arc::new(Table::new(vec![size, size], entries)?);
        let mut legs = Vec::with_capacity(size);
        for step in 0..size {
            let axes = vec![steps[step].clone(), steps[(step + 1) % size].clone()];
            let leg = Definition::Lookup { table: Arc::clone(&table), axes };
            legs.push(model.define(format!("leg[{}]", step + 1), leg)?);
        }
        model.minimize(legs.into_iter().sum::<Polynomial>())
    }

    fn checked_size(&self) -> Result<usize, ModelError> {
        let size = self.distances.len();
        ensure(is_square(&self.distances, size), "the distances must be a square matrix")?;
        Ok(size)
    }
}

impl Problem for Tsp {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let size = self.checked_size()?;
        Limit::TERMS.check((size as u64).saturating_pow(3))?;
        let (mut model, bits) = permutation_matrix("visit", size, 1)?;
        let visit = |step: usize, city: usize| bits[step % size * size + city];
        let mut terms = Vec::with_capacity(size.pow(3));
        for step in 0..size {
            for (from, row) in self.distances.iter().enumerate() {
                for to in (0..size).filter(|&to| to != from) {
                    terms.push(Term::new(row[to], [visit(step, from), visit(step + 1, to)]));
                }
            }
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

/// An entry of a matrix of flows or distances.
struct Entry {
    from: usize,
    to: usize,
    value: f64,
}

fn nonzero_entries(matrix: &[Vec<f64>]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (from, row) in matrix.iter().enumerate() {
        for (to, &value) in row.iter().enumerate() {
            if value != 0.0 {
                entries.push(Entry { from, to, value });
            }
        }
    }
    entries
}

impl Problem for Qap {
    type Solution = Vec<usize>;

    fn formulate(&self) -> Result<Model, ModelError> {
        let size = self.flows.len();
        let fits = is_square(&self.flows, size) && is_square(&self.distances, size);
        ensure(fits, "flows and distances must be square matrices of one size")?;
        let flows = nonzero_entries(&self.flows);
        let distances = nonzero_entries(&self.distances);
        Limit::TERMS.check(flows.len() as u64 * distances.len() as u64)?;
        let (mut model, bits) = permutation_matrix("place", size, 0)?;
        let place = |facility: usize, location: usize| bits[facility * size + location];
        let mut terms = Vec::new();
        for flow in &flows {
            // A facility is in one location, and two facilities are in two.
            let is_possible =
                |distance: &&Entry| (flow.from == flow.to) == (distance.from == distance.to);
            for distance in distances.iter().filter(is_possible) {
                let both = [place(flow.from, distance.from), place(flow.to, distance.to)];
                terms.push(Term::new(flow.value * distance.value, both));
            }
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
            let is_given: Vec<Var> = jobs.iter().map(|job| job[worker]).collect();
            dot(self.lengths.iter().copied(), &is_given)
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
