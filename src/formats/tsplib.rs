//! TSPLIB's symmetric and asymmetric tours: `KEY: value` lines, then sections of numbers.
//!
//! The distances follow G. Reinelt, "TSPLIB 95".

use indexmap::IndexMap;

use super::source::Source;
use super::{ReadOptions, Reading, tour};
use crate::model::Limit;
use crate::text::Diagnostic;

const COORDINATES: &str = "NODE_COORD_SECTION";
const WEIGHTS: &str = "EDGE_WEIGHT_SECTION";
const DISPLAY: &str = "DISPLAY_DATA_SECTION";

/// The keys that are read, and those that say nothing about the distances.
const KNOWN_KEYS: [&str; 11] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    COORDINATES,
    WEIGHTS,
    DISPLAY,
];

/// The lines in which `DIMENSION` is looked for.
const MOST_HEADER_LINES: usize = 50;

fn key(line: &str) -> String {
    line.split([':', ' ', '\t']).next().unwrap_or_default().to_ascii_uppercase()
}

pub(super) fn is_tsplib(source: Source) -> bool {
    let is_field = |line: &&str| {
        line.contains(':') && key(line).bytes().all(|c| c.is_ascii_uppercase() || c == b'_')
    };
    let mut fields = source.lines().take(MOST_HEADER_LINES).take_while(is_field);
    fields.any(|line| key(line) == "DIMENSION")
}

pub(super) fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let file = File::parse(source)?;
    if let Ok(kind) = file.value("TYPE") {
        source.keyword(kind, &[("TSP", ()), ("ATSP", ())])?;
    }
    let cities = source.size(file.value("DIMENSION")?, "the number of cities", Limit::VARIABLES)?;
    tour::check_size(cities)?;
    let (mut reading, unused) = match source.keyword(file.value("EDGE_WEIGHT_TYPE")?, &METRICS)? {
        Some(metric) => (file.by_coordinates(cities, metric)?, Some(WEIGHTS)),
        None => (file.by_matrix(cities)?, None),
    };
    let is_unused = |key: &str| !KNOWN_KEYS.contains(&key) || Some(key) == unused;
    if let Some((key, part)) = file.parts.iter().find(|(key, _)| is_unused(key)) {
        reading.warn(source.warning(part.line, &format!("`{key}` was not used.")));
    }
    Ok(reading)
}

/// How the distance between two cities follows from their coordinates.
#[derive(Clone, Copy, PartialEq)]
enum Metric {
    Euclidean,
    EuclideanRoundedUp,
    PseudoEuclidean,
    Geographic,
    Manhattan,
    Maximum,
}

const METRICS: [(&str, Option<Metric>); 7] = [
    ("EXPLICIT", None),
    ("EUC_2D", Some(Metric::Euclidean)),
    ("CEIL_2D", Some(Metric::EuclideanRoundedUp)),
    ("ATT", Some(Metric::PseudoEuclidean)),
    ("GEO", Some(Metric::Geographic)),
    ("MAN_2D", Some(Metric::Manhattan)),
    ("MAX_2D", Some(Metric::Maximum)),
];

impl Metric {
    fn distance(self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let dx = (from[0] - to[0]).abs();
        let dy = (from[1] - to[1]).abs();
        let nearest = |distance: f64| (distance + 0.5).floor();
        match self {
            Self::Euclidean => nearest((dx * dx + dy * dy).sqrt()),
            Self::EuclideanRoundedUp => (dx * dx + dy * dy).sqrt().ceil(),
            Self::PseudoEuclidean => ((dx * dx + dy * dy) / 10.0).sqrt().ceil(),
            Self::Geographic => geographic_distance(from, to),
            Self::Manhattan => nearest(dx + dy),
            Self::Maximum => nearest(dx.max(dy)),
        }
    }
}

/// Kilometres between two places, each a latitude and a longitude written as degrees.minutes.
fn geographic_distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    #[expect(clippy::approx_constant, reason = "the published tour lengths rest on this value")]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |value: f64| PI * (value.trunc() + 5.0 * value.fract() / 3.0) / 180.0;
    let [from_latitude, from_longitude] = from.map(radians);
    let [to_latitude, to_longitude] = to.map(radians);
    let q1 = libm::cos(from_longitude - to_longitude);
    let q2 = libm::cos(from_latitude - to_latitude);
    let q3 = libm::cos(from_latitude + to_latitude);
    let cosine = ((1.0 + q1) * q2 - (1.0 - q1) * q3) / 2.0;
    (EARTH_RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).trunc()
}

/// The cells of the matrix that a file lists, row by row.
#[derive(Clone, Copy, PartialEq)]
enum Listed {
    All,
    Upper,
    Lower,
    UpperWithDiagonal,
    LowerWithDiagonal,
}

