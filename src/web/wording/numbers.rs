//! Numbers for people to read.

use std::ops::Range;

/// Numbers of other sizes are written with an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e18;
/// A fraction is written to this many digits, but with no fewer decimals than money has.
const SIGNIFICANT_DIGITS: i32 = 6;
const FEWEST_DECIMALS: i32 = 2;
const DIGITS_PER_GROUP: usize = 3;

/// A number such as `13,359`, `0.333333` or `2.5e-7`. A whole number keeps every digit.
pub(crate) fn number_text(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !PLAIN_SIZES.contains(&value.abs()) {
        let decimals = SIGNIFICANT_DIGITS as usize - 1;
        let shortened: f64 = format!("{value:.decimals$e}").parse().unwrap_or(value);
        return format!("{shortened:e}");
    }
    let whole_digits = value.abs().log10().floor() as i32 + 1;
    let decimals = (SIGNIFICANT_DIGITS - whole_digits).max(FEWEST_DECIMALS) as usize;
    let written = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = written.split_once('.').unwrap_or((&written, ""));
    let sign = if value < 0.0 { "-" } else { "" };
    match fraction.trim_end_matches('0') {
        "" => format!("{sign}{}", grouped(whole)),
        fraction => format!("{sign}{}.{fraction}", grouped(whole)),
    }
}

/// The same with a true minus sign, as the matrix and the formulas have it.
pub(crate) fn signed(value: f64) -> String {
    number_text(value).replace('-', "−")
}

/// A description such as "graph, 20000 vertices", with separators in each word that is a count.
pub(crate) fn with_separators(description: &str) -> String {
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let words = description.split(' ');
    let words = words.map(|word| if is_count(word) { grouped(word) } else { word.to_owned() });
    words.collect::<Vec<_>>().join(" ")
}

fn grouped(digits: &str) -> String {
    let mut text = String::new();
    for (position, digit) in digits.char_indices() {
        if position > 0 && (digits.len() - position).is_multiple_of(DIGITS_PER_GROUP) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_separators_and_six_digits() {
        for (value, text) in [
            (-0.0, "0"),
            (999.0, "999"),
            (-13359.0, "-13,359"),
            (9_007_199_254_740_991.0, "9,007,199,254,740,991"),
            (0.1 + 0.2, "0.3"),
            (1.0 / 3.0, "0.333333"),
            (0.000_123_456_78, "0.000123457"),
            (1_234_567.891, "1,234,567.89"),
            (999.999_99, "1,000"),
            (2.5e-7, "2.5e-7"),
            (-1.234_567_8e30, "-1.23457e30"),
            (f64::INFINITY, "inf"),
        ] {
            assert_eq!(number_text(value), text);
        }
    }

    #[test]
    fn only_whole_words_of_digits_get_separators() {
        assert_eq!(with_separators("20000 bits, x1234, 0.12345"), "20,000 bits, x1234, 0.12345");
    }
}
