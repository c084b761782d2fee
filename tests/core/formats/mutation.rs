//! No number vanishes: with any one number of a sample changed, the model changes or a message
//! appears.

use std::ops::Range;

use annealab::formats::{ReadOptions, read};

use super::samples::FILES;
use super::support::{cases, inputs};

/// The text just before numbers that are no part of a problem: qbsolv's topology, a console's
/// counters, a sampler's settings, a file's version, an edge's id, and the exponent of a bit.
const HARMLESS_AFTER: [&str; 11] = [
    "p qubo ",
    "[,",
    "\n[",
    "Out[",
    "In [",
    "num_reads=",
    "num_reads = ",
    "Version ",
    "edge [ id ",
    "\"1.0.0\", \"id\": ",
    "x[0]**",
];

/// Text in the lines that hold only such numbers: headings, remarks, drawing hints, code that
/// handles results, and the upper bounds of variables that are binary anyway.
const HARMLESS_LINES: [&str; 14] = [
    "<?xml",
    "xmlns",
    "Geometry",
    "graphics [",
    "Column",
    "stored entries",
    "# GMT",
    "# Made on",
    "* Note",
    "ENCODING",
    "chain_strength",
    "energy * 2",
    " 0 <= x_",
    " 0 <= _bool",
];

/// How some samples start, and how many other numbers in them have no effect.
const HARMLESS_COUNTS: [(&str, usize); 10] = [
    // A city's distance to itself, and the longitude of the pole.
    ("TYPE: ATSP", 3),
    ("0 4 7\n", 1),
    ("place,lat,lon", 1),
    // Starting values, and a weight that stays above the top.
    ("t\nQBL", 3),
    ("p wcnf 1 2 9007199254740993", 1),
    // The numbers of a data frame's rows.
    ("   source  target", 4),
    (",from,to,km", 10),
    // Known optima.
    ("2 5\n0 1 0 0", 1),
    ("1\n3 2 0\n", 1),
    ("2 3\n5 4 3\n", 1),
];

/// Where the finite numbers of a text are. Digits in a name, as in `x0` or `float64`, are none.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let mut previous = ' ';
    let is_gap = |c: char| {
        let is_exponent_sign = matches!(previous, 'e' | 'E') && matches!(c, '+' | '-');
        previous = c;
        !is_exponent_sign && !c.is_alphanumeric() && !"._".contains(c)
    };
    let is_number = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit()) && word.parse().is_ok_and(f64::is_finite)
    };
    let place = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    text.split(is_gap).filter(is_number).map(place).collect()
}

/// The line of each number that can change with no trace, and is not known to be harmless.
fn unnoticed<'a>(text: &'a str, options: &ReadOptions) -> Vec<&'a str> {
    let Ok(original) = read(text.as_bytes(), options) else { return Vec::new() };
    // These samples have their message already.
    if original.warnings.iter().any(|warning| says_left_out(warning)) {
        return Vec::new();
    }
    let mut lines = Vec::new();
    for place in numbers(text) {
        let before = &text[..place.start];
        let value: f64 = text[place.clone()].parse().unwrap();
        let changed = format!("{before}{}{}", 2.0 * value + 7.0, &text[place.end..]);
        let is_the_same = read(changed.as_bytes(), options).is_ok_and(|reading| {
            reading.model == original.model && reading.warnings == original.warnings
        });
        let line = text.lines().nth(before.matches('\n').count()).unwrap();
        let is_harmless = HARMLESS_AFTER.iter().any(|start| before.ends_with(start))
            || HARMLESS_LINES.iter().any(|words| line.contains(words));
        if is_the_same && !is_harmless {
            lines.push(line);
        }
    }
    lines
}

fn says_left_out(warning: &str) -> bool {
    [
        "left out",
        "Left out",
        "not used",
        "read the first",
        "taken for a comment",
        "last value counts",
    ]
    .iter()
    .any(|words| warning.contains(words))
}

#[test]
fn changing_any_number_changes_the_model_or_gives_a_message() {
    let mut samples: Vec<(String, ReadOptions)> =
        FILES.iter().map(|(text, ..)| (text.to_string(), Default::default())).collect();
    samples.extend(cases().into_iter().map(|case| (case.text, case.options)));
    for input in inputs() {
        samples.extend(String::from_utf8(input.bytes).map(|text| (text, input.options)));
    }
    let number_count: usize = samples.iter().map(|(text, _)| numbers(text).len()).sum();
    assert!(number_count > 3000, "{number_count}");
    let mut faults = Vec::new();
    for (text, options) in &samples {
        let known = HARMLESS_COUNTS.iter().find(|(start, _)| text.starts_with(start));
        let lines = unnoticed(text, options);
        if lines.len() != known.map_or(0, |&(_, count)| count) {
            faults.push(format!("{lines:?} in {:?}", text.lines().next().unwrap()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
