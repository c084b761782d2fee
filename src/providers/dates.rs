//! The protocols' two ways to write a date, to and from seconds since 1970.

use std::time::{Duration, UNIX_EPOCH};

use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

/// The end of the year 9999, after which neither format has a date.
const LAST_SECOND: f64 = 253_402_300_799.0;

/// Reads a date such as `2026-01-31T12:00:00Z`.
pub(super) fn parse_rfc3339(text: &str) -> Option<f64> {
    let date = OffsetDateTime::parse(text, &Rfc3339).ok()?;
    Some(date.unix_timestamp() as f64)
}

/// Reads a date such as `Sat, 31 Jan 2026 12:00:00 GMT`.
pub(super) fn parse_http(text: &str) -> Option<f64> {
    let date = httpdate::parse_http_date(text).ok()?;
    Some(date.duration_since(UNIX_EPOCH).ok()?.as_secs_f64())
}

pub(super) fn format_rfc3339(seconds: f64) -> String {
    let date = OffsetDateTime::UNIX_EPOCH + whole_seconds(seconds);
    date.format(&Rfc3339).expect("the year has four digits")
}

pub(super) fn format_http(seconds: f64) -> String {
    httpdate::fmt_http_date(UNIX_EPOCH + whole_seconds(seconds))
}

fn whole_seconds(seconds: f64) -> Duration {
    Duration::from_secs(seconds.min(LAST_SECOND) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEAP_DAY: f64 = 1_709_210_096.0;

    #[test]
    fn dates_are_written_in_whole_seconds() {
        assert_eq!(format_rfc3339(LEAP_DAY + 0.7), "2024-02-29T12:34:56Z");
        assert_eq!(format_http(LEAP_DAY + 0.7), "Thu, 29 Feb 2024 12:34:56 GMT");
        assert_eq!(format_rfc3339(f64::INFINITY), "9999-12-31T23:59:59Z");
    }

    #[test]
    fn dates_are_read_with_their_offset() {
        assert_eq!(parse_http("Thu, 29 Feb 2024 12:34:56 GMT"), Some(LEAP_DAY));
        assert_eq!(parse_rfc3339("2024-02-29T12:34:56.123456789Z"), Some(LEAP_DAY));
        assert_eq!(parse_rfc3339("2024-02-29T14:34:56+02:00"), Some(LEAP_DAY));
        assert_eq!(parse_rfc3339("2023-02-29T12:34:56Z"), None);
    }
}
