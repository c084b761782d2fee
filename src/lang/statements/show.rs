//! The `show` statement, which chooses a picture of the answer.

use rustc_hash::FxHashMap;

use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::outline::{Cell, Family, Picture, PictureKind};
use crate::lang::parse::syntax::{Expr, ExprKind};
use crate::lang::value::Value;
use crate::model::Label;

impl<'a> Evaluator<'a> {
    pub(super) fn show(&mut self, picture: &Expr<'a>) -> Result<()> {
        let ExprKind::Call(call) = &picture.kind else { return Err(not_a_picture()) };
        let (subject, rest) = call.arguments.split_first().ok_or_else(not_a_picture)?;
        let family = self.evaluate_as(subject, |this, value| match value {
            Value::Dictionary(_) | Value::List(_) => this.family(subject.text, &value),
            other => Err(other.is_not("something with an index")),
        })?;
        let (kind, places) = match (call.function, rest) {
            ("grid", []) => (PictureKind::Grid, None),
            ("groups", []) => (PictureKind::Groups, None),
            ("tour", [] | [_]) => (PictureKind::Tour, rest.first()),
            ("graph", [edges] | [edges, _]) => {
                let edges = self.evaluate_as(edges, |_, edges| edge_ends(&family, &edges))?;
                (PictureKind::Graph(edges), rest.get(1))
            }
            _ => return Err(not_a_picture()),
        };
        let places = self.evaluate_optional(places, coordinates)?.unwrap_or_default();
        self.outline.pictures.push(Picture { kind, family, places });
        Ok(())
    }

    /// A value, or each of a collection's, in the form that answers are read from.
    pub(super) fn family(&mut self, name: &str, value: &Value) -> Result<Family> {
        let mut members = Vec::new();
        match value {
            Value::Dictionary(entries) => {
                for (key, value) in entries.keys().zip(&entries.values) {
                    members.push((key.label()?, self.cell(value, name)?));
                }
            }
            Value::List(items) => {
                for (position, item) in items.iter().enumerate() {
                    members.push((position.into(), self.cell(item, name)?));
                }
            }
            lone => members.push((Label::Tuple(Vec::new()), self.cell(lone, name)?)),
        }
        Ok(Family { name: name.to_owned(), members })
    }

    fn cell(&mut self, value: &Value, name: &str) -> Result<Cell> {
        if let Value::Choice(choice) = value
            && let Some(var) = choice.declared()
        {
            return Ok(Cell::Var(var));
        }
        Ok(match value {
            Value::Text(text) => Cell::Text(text.to_string()),
            number => {
                let polynomial = self.polynomial(number.clone(), name)?;
                Cell::of(&self.model, polynomial)
            }
        })
    }
}

fn not_a_picture() -> Error {
    Error::new("this is not a picture").hint(
        "write `grid(x)`, `groups(x)`, `graph(x, edges, places)` or `tour(x, places)`; \
         places are optional",
    )
}

/// The first two items of each edge, as positions in the family.
fn edge_ends(family: &Family, edges: &Value) -> Result<Vec<(u32, u32)>> {
    let positions: FxHashMap<&Label, u32> =
        family.members.iter().map(|(index, _)| index).zip(0..).collect();
    let end = |edge: &Value, end: f64| {
        let vertex = edge.lookup(&[Value::Number(end)])?.label()?;
        positions.get(&vertex).copied().ok_or_else(|| {
            Error::new(format!("{} is not an index of `{}`", vertex.quoted(), family.name))
        })
    };
    edges.items()?.iter().map(|edge| Ok((end(edge, 0.0)?, end(edge, 1.0)?))).collect()
}

fn coordinates(places: &Value) -> Result<Vec<[f64; 2]>> {
    let point = |place: &Value| {
        let [x, y] = place.pair()?;
        Ok([x.number()?, y.number()?])
    };
    places.values()?.iter().map(point).collect()
}
