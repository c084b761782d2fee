//! TSPLIB's symmetric and asymmetric tours.

use rustc_hash::FxHashMap;

use super::lines::Text;
use super::{Parsed, ReadOptions};
use crate::lang::outline::{Cell, Family, Picture, PictureKind};
use crate::model::Limit;
use crate::problems::{Problem, Tsp};
use crate::text::Diagnostic;

fn key(line: &str) -> String {
    line.split([':', ' ', '\t']).next().unwrap_or_default().to_ascii_uppercase()
}

pub(super) fn recognise(text: Text) -> bool {
    let is_field = |line: &&str| {
        line.contains(':')
            && key(line).bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
    };
    text.lines().take(50).take_while(is_field).any(|line| key(line) == "DIMENSION")
}

pub(super) fn read(text: Text, _: &ReadOptions) -> Result<Parsed, Diagnostic> {
    // Each key's line, and the words of its value or section.
    let (mut parts, mut current) =
        (FxHashMap::<String, (&str, Vec<&str>)>::default(), String::new());
    for line in text.lines().take_while(|line| !line.eq_ignore_ascii_case("EOF")) {
        let mut values = line;
        if line.starts_with(char::is_alphabetic)
            && (line.contains(':') || key(line).ends_with("_SECTION"))
        {
            (current, values) = (key(line), line.split_once(':').map_or("", |parts| parts.1));
            let known = ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"];
            if current.ends_with("_SECTION") && !known.contains(&current.as_str()) {
                return Err(text.error(line, format!("{current} is not supported")));
            }
        }
        let words = &mut parts.entry(current.clone()).or_insert((line, Vec::new())).1;
        words.extend(values.split_ascii_whitespace());
        Limit::TERMS.check(words.len())?;
    }
    let part = |name: &str| parts.get(name).ok_or_else(|| text.cut_short(name));
    let value = |name: &str| part(name).map(|(line, words)| words.first().copied().unwrap_or(line));
    value("TYPE").map_or(Ok(0), |kind| text.one_of(kind, &["TSP", "ATSP"]))?;
    let size = text.size(value("DIMENSION")?, "the number of cities", Limit::VARIABLES)?;
    Limit::TERMS.check((size as u64).pow(3))?;
    let places = |name: &str| {
        let ((line, words), mut places) = (part(name)?, vec![None; size]);
        text.tally(line, 3 * size, words.len(), "numbers here, three for each city,")?;
        for city in words.chunks(3) {
            if places[text.index(city[0], "city", size)?]
                .replace([text.number(city[1])?, text.number(city[2])?])
                .is_some()
            {
                return Err(text.error(city[0], "this city is listed twice"));
            }
        }
        Ok(places.into_iter().flatten().collect::<Vec<[f64; 2]>>())
    };
    let kinds = ["EXPLICIT", "EUC_2D", "CEIL_2D", "ATT", "GEO", "MAN_2D", "MAX_2D"];
    let kind = kinds[text.one_of(value("EDGE_WEIGHT_TYPE")?, &kinds)?];
    if kind != "EXPLICIT" {
        let places = places("NODE_COORD_SECTION")?;
        let distances = places
            .iter()
            .map(|a| places.iter().map(|b| distance(kind, *a, *b)).collect())
            .collect();
        // Latitude comes first, and belongs on the vertical axis.
        return tour(
            Tsp { distances },
            places.iter().map(|&[a, b]| if kind == "GEO" { [b, a] } else { [a, b] }).collect(),
        );
    }
    // A triangle by columns is the other triangle by rows.
    let layouts = [
        "UPPER_ROW",
        "LOWER_COL",
        "LOWER_ROW",
        "UPPER_COL",
        "UPPER_DIAG_ROW",
        "LOWER_DIAG_COL",
        "LOWER_DIAG_ROW",
        "UPPER_DIAG_COL",
        "FULL_MATRIX",
    ];
    let layout = text.one_of(value("EDGE_WEIGHT_FORMAT")?, &layouts)? / 2;
    let cells = (0..size * size).map(|cell| (cell / size, cell % size));
    let cells: Vec<_> =
        cells.filter(|(a, b)| [a < b, a > b, a <= b, a >= b, true][layout]).collect();
    let ((line, words), mut distances) =
        (part("EDGE_WEIGHT_SECTION")?, vec![vec![0.0; size]; size]);
    text.tally(line, cells.len(), words.len(), "distances")?;
    for ((a, b), word) in cells.into_iter().zip(words) {
        distances[a][b] = text.number(word)?;
        if layouts[2 * layout] != "FULL_MATRIX" {
            distances[b][a] = distances[a][b];
        }
    }
    tour(Tsp { distances }, places("DISPLAY_DATA_SECTION").unwrap_or_default())
}

fn distance(kind: &str, a: [f64; 2], b: [f64; 2]) -> f64 {
    let (dx, dy) = ((a[0] - b[0]).abs(), (a[1] - b[1]).abs());
    match kind {
        "EUC_2D" => ((dx * dx + dy * dy).sqrt() + 0.5).floor(),
        "CEIL_2D" => (dx * dx + dy * dy).sqrt().ceil(),
        "ATT" => ((dx * dx + dy * dy) / 10.0).sqrt().ceil(),
        "MAN_2D" => (dx + dy + 0.5).floor(),
        "MAX_2D" => (dx.max(dy) + 0.5).floor(),
        _ => {
            #[expect(
                clippy::approx_constant,
                reason = "the published tour lengths rest on this value"
            )]
            let radians =
                |value: f64| 3.141592 * (value.trunc() + 5.0 * value.fract() / 3.0) / 180.0;
            let ([north_a, east_a], [north_b, east_b]) = (a.map(radians), b.map(radians));
            let [q1, q2, q3] =
                [east_a - east_b, north_a - north_b, north_a + north_b].map(libm::cos);
            (6378.388 * libm::acos((((1.0 + q1) * q2 - (1.0 - q1) * q3) / 2.0).clamp(-1.0, 1.0))
                + 1.0)
                .trunc()
        }
    }
}

pub(super) fn tour(problem: Tsp, places: Vec<[f64; 2]>) -> Result<Parsed, Diagnostic> {
    let (size, model) = (problem.distances.len(), problem.formulate()?);
    let members = (0..size * size)
        .map(|cell| ((cell / size + 1, cell % size + 1).into(), Cell::Var(model.var(cell))));
    let family = Family { name: "visit".into(), members: members.collect() };
    let mut parsed = Parsed::new(model, format!("travelling salesman, {size} cities"));
    parsed.0.outline.families.push(family.clone());
    parsed.0.outline.pictures.push(Picture { kind: PictureKind::Tour, family, places });
    Ok(parsed)
}
