//! The structure of a model in the terms of its own variables, for the page to draw.

use super::choices::Choice;
use super::{AssignmentCosts, Colouring, Penalties, Scheduling, Structure, Tour};
use crate::model::{Model, Polynomial, Role};

/// Any two tasks that exclude each other make a machine, so only more than two tell of a real one.
const FEWEST_TASKS_ON_MACHINE: usize = 3;

/// What was found in a model that has a picture.
pub(crate) struct Shapes {
    /// The values of a variable whose bit is clear, and set. They differ from 0 and 1 for spins.
    clear: f64,
    set: f64,
    /// Each machine's tasks. It is empty if there is no schedule.
    pub machines: Vec<Vec<TaskShape>>,
    pub tour: Option<TourShape>,
    pub colouring: Option<ColouringShape>,
    pub grid: Option<GridShape>,
}

pub(crate) struct TaskShape {
    pub start: Polynomial,
    pub duration: f64,
}

/// A round trip.
pub(crate) struct TourShape {
    /// Each step's choice of a city.
    pub steps: Vec<Choice>,
    /// Between all cities, row by row.
    pub distances: Vec<f64>,
}

pub(crate) struct ColouringShape {
    /// Each vertex's choice of a colour.
    pub vertices: Vec<Choice>,
    pub edges: Vec<(u32, u32)>,
}

/// Groups of bits, in each of which a fixed number is set.
pub(crate) struct GridShape {
    pub groups: Vec<Vec<usize>>,
    pub is_permutation: bool,
}

impl Shapes {
    pub fn of(model: &Model) -> Self {
        let Some(penalties) = Penalties::find(model) else { return Self::of_constrained(model) };
        let mut shapes = Self::of_constrained(&penalties.model);
        let values = penalties.twin.original_point(&[0.0, 1.0]);
        shapes.clear = values[0];
        shapes.set = values[1];
        if shapes.grid.is_none() {
            let groups = penalties
                .constraints
                .iter()
                .map(|constraint| constraint.bits.iter().map(|&bit| bit as usize).collect());
            shapes.grid = Some(GridShape { groups: groups.collect(), is_permutation: false });
        }
        shapes
    }

    fn of_constrained(model: &Model) -> Self {
        let structure = Structure::of(model);
        let tour = tour(model, &structure);
        let grid = match (&tour, &structure.permutations[..]) {
            (Some(tour), _) => grid(model, &tour.steps, true),
            (None, [permutation]) => grid(model, &permutation.items, true),
            (None, _) => grid(model, &structure.choices.list, false),
        };
        let machines = machines(model).unwrap_or_default();
        Self { clear: 0.0, set: 1.0, machines, tour, colouring: colouring(&structure), grid }
    }

    /// 1 where a variable of a group is set, and 0 where it is clear.
    pub fn bit(&self, model: &Model, var: usize) -> Polynomial {
        (Polynomial::from(model.var(var)) - self.clear) / (self.set - self.clear)
    }
}

fn machines(model: &Model) -> Option<Vec<Vec<TaskShape>>> {
    let scheduling = Scheduling::find(model)?;
    let mut machines = Vec::new();
    for tasks in &scheduling.machines {
        if tasks.len() < FEWEST_TASKS_ON_MACHINE {
            return None;
        }
        let shapes = tasks.iter().map(|task| {
            let start = match scheduling.sources[task.event as usize] {
                Ok(var) => Polynomial::from(model.var(var)),
                Err(fixed_time) => Polynomial::from(fixed_time),
            };
            TaskShape { start, duration: task.duration }
        });
        machines.push(shapes.collect());
    }
    Some(machines)
}

/// `None` for an open tour, or one with a fixed step: its picture would have a leg too many or too few.
fn tour(model: &Model, structure: &Structure) -> Option<TourShape> {
    let costs = AssignmentCosts::find(model, structure)?;
    let tour = Tour::find(&costs)?;
    let is_open = tour.nodes() > tour.steps.len();
    if is_open || costs.items() < costs.all_items() {
        return None;
    }
    let steps = tour.steps.iter().map(|&item| costs.permutation.items[item].clone()).collect();
    Some(TourShape { steps, distances: tour.distances })
}

fn colouring(structure: &Structure) -> Option<ColouringShape> {
    let colouring = Colouring::find(structure)?;
    let mut edges = Vec::new();
    for vertex in 0..colouring.graph.count() as u32 {
        let neighbours = colouring.graph.get(vertex as usize);
        edges.extend(
            neighbours.iter().filter(|&&other| other > vertex).map(|&other| (vertex, other)),
        );
    }
    Some(ColouringShape { vertices: colouring.vertices, edges })
}

/// The choices that the model spells with bits of its own; `None` if there are none.
fn grid(model: &Model, choices: &[Choice], is_permutation: bool) -> Option<GridShape> {
    let mut groups = Vec::new();
    for choice in choices {
        if let Choice::Bits(bits) = choice
            && bits.iter().all(|&bit| model.variables()[bit].role == Role::Declared)
        {
            groups.push(bits.clone());
        }
    }
    (!groups.is_empty()).then_some(GridShape { groups, is_permutation })
}
