//! An answer as its problem looks. Shapes of one class share a path, so large ones stay quick.

use annealab_kernels::order::sort_by;
use std::fmt::Write;

use indexmap::IndexMap;

use super::layout;
use super::tables::{Axes, shown};
use crate::formats::Reading;
use crate::lang::outline::{Cell, Family, Picture, PictureKind};
use crate::model::{Label, Model, Role, Value};
use crate::web::views::Drawing;

const CANVAS: [f64; 2] = [640.0, 300.0];
/// Beyond this a graph is a blur, and its vertices are shown as a mosaic.
const MOST_VERTICES: usize = 500;
const MOST_EDGES: usize = 3000;
const MOST_CELLS: usize = 40_000;

/// The author's pictures, or one that suits the model, with their places worked out.
pub(super) fn choose(Reading { model, outline, .. }: &Reading) -> Vec<Picture> {
    let usual = || {
        let grid = outline.families.iter().find(|family| Axes::of(family).is_some());
        let pairs = model.objective().terms().iter().filter_map(|term| {
            if let [u, v] = term.vars() { Some((u.index() as u32, v.index() as u32)) } else { None }
        });
        let (kind, family) = match (grid, model.vartype()) {
            (Some(family), _) => (PictureKind::Grid, family.clone()),
            (None, Some(_)) if model.objective().degree() == 2 => {
                (PictureKind::Graph(pairs.collect()), Family::of_all(model, "variables"))
            }
            _ if model.declared().count() > 12 => {
                (PictureKind::Grid, Family::of_all(model, "variables"))
            }
            _ => return None,
        };
        Some(Picture { kind, family, places: Vec::new() })
    };
    let mut pictures = if outline.pictures.is_empty() {
        Vec::from_iter(usual())
    } else {
        outline.pictures.iter().take(8).cloned().collect()
    };
    for Picture { kind, family, places } in &mut pictures {
        let count = family.members.len();
        match kind {
            PictureKind::Graph(edges) if count > MOST_VERTICES || edges.len() > MOST_EDGES => {
                *kind = PictureKind::Grid
            }
            PictureKind::Graph(edges) if places.len() != count => {
                *places = layout::fitted(
                    &layout::springs(count, edges),
                    CANVAS,
                    if count > 12 { 2.0 } else { 1.0 },
                )
            }
            _ => *places = layout::fitted(places, CANVAS, 1.0),
        }
    }
    pictures
}

#[derive(Default)]
struct Canvas {
    paths: IndexMap<String, String>,
    texts: Vec<(String, [f64; 2], String)>,
}

impl Canvas {
    fn add(&mut self, class: &str, shape: std::fmt::Arguments) {
        _ = self.paths.entry(class.to_owned()).or_default().write_fmt(shape);
    }

    fn line(&mut self, class: &str, [a, b]: [[f64; 2]; 2]) {
        self.add(class, format_args!("M{:.1} {:.1}L{:.1} {:.1}", a[0], a[1], b[0], b[1]));
    }

    /// Discs, with their names in them where there is room.
    fn dots<'a>(&mut self, dots: impl Iterator<Item = (&'a str, &'a Label)>, places: &[[f64; 2]]) {
        let radius = (70.0 / (places.len() as f64).sqrt()).clamp(3.0, 12.0);
        for ((class, label), &[x, y]) in dots.zip(places) {
            self.add(
                &format!("dot {class}"),
                format_args!("M{:.1} {y:.1}a{radius} {radius} 0 1 0 0 -.01z", x - radius),
            );
            let name = label.to_string();
            if radius > 9.0 && name.chars().count() <= 3 {
                self.texts.push((format!("on {class}"), [x, y], name));
            } else if places.len() <= 16 {
                self.texts.push((String::new(), [x, y + radius + 8.0], name));
            }
        }
    }

    fn finish(self, title: &str, size: [f64; 2], legend: Vec<(String, String)>) -> Drawing {
        Drawing::Shapes {
            title: title.to_owned(),
            size,
            paths: self.paths.into_iter().collect(),
            texts: self.texts,
            legend,
        }
    }
}

