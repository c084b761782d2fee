//! Numbers as an explanation writes them.

/// From this size on, a number does not fit into a cell of the matrix as it is.
const LEAST_SHORTENED: f64 = 10_000.0;
/// Nor does one below this size.
const LEAST_PLAIN: f64 = 0.01;
const PREFIXES: [(f64, &str); 4] = [(1e3, "k"), (1e6, "M"), (1e9, "G"), (1e12, "T")];

/// A whole number stays as it is.
pub(super) fn to_digits(value: f64, digits: usize) -> f64 {
    if value.fract() == 0.0 {
        // Adding zero turns −0 into 0.
        return value + 0.0;
    }
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// About four characters, and a sign.
pub(super) fn in_cell(value: f64) -> String {
    let size = value.abs();
    let prefix = PREFIXES.iter().find(|(unit, _)| size < 1000.0 * unit);
    let text = match prefix {
        _ if size == 0.0 => "0".to_owned(),
        _ if (LEAST_PLAIN..1.0).contains(&size) => to_digits(value, 2).to_string(),
        _ if (1.0..LEAST_SHORTENED).contains(&size) => to_digits(value, 3).to_string(),
        Some((unit, prefix)) if size >= 1.0 => format!("{}{prefix}", to_digits(value / unit, 2)),
        _ => format!("{value:.0e}"),
    };
    text.replace('-', "−")
}

/// The largest power of ten that is no greater than a positive value.
pub(super) fn power_of_ten_below(value: f64) -> f64 {
    format!("1e{}", value.log10().floor()).parse().unwrap_or(1.0)
}
