//! The pictures that `show` can choose: a grid, groups, a graph, a tour or a Gantt chart.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::lang::error::{Error, Result};
use crate::lang::evaluate::Evaluator;
use crate::lang::outline::{Family, Picture, PictureKind};
use crate::lang::parse::syntax::{Call, Expr};
use crate::lang::value::{Keys, Value, is_array};
use crate::model::Label;

/// The names of a row's coordinates, from left to right and from bottom to top.
const COORDINATES: [[&str; 2]; 4] =
    [["x", "y"], ["lon", "lat"], ["lng", "lat"], ["longitude", "latitude"]];

impl<'a> Evaluator<'a> {
    pub(super) fn picture(&mut self, call: &Call<'a>) -> Result<()> {
        // Arguments go by their order, whatever their keywords, but for the `machines=` of a chart.
        let arguments: Vec<&Expr> = call.operands().collect();
        let picture = match (call.function, &arguments[..]) {
            ("grid", [subject]) => self.plain_picture(PictureKind::Grid, subject)?,
            ("groups", [subject]) => self.plain_picture(PictureKind::Groups, subject)?,
            ("tour", [subject, places @ ..]) if places.len() < 2 => {
                let mut picture = self.plain_picture(PictureKind::Tour, subject)?;
                let cities = cases_of(&self.evaluate(subject)?);
                picture.places = self.places(places, cities.as_deref())?;
                picture
            }
            ("graph", [subject, edges, places @ ..]) if places.len() < 2 => {
                let mut picture = self.plain_picture(PictureKind::Grid, subject)?;
                picture.kind = PictureKind::Graph(
                    self.evaluate_as(edges, |_, edges| edge_ends(&picture.family, &edges))?,
                );
                let vertices = self.evaluate(subject)?.to_array()?;
                picture.places = self.places(places, vertices.only_axis().map(|keys| &**keys))?;
                picture
            }
            ("gantt", [starts, rest @ ..]) if rest.len() < 3 => {
                let named =
                    call.keywords.iter().find(|keyword| keyword.name.starts_with("machine"));
                let named = named.map(|keyword| &keyword.value);
                let mut others = rest
                    .iter()
                    .copied()
                    .filter(|&other| !named.is_some_and(|named| std::ptr::eq(named, other)));
                let lengths = others.next();
                self.gantt(starts, lengths, named.or(others.next()))?
            }
            _ => {
                return Err(Error::new("this is not a picture").hint(
                    "write `show name`, `grid(x)`, `groups(x)`, `graph(x, edges, places)`, \
                     `tour(x, places)` or `gantt(starts, lengths, machines)`",
                ));
            }
        };
        self.outline.pictures.push(picture);
        Ok(())
    }

    pub(super) fn plain_picture(
        &mut self,
        kind: PictureKind,
        subject: &Expr<'a>,
    ) -> Result<Picture> {
        let family = self.evaluate_as(subject, |this, value| match value {
            Value::Dictionary(_) | Value::List(_) | Value::Filtered(_) => {
                this.family(subject.text, &value)
            }
            other => Err(other
                .is_not("something with an index")
                .hint(format!("write `show {}`", subject.text))),
        })?;
        Ok(Picture { kind, family, places: Vec::new() })
    }

    /// The coordinates, if there are any. Those under names are put in the order of `names`.
    fn places(&mut self, places: &[&Expr<'a>], names: Option<&Keys>) -> Result<Vec<[f64; 2]>> {
        let points = self.evaluate_optional(places.first().copied(), |places| {
            let by_name = match (places, names) {
                (Value::Dictionary(_), Some(names @ Keys::Listed(_)))
                    if !places.is_sequence() || names.are_words() =>
                {
                    names.iter().map(|name| places.lookup(&[name]).ok()).collect()
                }
                _ => None,
            };
            let in_order = || {
                if places.as_indexed().is_some() || !is_array(places) {
                    places.values()
                } else {
                    places.items()
                }
            };
            by_name.map_or_else(in_order, Ok)?.iter().map(point).collect()
        })?;
        Ok(points.unwrap_or_default())
    }
}

/// The cases of a collection's first variable.
fn cases_of(variables: &Value) -> Option<Rc<Keys>> {
    match variables.values().ok()?.first()? {
        Value::Choice(choice) => choice.cases.clone(),
        _ => None,
    }
}

/// A pair of numbers, or a row with fields for them.
fn point(place: &Value) -> Result<[f64; 2]> {
    let field = |name: &str| place.lookup(&[name.into()]).ok()?.as_number();
    if let Some(point) = COORDINATES.iter().find_map(|[x, y]| Some([field(x)?, field(y)?])) {
        return Ok(point);
    }
    let [x, y] = place.pair().map_err(|_| place.is_not("a pair of coordinates"))?;
    Ok([x.number()?, y.number()?])
}

/// The first two items of each edge, as positions in the family.
fn edge_ends(family: &Family, edges: &Value) -> Result<Vec<(u32, u32)>> {
    let positions: FxHashMap<&Label, u32> =
        family.members.iter().map(|(index, _)| index).zip(0..).collect();
    let end = |edge: &Value, end: usize| {
        let vertex = edge.lookup(&[end.into()])?.label()?;
        positions.get(&vertex).copied().ok_or_else(|| {
            Error::new(format!("{} is not an index of `{}`", vertex.quoted(), family.name))
        })
    };
    edges.items()?.iter().map(|edge| Ok((end(edge, 0)?, end(edge, 1)?))).collect()
}