/// The class of each value, and the legend. 0 and −1 are plain; other values get a colour each.
fn colours(
    family: &Family,
    model: &Model,
    values: &[Value],
) -> (Vec<String>, Vec<(String, String)>) {
    let cases = match family.members.first() {
        Some((_, Cell::Var(var))) => match model.variables()[var.index()].role {
            Role::Case(discrete) => {
                model.discretes()[discrete].cases.iter().map(|case| case.0.to_string()).collect()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    let mut sorted: Vec<&Value> = values.iter().collect();
    sort_by(&mut sorted, |value| if let Value::Number(number) = value { *number } else { 0.0 });
    let (mut classes, mut count, has_cases) =
        (IndexMap::<String, String>::new(), 0, !cases.is_empty());
    for name in cases.into_iter().chain(sorted.into_iter().map(shown)) {
        let is_plain = (!has_cases && (name == "0" || name == "-1"))
            || ["off", "none"].contains(&name.as_str());
        let named = ["blue", "orange", "green", "purple", "sky", "red", "yellow"]
            .iter()
            .position(|colour| colour.eq_ignore_ascii_case(&name));
        classes.entry(name).or_insert_with(|| {
            if is_plain {
                "plain".into()
            } else {
                (format!("c{}", named.unwrap_or(count) % 9), count += 1).0
            }
        });
    }
    let each: Vec<String> = values.iter().map(|value| classes[&shown(value)].clone()).collect();
    let legend = classes
        .into_iter()
        .filter(|(_, class)| count <= 9 && each.contains(class))
        .map(|(name, class)| (class, name));
    let legend = legend.collect();
    (each, legend)
}

pub(super) fn draw(
    Picture { kind, family, places }: &Picture,
    model: &Model,
    point: &[f64],
) -> Option<Drawing> {
    let values: Vec<Value> =
        family.members.iter().take(MOST_CELLS).map(|member| member.1.value(model, point)).collect();
    if values.len() < family.members.len() || values.is_empty() {
        return None;
    }
    let mut canvas = Canvas::default();
    Some(match kind {
        PictureKind::Graph(edges) => {
            let (classes, legend) = colours(family, model, &values);
            for (u, v) in edges.iter().map(|&(u, v)| (u as usize, v as usize)) {
                canvas.line(
                    if values[u] == values[v] { "edge same" } else { "edge" },
                    [places[u], places[v]],
                );
            }
            canvas.dots(
                classes
                    .iter()
                    .map(String::as_str)
                    .zip(family.members.iter().map(|member| &member.0)),
                places,
            );
            canvas.finish(&family.name, CANVAS, legend)
        }
        PictureKind::Tour => tour(family, &values, places),
        PictureKind::Grid => grid(family, model, &values),
        PictureKind::Groups => groups(family, &values),
    })
}

fn tour(family: &Family, values: &[Value], places: &[[f64; 2]]) -> Drawing {
    let numbered: Vec<Label> = (0..values.len()).map(Label::from).collect();
    let (cities, stops): (Vec<&Label>, Vec<usize>) = match Axes::of(family) {
        Some(axes) => (
            axes.columns.into_iter().collect(),
            axes.places
                .iter()
                .zip(values)
                .filter(|pair| *pair.1 == Value::Number(1.0))
                .map(|pair| pair.0.1)
                .collect(),
        ),
        None => (
            numbered.iter().collect(),
            values
                .iter()
                .filter_map(|value| shown(value).parse().ok().filter(|&city| city < values.len()))
                .collect(),
        ),
    };
    let ring = layout::fitted(&layout::circle(cities.len()), CANVAS, 1.0);
    let (places, mut canvas) =
        (if places.len() == cities.len() { places } else { &ring }, Canvas::default());
    stops
        .iter()
        .zip(stops.iter().cycle().skip(1))
        .for_each(|(&from, &to)| canvas.line("route", [places[from], places[to]]));
    canvas.dots(cities.into_iter().map(|city| ("c0", city)), places);
    canvas.finish(&family.name, CANVAS, Vec::new())
}

fn grid(family: &Family, model: &Model, values: &[Value]) -> Drawing {
    let (axes, wrap) = (
        Axes::of(family).filter(|axes| axes.rows.len() * axes.columns.len() <= 4 * MOST_CELLS),
        (3.0 * values.len() as f64).sqrt().ceil() as usize,
    );
    let (rows, columns) = axes
        .as_ref()
        .map_or((values.len().div_ceil(wrap), wrap), |axes| (axes.rows.len(), axes.columns.len()));
    let (texts, (classes, mut legend)) =
        (values.iter().map(shown).collect::<Vec<_>>(), colours(family, model, values));
    let room = |labels: &mut dyn Iterator<Item = String>| {
        7.0 * labels.map(|label| label.chars().count().min(14)).max().unwrap_or(0) as f64 + 12.0
    };
    let height = ((CANVAS[1] - 20.0) / rows as f64).min(CANVAS[0] / columns as f64).min(34.0);
    let named = axes.as_ref().filter(|_| height >= 14.0);
    let has_texts =
        height >= 14.0 && texts.iter().any(|text| !["0", "1", "-1"].contains(&text.as_str()));
    let heads = named.into_iter().flat_map(|axes| axes.columns.iter().map(ToString::to_string));
    let width = if named.is_some() || has_texts {
        height.max(room(&mut heads.chain(texts.iter().filter(|_| has_texts).cloned())))
    } else {
        height
    };
    let (left, top) = named
        .map_or((0.0, 0.0), |axes| (room(&mut axes.rows.iter().map(ToString::to_string)), 20.0));
    let (mut canvas, gap) = (Canvas::default(), if height >= 8.0 { 1.5 } else { 0.0 });
    let middle = |row: usize, column: usize| {
        [left + (column as f64 + 0.5) * width, top + (row as f64 + 0.5) * height]
    };
    let place = |member: usize| {
        axes.as_ref().map_or((member / wrap, member % wrap), |axes| axes.places[member])
    };
    let mut member = 0;
    while member < values.len() {
        // Small cells that touch and look alike are one bar.
        let (row, column) = place(member);
        let goes_on = |next: &usize| {
            gap == 0.0
                && classes[*next] == classes[member]
                && place(*next) == (row, column + next - member)
        };
        let length = 1 + (member + 1..values.len()).take_while(goes_on).count();
        let (x, y, across) =
            (left + column as f64 * width, top + row as f64 * height, length as f64 * width - gap);
        let class =
            if has_texts && !(1..=5).contains(&legend.len()) { "plain" } else { &classes[member] };
        canvas.add(
            &format!("cell {class}"),
            format_args!("M{x:.1} {y:.1}h{across:.1}v{:.1}h-{across:.1}z", height - gap),
        );
        canvas.texts.extend(
            has_texts.then(|| (format!("on {class}"), middle(row, column), texts[member].clone())),
        );
        member += length;
    }
    if let Some(axes) = named {
        let name = |label: &Label| label.to_string().chars().take(14).collect();
        canvas.texts.extend(
            axes.rows
                .iter()
                .enumerate()
                .map(|(row, label)| (String::new(), [left / 2.0, middle(row, 0)[1]], name(label))),
        );
        canvas.texts.extend(
            axes.columns
                .iter()
                .enumerate()
                .map(|(column, label)| (String::new(), [middle(0, column)[0], 9.0], name(label))),
        );
    }
    legend.retain(|_| !has_texts);
    canvas.finish(&family.name, [left + columns as f64 * width, top + rows as f64 * height], legend)
}

fn groups(family: &Family, values: &[Value]) -> Drawing {
    let mut groups = IndexMap::<String, Vec<String>>::new();
    let is_chosen = |value: &Value| *value == Value::Number(1.0);
    let are_bits = values.iter().all(|value| is_chosen(value) || *value == Value::Number(0.0));
    match Axes::of(family).filter(|_| are_bits) {
        Some(Axes { rows, columns, places }) => {
            for (&(row, column), value) in places.iter().zip(values) {
                groups
                    .entry(columns[column].to_string())
                    .or_default()
                    .extend(is_chosen(value).then(|| rows[row].to_string()));
            }
        }
        None => {
            groups.extend(
                ["Chosen", "Left out"]
                    .into_iter()
                    .filter(|_| are_bits)
                    .map(|name| (name.to_owned(), Vec::new())),
            );
            for ((member, _), value) in family.members.iter().zip(values) {
                let group = if are_bits {
                    ["Left out", "Chosen"][usize::from(is_chosen(value))].to_owned()
                } else {
                    shown(value)
                };
                groups.entry(group).or_default().push(member.to_string());
            }
        }
    }
    groups.truncate(40);
    for members in groups.values_mut().filter(|members| members.len() > 60) {
        let more = members.drain(59..).count();
        members.push(format!("and {more} more"));
    }
    Drawing::Groups { title: family.name.clone(), groups }
}
