//! Pictures of the structure that was recognised in a model, for one whose author drew none.

use std::sync::Arc;

use super::choice::{MOST_EDGES, MOST_MEMBERS, MOST_VERTICES};
use super::layout;
use crate::formats::Reading;
use crate::lang::outline::{Cell, Family, Picture, PictureKind, Task};
use crate::model::{Label, Model, Polynomial, Role};
use crate::structure::{Choice, Shapes};

/// More cities than this take too long to place.
const MOST_CITIES: usize = 300;
const MOST_COLOURS: usize = 20;
/// With more rows or columns than these, a cell would be under two pixels wide.
const MOST_ROWS: usize = 140;
const MOST_COLUMNS: usize = 320;

pub(super) struct Recognised<'a> {
    reading: &'a Reading,
    model: &'a Model,
    shapes: Shapes,
}

fn picture(kind: PictureKind, title: &str, members: Vec<(Label, Cell)>) -> Picture {
    Picture { kind, family: Family { name: title.to_owned(), members }, places: Vec::new() }
}

impl<'a> Recognised<'a> {
    /// `None` for a model that is too large to draw.
    pub fn of(reading: &'a Reading) -> Option<Self> {
        let model = &reading.model;
        let can_draw = model.declared().count() <= MOST_MEMBERS;
        can_draw.then(|| Self { reading, model, shapes: Shapes::of(model) })
    }

    /// A Gantt chart.
    pub fn schedule(&self) -> Option<Picture> {
        let mut members = Vec::new();
        let mut tasks = Vec::new();
        for (machine, shapes) in self.shapes.machines.iter().enumerate() {
            for shape in shapes {
                let name = shape.start.as_var().map_or("".into(), |var| self.name_of(var.index()));
                members.push((name, Cell::Computed(shape.start.clone())));
                tasks.push(Task {
                    length: Cell::Computed(shape.duration.into()),
                    machine: Cell::Text(format!("machine {}", machine + 1)),
                });
            }
        }
        (!tasks.is_empty()).then(|| picture(PictureKind::Gantt(tasks), "the schedule", members))
    }

    /// The round trip, on a map that is made from the distances.
    pub fn tour(&self) -> Option<Picture> {
        let tour = self.shapes.tour.as_ref().filter(|tour| tour.steps.len() <= MOST_CITIES)?;
        let mut members = Vec::new();
        for (step, choice) in tour.steps.iter().enumerate() {
            match (self.own_cell(choice), choice) {
                // Its cases name the cities.
                (Some(cell), _) if !cell.cases(self.model).is_empty() => {
                    members.push((step.into(), cell));
                }
                (_, &Choice::Integer { var, lower, .. }) => {
                    let city = Polynomial::from(self.model.var(var)) - lower;
                    members.push((step.into(), Cell::Computed(city)));
                }
                (_, Choice::Bits(bits)) => {
                    for (city, &bit) in bits.iter().enumerate() {
                        members.push(((step, city).into(), self.bit_cell(bit)));
                    }
                }
            }
        }
        let title = "the tour, with its cities placed by their distances";
        let places = layout::from_distances(tour.steps.len(), &tour.distances);
        Some(Picture { places, ..picture(PictureKind::Tour, title, members) })
    }

    /// The graph of the choices that must differ.
    pub fn colouring(&self) -> Option<Picture> {
        let colouring = self.shapes.colouring.as_ref()?;
        if colouring.vertices.len() > MOST_VERTICES
            || colouring.edges.len() > MOST_EDGES
            || colouring.vertices[0].options() > MOST_COLOURS
        {
            return None;
        }
        let members = colouring.vertices.iter().enumerate().map(|(vertex, choice)| {
            match self.own_cell(choice) {
                Some(cell) => (self.name_of(choice.vars()[0]), cell),
                None => (vertex.into(), self.colour_cell(choice.vars())),
            }
        });
        let kind = PictureKind::Graph(colouring.edges.clone());
        Some(picture(kind, "the colouring", members.collect()))
    }

    /// The bits, with a row for each group. Many short groups get a column each.
    pub fn grid(&self) -> Option<Picture> {
        let grid = self.shapes.grid.as_ref()?;
        let count = grid.groups.len();
        let longest = grid.groups.iter().map(Vec::len).max()?;
        let bits: usize = grid.groups.iter().map(Vec::len).sum();
        let leaves_most_out = 2 * bits < self.model.declared().count();
        if leaves_most_out || count.min(longest) > MOST_ROWS || count.max(longest) > MOST_COLUMNS {
            return None;
        }
        let are_columns = count > longest;
        let mut members = Vec::new();
        for (group, bits) in grid.groups.iter().enumerate() {
            for (place, &bit) in bits.iter().enumerate() {
                let index = if are_columns { (place, group) } else { (group, place) };
                members.push((index.into(), self.bit_cell(bit)));
            }
        }
        let title = match (grid.is_permutation, are_columns) {
            (true, _) => "the bits, arranged as their permutation",
            (false, true) => "the bits, with a column for each group",
            (false, false) => "the bits, with a row for each group",
        };
        Some(picture(PictureKind::Grid, title, members))
    }

    /// A variable's index in its family, or else its label.
    fn name_of(&self, var: usize) -> Label {
        let members = self.reading.outline.families.iter().flat_map(|family| &family.members);
        for (index, cell) in members {
            let is_lone = *index == Label::Tuple(Vec::new());
            if !is_lone && matches!(cell, Cell::Var(member) if member.index() == var) {
                return index.clone();
            }
        }
        let variable = &self.model.variables()[var];
        match variable.role {
            Role::Case(discrete) => self.model.discretes()[discrete].label.clone(),
            _ => variable.label.clone(),
        }
    }

    /// The cell of a choice that was declared as one variable.
    fn own_cell(&self, choice: &Choice) -> Option<Cell> {
        let first = choice.vars()[0];
        let is_one_variable = match choice {
            Choice::Integer { .. } => true,
            Choice::Bits(_) => matches!(self.model.variables()[first].role, Role::Case(_)),
        };
        is_one_variable.then(|| Cell::Var(self.model.var(first)))
    }

    fn bit_cell(&self, var: usize) -> Cell {
        Cell::Computed(self.shapes.bit(self.model, var))
    }

    /// The colour that a one-hot group stands for, or "none" unless exactly one bit is set.
    fn colour_cell(&self, bits: &[usize]) -> Cell {
        let mut position = Polynomial::from(0.0);
        let mut excess = Polynomial::from(-1.0);
        for (colour, &bit) in bits.iter().enumerate() {
            position += self.shapes.bit(self.model, bit) * colour as f64;
            excess += self.shapes.bit(self.model, bit);
        }
        // A position past the end stands for the last case.
        position += excess.pow(2) * bits.len() as f64;
        let colours = (1..=bits.len()).map(|colour| Label::from(format!("colour {colour}")));
        let cases: Arc<[Label]> = colours.chain(["none".into()]).collect();
        Cell::Case { position, cases }
    }
}
