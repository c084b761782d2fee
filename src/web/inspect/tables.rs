//! A sample's values and constraints, and the list of samples, a page at a time.

use annealab_kernels::order::sort_by;
use indexmap::IndexSet;

use crate::formats::Reading;
use crate::lang::outline::Family;
use crate::model::{Constraint, Label, Model, Relation, SampleSet, Value};
use crate::text::rounded;
use crate::web::views::{Line, PAGE, Paged, Values};

/// More cells than this make the page stutter.
const CELLS: usize = 300;

pub(super) fn paged<T>(count: usize, page: usize, item: impl Fn(usize) -> T) -> Paged<T> {
    Paged {
        items: (page * PAGE..count.min((page + 1) * PAGE)).map(item).collect(),
        pages: count.div_ceil(PAGE),
    }
}

pub(super) fn shown(value: &Value) -> String {
    match value {
        Value::Number(number) => rounded(*number).to_string(),
        case => case.to_string(),
    }
}

/// The distinct first and second indices, and each member's place among them, if all are pairs.
pub(super) struct Axes<'a> {
    pub rows: IndexSet<&'a Label>,
    pub columns: IndexSet<&'a Label>,
    pub places: Vec<(usize, usize)>,
}

impl<'a> Axes<'a> {
    pub fn of(family: &'a Family) -> Option<Self> {
        let (mut rows, mut columns) = (IndexSet::new(), IndexSet::new());
        let place = |(index, _): &'a (Label, _)| match index {
            Label::Tuple(parts) if parts.len() == 2 => {
                Some((rows.insert_full(&parts[0]).0, columns.insert_full(&parts[1]).0))
            }
            _ => None,
        };
        let places = family
            .members
            .iter()
            .map(place)
            .collect::<Option<Vec<_>>>()
            .filter(|places| !places.is_empty())?;
        Some(Self { rows, columns, places })
    }
}

pub(super) fn values(
    Reading { model, outline, .. }: &Reading,
    point: &[f64],
    page: usize,
) -> Paged<Values> {
    // Lone variables, and those of a file, go into one list.
    let is_lone = |family: &&Family| matches!(&family.members[..], [(Label::Tuple(parts), _)] if parts.is_empty());
    let lone = outline
        .families
        .iter()
        .filter(is_lone)
        .map(|family| (family.name.as_str().into(), family.members[0].1.clone()));
    let plain = if outline.families.is_empty() {
        Family::of_all(model, "")
    } else {
        Family { name: String::new(), members: lone.collect() }
    };
    let (mut items, mut pages, mut room) = (Vec::new(), 0, 0);
    for family in
        [&plain].into_iter().chain(outline.families.iter().filter(|family| !is_lone(family)))
    {
        let axes = (family.members.len() <= 3 * CELLS).then(|| Axes::of(family)).flatten();
        let axes = axes.filter(|axes| {
            axes.columns.len() <= 32 && axes.rows.len() * axes.columns.len() <= 4 * CELLS
        });
        for members in family.members.chunks(if axes.is_some() { usize::MAX } else { CELLS }) {
            if members.len() > room {
                (pages, room) = (pages + 1, CELLS);
            }
            room = room.saturating_sub(members.len());
            if pages != page + 1 {
                continue;
            }
            let (name, values) = (
                family.name.clone(),
                members.iter().map(|member| shown(&member.1.value(model, point))),
            );
            items.push(match &axes {
                None => Values {
                    name,
                    columns: Vec::new(),
                    rows: members
                        .iter()
                        .zip(values)
                        .map(|(member, value)| (member.0.to_string(), vec![value]))
                        .collect(),
                },
                Some(Axes { rows, columns, places }) => {
                    let mut rows: Vec<_> = rows
                        .iter()
                        .map(|row| (row.to_string(), vec![String::new(); columns.len()]))
                        .collect();
                    places
                        .iter()
                        .zip(values)
                        .for_each(|(&(row, column), value)| rows[row].1[column] = value);
                    Values {
                        name,
                        columns: columns.iter().map(ToString::to_string).collect(),
                        rows,
                    }
                }
            });
        }
    }
    Paged { items, pages }
}

/// The broken ones first.
pub(super) fn constraints(model: &Model, point: &[f64], page: usize) -> Paged<Line> {
    let mut rows: Vec<(&Constraint, f64)> =
        model.constraints().iter().map(|row| (row, row.condition.violation(point))).collect();
    sort_by(
        &mut rows,
        |&(row, violation)| if violation == 0.0 { 2.0 } else { f64::from(!row.is_hard()) },
    );
    paged(rows.len(), page, |position| {
        let (row @ Constraint { name, condition, strength }, violation) = rows[position];
        let (value, (lower, upper)) = (condition.body.value(point), condition.relation.limits());
        let amount = match (value - lower).min(upper - value) {
            _ if violation > 0.0 && row.is_hard() => format!("off by {}", rounded(violation)),
            _ if violation > 0.0 => format!("costs {}", rounded(strength.price(violation))),
            _ if lower == upper || matches!(condition.relation, Relation::Not(_)) => String::new(),
            slack => format!("slack {}", if slack < 1e-9 { 0.0 } else { rounded(slack) }),
        };
        let (kind, state) = (
            if row.is_hard() { "require" } else { "prefer" },
            if violation > 0.0 { "broken" } else { "kept" },
        );
        Line {
            cells: vec![name.clone(), kind.into(), state.into(), amount],
            is_broken: violation > 0.0,
        }
    })
}

pub(super) fn samples(model: &Model, samples: &SampleSet, page: usize) -> Paged<Line> {
    let kept = samples.samples().iter().take_while(|sample| sample.state.is_some()).count();
    paged(kept, page, |position| {
        let sample = &samples.samples()[position];
        let values = sample.state.iter().flat_map(|state| model.values(&state.point(model)));
        let values: Vec<String> = values.take(40).map(|value| shown(&value)).collect();
        let (is_broken, objective) =
            (!sample.evaluation.is_feasible(), rounded(sample.evaluation.objective).to_string());
        Line {
            cells: vec![
                objective,
                if is_broken { "no" } else { "yes" }.into(),
                sample.count.to_string(),
                values.join(" "),
            ],
            is_broken,
        }
    })
}
