//! The `show` statement, which chooses a picture of the answer.

use super::mistake::{Mistake, Outcome};
use super::scope::Scope;
use super::syntax::{self, Expr};
use super::value::Value;
use crate::lang::outline::{Cell, Family, Picture, PictureKind};
use crate::model::Label;

impl<'a> Scope<'a> {
    pub fn show(&mut self, call: &Expr<'a>) -> Outcome<'a, ()> {
        let unknown = || {
            Mistake::new("this is not a picture")
                .hint("write `grid(x)`, `groups(x)`, `graph(x, edges, places)` or `tour(x, places)`; places are optional")
        };
        let syntax::Form::Call(kind, arguments) = &call.form else { return Err(unknown()) };
        let (subject, rest) = arguments.split_first().ok_or_else(unknown)?;
        let family = self.read(subject, |scope, value| match value {
            Value::Map(_) | Value::List(_) => scope.family(subject.at, &value),
            other => Err(other.is_not("something with an index")),
        })?;
        let (picture_kind, places) = match (*kind, rest) {
            ("grid", []) => (PictureKind::Grid, None),
            ("groups", []) => (PictureKind::Groups, None),
            ("tour", [] | [_]) => (PictureKind::Tour, rest.first()),
            ("graph", [edges] | [edges, _]) => (
                PictureKind::Graph(self.read(edges, |_, edges| ends(&family, &edges))?),
                rest.get(1),
            ),
            _ => return Err(unknown()),
        };
        let places =
            places.map(|places| self.read(places, |_, places| coordinates(&places))).transpose()?;
        self.outline.pictures.push(Picture {
            kind: picture_kind,
            family,
            places: places.unwrap_or_default(),
        });
        Ok(())
    }

    pub fn family(&mut self, name: &str, value: &Value) -> Outcome<'a, Family> {
        let mut member = |key: Label, value: &Value| {
            let cell = match value {
                Value::Choice(cases) => Cell::Var(cases[0].1),
                Value::Text(text) => Cell::Text(text.to_string()),
                other => self
                    .polynomial(other.clone(), name)
                    .map(|polynomial| Cell::of(&self.model, polynomial))?,
            };
            Ok((key, cell))
        };
        let members = match value {
            Value::Map(entries) => {
                entries.iter().map(|(key, entry)| member(key.clone(), &entry.1)).collect()
            }
            Value::List(items) => {
                items.iter().enumerate().map(|(key, item)| member(key.into(), item)).collect()
            }
            lone => member(Label::Tuple(Vec::new()), lone).map(|member| vec![member]),
        };
        members.map(|members| Family { name: name.to_owned(), members })
    }
}

/// The first two items of each edge, as positions in the family.
fn ends<'a>(family: &Family, edges: &Value) -> Outcome<'a, Vec<(u32, u32)>> {
    let positions: rustc_hash::FxHashMap<&Label, u32> =
        family.members.iter().map(|member| &member.0).zip(0..).collect();
    let end = |edge: &Value, end: f64| {
        let vertex = edge.lookup(&[Value::Number(end)])?.key()?;
        let unknown =
            || Mistake::new(format!("{} is not an index of `{}`", vertex.quoted(), family.name));
        positions.get(&vertex).copied().ok_or_else(unknown)
    };
    edges.items()?.iter().map(|edge| Ok((end(edge, 0.0)?, end(edge, 1.0)?))).collect()
}

fn coordinates<'a>(places: &Value) -> Outcome<'a, Vec<[f64; 2]>> {
    places
        .values()?
        .iter()
        .map(|place| place.pair().and_then(|[x, y]| Ok([x.number()?, y.number()?])))
        .collect()
}