/// A triangle by columns is the other triangle by rows.
const LAYOUTS: [(&str, Listed); 9] = [
    ("UPPER_ROW", Listed::Upper),
    ("LOWER_COL", Listed::Upper),
    ("LOWER_ROW", Listed::Lower),
    ("UPPER_COL", Listed::Lower),
    ("UPPER_DIAG_ROW", Listed::UpperWithDiagonal),
    ("LOWER_DIAG_COL", Listed::UpperWithDiagonal),
    ("LOWER_DIAG_ROW", Listed::LowerWithDiagonal),
    ("UPPER_DIAG_COL", Listed::LowerWithDiagonal),
    ("FULL_MATRIX", Listed::All),
];

impl Listed {
    fn columns(self, row: usize, size: usize) -> std::ops::Range<usize> {
        match self {
            Self::All => 0..size,
            Self::Upper => row + 1..size,
            Self::Lower => 0..row,
            Self::UpperWithDiagonal => row..size,
            Self::LowerWithDiagonal => 0..row + 1,
        }
    }
}

/// A key's line, and the words of its value or section.
struct Part<'a> {
    line: &'a str,
    words: Vec<&'a str>,
}

struct File<'a> {
    source: Source<'a>,
    parts: IndexMap<String, Part<'a>>,
}

impl<'a> File<'a> {
    fn parse(source: Source<'a>) -> Result<Self, Diagnostic> {
        let mut parts = IndexMap::new();
        let mut current_key = String::new();
        for line in source.lines().filter(|line| !line.eq_ignore_ascii_case("EOF")) {
            let mut values = line;
            let starts_with_word = line.starts_with(char::is_alphabetic);
            let is_section = starts_with_word && key(line).ends_with("_SECTION");
            if is_section || (starts_with_word && line.contains(':')) {
                current_key = key(line);
                values = line.split_once(':').map_or("", |(_, value)| value);
            }
            if is_section && !KNOWN_KEYS.contains(&current_key.as_str()) {
                return Err(source.error(line, format!("{current_key} is not supported")));
            }
            let part = parts.entry(current_key.clone()).or_insert(Part { line, words: Vec::new() });
            part.words.extend(values.split_ascii_whitespace());
            Limit::TERMS.check(part.words.len())?;
        }
        Ok(Self { source, parts })
    }

    fn part(&self, key: &str) -> Result<&Part<'a>, Diagnostic> {
        self.parts.get(key).ok_or_else(|| self.source.cut_short(key))
    }

    fn value(&self, key: &str) -> Result<&'a str, Diagnostic> {
        self.part(key).map(|part| part.words.first().copied().unwrap_or(part.line))
    }

    /// The two coordinates of each city, from a section of `city x y` lines.
    fn places(&self, section: &str, cities: usize) -> Result<Vec<[f64; 2]>, Diagnostic> {
        let source = self.source;
        let Part { line, words } = self.part(section)?;
        source.check_count(line, 3 * cities, words.len(), "numbers here, three for each city,")?;
        let mut places = vec![None; cities];
        for &[number, x, y] in words.as_chunks().0 {
            let city = source.index(number, "city", cities)?;
            if places[city].is_some() {
                return Err(source.error(number, "this city is listed twice"));
            }
            places[city] = Some([source.number(x)?, source.number(y)?]);
        }
        Ok(places.into_iter().flatten().collect())
    }

    fn by_coordinates(&self, cities: usize, metric: Metric) -> Result<Reading, Diagnostic> {
        let mut places = self.places(COORDINATES, cities)?;
        let from_place = |&from| places.iter().map(|&to| metric.distance(from, to)).collect();
        let distances = places.iter().map(from_place).collect();
        if metric == Metric::Geographic {
            // Latitude comes first, and belongs on the vertical axis.
            for place in &mut places {
                place.reverse();
            }
        }
        tour::reading(distances, places)
    }

    fn by_matrix(&self, cities: usize) -> Result<Reading, Diagnostic> {
        let listed = self.source.keyword(self.value("EDGE_WEIGHT_FORMAT")?, &LAYOUTS)?;
        let Part { line, words } = self.part(WEIGHTS)?;
        let cells = (0..cities)
            .flat_map(|row| listed.columns(row, cities).map(move |column| (row, column)));
        self.source.check_count(line, cells.clone().count(), words.len(), "distances")?;
        let mut distances = vec![vec![0.0; cities]; cities];
        for ((row, column), word) in cells.zip(words) {
            distances[row][column] = self.source.number(word)?;
            if listed != Listed::All {
                distances[column][row] = distances[row][column];
            }
        }
        tour::reading(distances, self.places(DISPLAY, cities).unwrap_or_default())
    }
}
