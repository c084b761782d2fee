//! The dates of the protocols, in UTC, as seconds since 1970.

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The days from 1970 to the first of a month, where January is 1.
fn days(year: i64, month: i64) -> i64 {
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - 719_468
}

/// Reads `2026-01-31T12:00:00Z`, with anything after the seconds, or HTTP's `Sat, 31 Jan 2026 12:00:00 GMT`.
pub(super) fn parse(text: &str) -> Option<f64> {
    let numbers = text
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse::<u32>().ok())
        .map(i64::from);
    let [year, month, day, hour, minute, second] = match (
        MONTHS.iter().position(|month| text.contains(month)),
        &numbers.collect::<Vec<_>>()[..],
    ) {
        (Some(month), &[day, year, hour, minute, second]) => {
            [year, month as i64 + 1, day, hour, minute, second]
        }
        (None, numbers) => *numbers.first_chunk()?,
        _ => return None,
    };
    Some((((days(year, month) + day - 1) * 24 + hour) * 3600 + minute * 60 + second) as f64)
}

/// The year, the month, the day, and the time of day as text.
fn parts(seconds: f64) -> (i64, i64, i64, String) {
    let (day, second) = (seconds as i64 / 86_400, seconds as i64 % 86_400);
    let year = (1970 + day / 366..).find(|&year| days(year + 1, 1) > day).unwrap_or(1970);
    let month = (1..=12).rfind(|&month| days(year, month) <= day).unwrap_or(1);
    (
        year,
        month,
        day - days(year, month) + 1,
        format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60),
    )
}

pub(super) fn rfc3339(seconds: f64) -> String {
    let (year, month, day, time) = parts(seconds);
    format!("{year}-{month:02}-{day:02}T{time}Z")
}

pub(super) fn http(seconds: f64) -> String {
    let (year, month, day, time) = parts(seconds);
    let weekday = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"][seconds as usize / 86_400 % 7];
    format!("{weekday}, {day:02} {} {year} {time} GMT", MONTHS[month as usize - 1])
}

#[test]
fn dates_go_both_ways() {
    let leap_day = 1_709_210_096.0;
    assert_eq!(
        [rfc3339(leap_day), http(leap_day)],
        ["2024-02-29T12:34:56Z", "Thu, 29 Feb 2024 12:34:56 GMT"]
    );
    for seconds in (0..2000).map(|step| f64::from(step) * 1_234_567.0) {
        assert_eq!([parse(&rfc3339(seconds)), parse(&http(seconds))], [Some(seconds); 2]);
    }
}
