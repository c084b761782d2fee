//! Writing out a reading's definitions, for callers of the library, who cannot see them.

use super::Reading;
use crate::compile::{Expansion, Style};
use crate::lang::outline::{Cell, Family, Outline, PictureKind};
use crate::model::{Model, Polynomial, Var};

impl Reading {
    /// The reading with polynomials and indicators in place of its definitions. It stays as it is
    /// if it has a permutation, or if that would be over a limit.
    pub(super) fn expanded(self) -> Self {
        if !self.model.has_definitions() || self.model.has_permutation() {
            return self;
        }
        match expand(&self.model, self.outline.clone()) {
            Some((model, outline)) => Self { model, outline, ..self },
            None => self,
        }
    }
}

/// The expansion, and the outline in terms of its variables.
fn expand(model: &Model, mut outline: Outline) -> Option<(Model, Outline)> {
    let shown: Vec<Var> = cells(&mut outline).into_iter().flat_map(|cell| vars_in(cell)).collect();
    let expansion = Expansion::new(model, Style::Indicators, &shown).ok()?;
    let respell = |polynomial: &Polynomial| polynomial.compose(expansion.spellings()).ok();
    for cell in cells(&mut outline) {
        match cell {
            Cell::Var(var) if model.variables()[var.index()].is_computed() => {
                *cell = Cell::Computed(respell(&(*var).into())?);
            }
            Cell::Var(var) => *var = expansion.spellings()[var.index()].as_var()?,
            Cell::Computed(polynomial)
            | Cell::Membership(polynomial)
            | Cell::Case { position: polynomial, .. } => {
                *polynomial = respell(polynomial)?;
            }
            Cell::Text(_) => {}
        }
    }
    Some((expansion.model, outline))
}

fn vars_in(cell: &Cell) -> Vec<Var> {
    match cell {
        Cell::Var(var) => vec![*var],
        Cell::Computed(polynomial)
        | Cell::Membership(polynomial)
        | Cell::Case { position: polynomial, .. } => polynomial.vars(),
        Cell::Text(_) => Vec::new(),
    }
}

/// Every cell of an outline.
fn cells(outline: &mut Outline) -> Vec<&mut Cell> {
    let Outline { families, shown, pictures, schedule, parameters: _, names: _ } = outline;
    let mut families: Vec<&mut Family> = families.iter_mut().chain(shown).collect();
    let mut cells = Vec::new();
    for picture in pictures.iter_mut().chain(schedule) {
        families.push(&mut picture.family);
        if let PictureKind::Gantt(tasks) = &mut picture.kind {
            for task in tasks {
                cells.extend([&mut task.length, &mut task.machine]);
            }
        }
    }
    for family in families {
        cells.extend(family.members.iter_mut().map(|(_, cell)| cell));
    }
    cells
}
