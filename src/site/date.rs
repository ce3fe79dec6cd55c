//! Dates in the spellings that people use.

use std::fmt;

use jiff::civil::{Date as Day, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

use crate::diagnostic::{Code, Diagnostic};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A moment in the offset that its author wrote, so that it keeps its day.
#[derive(Clone, Debug)]
pub(crate) struct Date {
    pub zoned: ZonedDateTime,
    has_time: bool,
}

impl Date {
    /// The error has no place yet.
    pub fn parse(text: &str, zone: &TimeZone) -> Result<Self, Diagnostic> {
        let fault = |reason: &str| {
            Diagnostic::error(Code::Date, format!("`{text}` {reason}"))
                .with_hint("write it like `2025-03-04` or `2025-03-04 09:15`")
        };
        let mut reader = Reader(text.trim());
        let (year, month, day) = match reader.day() {
            Some(Reading::One(year, month, day)) => (year, month, day),
            Some(Reading::Two(year, first, second)) => {
                let name = |month: i16| MONTHS[month as usize - 1];
                return Err(fault(&format!("could be {} {second} or {first} {}", name(first), name(second)))
                    .with_hint(format!(
                        "write `{year}-{first:02}-{second:02}` or `{year}-{second:02}-{first:02}`"
                    )));
            }
            None => return Err(fault("is not a date")),
        };
        let day =
            Day::new(year, small(month), small(day)).map_err(|_| fault("is not a day of the calendar"))?;
        reader.skip(|c| " ,Tt".contains(c));
        let has_time = !reader.0.is_empty();
        let (time, offset) = if has_time {
            reader.time().ok_or_else(|| fault("has a time that cannot be read"))?
        } else {
            (Time::midnight(), None)
        };
        let zoned =
            day.to_datetime(time).to_zoned_datetime(offset.map_or_else(|| zone.clone(), TimeZone::fixed));
        Ok(Self {
            zoned: zoned.ok().and_then(in_whole_minutes).ok_or_else(|| fault("is out of range"))?,
            has_time,
        })
    }

    /// Splits `2024-05-01-name`, or with `separator` `/` the start of a URL, into the date and the rest.
    pub fn from_prefix<'a>(text: &'a str, separator: char, zone: &TimeZone) -> Option<(Self, &'a str)> {
        let (prefix, rest) = text.split_at_checked(10)?;
        let fits = |(index, c): (usize, char)| {
            if index == 4 || index == 7 { c == separator } else { c.is_ascii_digit() }
        };
        if !prefix.char_indices().all(fits) || !(rest.is_empty() || rest.starts_with([separator, '_', ' '])) {
            return None;
        }
        Some((Self::parse(prefix, zone).ok()?, rest.get(1..).unwrap_or_default()))
    }

    pub fn timestamp(&self) -> Timestamp {
        self.zoned.timestamp()
    }

    pub fn rfc3339(&self) -> String {
        self.zoned.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
    }
}

/// ISO 8601, with a time only if one was given.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_time { f.write_str(&self.rfc3339()) } else { self.zoned.date().fmt(f) }
    }
}

/// Some zones once had an offset with seconds, which no format of a feed can hold.
fn in_whole_minutes(zoned: ZonedDateTime) -> Option<ZonedDateTime> {
    let seconds = zoned.offset().seconds();
    if seconds % 60 == 0 {
        return Some(zoned);
    }
    let offset = Offset::from_seconds(seconds - seconds % 60).ok()?;
    zoned.datetime().to_zoned_datetime(TimeZone::fixed(offset)).ok()
}

/// A number that is too large stays invalid.
fn small(number: i16) -> i8 {
    number.try_into().unwrap_or(-1)
}

enum Reading {
    /// Year, month and day.
    One(i16, i16, i16),
    /// A year, and two numbers that could each be the month.
    Two(i16, i16, i16),
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn skip(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        taken
    }

    fn digits(&mut self) -> &'a str {
        self.skip(|c| c.is_ascii_digit())
    }

    /// A number or a month's name, and the sign after it.
    fn part(&mut self, is_last: bool) -> (&'a str, &'a str) {
        let part = match self.digits() {
            "" => self.skip(char::is_alphabetic),
            digits => {
                self.0 = ["st", "nd", "rd", "th"]
                    .iter()
                    .find_map(|suffix| self.0.strip_prefix(suffix))
                    .unwrap_or(self.0);
                digits
            }
        };
        (part, if is_last { "" } else { self.skip(|c| " ,./-".contains(c)) })
    }

    fn day(&mut self) -> Option<Reading> {
        let month = |name: &str| {
            let starts = |month: &&str| {
                name.len() >= 3
                    && month.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
            };
            MONTHS.iter().position(starts).map(|index| index as i16 + 1)
        };
        let number = |digits: &str| digits.parse::<i16>().ok();
        let (mut first, mut sign) = self.part(false);
        if first.len() == 8
            && let Some(year) = first.get(..4).and_then(number)
        {
            return Some(Reading::One(year, number(&first[4..6])?, number(&first[6..])?));
        }
        let is_weekday = |name: &str| {
            ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
                .iter()
                .any(|day| name.to_lowercase().starts_with(day))
        };
        if is_weekday(first) {
            (first, sign) = self.part(false);
        }
        let ((second, _), (third, _)) = (self.part(false), self.part(true));
        if first.len() == 4
            && let Some(year) = number(first)
        {
            return Some(Reading::One(year, number(second).or_else(|| month(second))?, number(third)?));
        }
        if third.len() != 4 {
            return None;
        }
        let year = number(third)?;
        Some(match (number(first), number(second)) {
            (None, day) => Reading::One(year, month(first)?, day?),
            (Some(day), None) => Reading::One(year, month(second)?, day),
            (Some(day), Some(month)) if sign.starts_with('.') || day > 12 || day == month => {
                Reading::One(year, month, day)
            }
            (Some(first @ 1..), Some(second @ 1..=12)) => Reading::Two(year, first, second),
            (Some(month), Some(day)) => Reading::One(year, month, day),
        })
    }

    /// Hours and minutes, with or without a colon between them.
    fn clock(&mut self) -> Option<(i8, i8)> {
        let digits = self.digits();
        if digits.len() == 4 {
            return Some((digits[..2].parse().ok()?, digits[2..].parse().ok()?));
        }
        let minutes = if self.skip(|c| c == ':').is_empty() { "0" } else { self.digits() };
        Some((digits.parse().ok()?, minutes.parse().ok()?))
    }

    fn time(&mut self) -> Option<(Time, Option<Offset>)> {
        let (mut hour, minute) = self.clock()?;
        let second = if self.skip(|c| c == ':').is_empty() { 0 } else { self.digits().parse().ok()? };
        if !self.skip(|c| c == '.' || c == ',').is_empty() {
            self.digits();
        }
        self.skip(char::is_whitespace);
        let mut offset = None;
        match self.skip(char::is_alphabetic).to_lowercase().as_str() {
            half @ ("am" | "pm") if hour <= 12 => hour = hour % 12 + if half == "pm" { 12 } else { 0 },
            "z" | "utc" | "gmt" => offset = Some(Offset::UTC),
            "" => {}
            _ => return None,
        }
        self.skip(char::is_whitespace);
        if let sign @ ("+" | "-") = self.skip(|c| c == '+' || c == '-') {
            let (hours, minutes) = self.clock()?;
            let seconds = i32::from(hours) * 3600 + i32::from(minutes) * 60;
            offset = Some(Offset::from_seconds(if sign == "-" { -seconds } else { seconds }).ok()?);
        }
        self.0.is_empty().then_some((Time::new(hour, minute, second, 0).ok()?, offset))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, String> {
        let berlin = TimeZone::get("Europe/Berlin").unwrap();
        Date::parse(text, &berlin).map(|date| date.to_string()).map_err(|error| error.message().to_owned())
    }

    #[test]
    fn every_spelling_of_a_day_is_read() {
        for text in [
            "2025-03-04",
            "2025/3/4",
            "20250304",
            "March 4, 2025",
            "4 Mar 2025",
            "04.03.2025",
            "Tuesday, 4th March 2025",
            "4-Mar-2025",
        ] {
            assert_eq!(read(text).as_deref(), Ok("2025-03-04"), "{text}");
        }
        assert_eq!(read("25/03/2025"), read("03/25/2025"));
    }

    #[test]
    fn a_time_keeps_its_offset_or_takes_the_sites() {
        assert_eq!(read("2025-01-01T23:30:00.5-08:00").unwrap(), "2025-01-01T23:30:00-08:00");
        assert_eq!(read("2025-03-04 09:15 +0530").unwrap(), "2025-03-04T09:15:00+05:30");
        assert_eq!(read("July 4, 2025 9:15 PM").unwrap(), "2025-07-04T21:15:00+02:00");
        assert_eq!(read("Tue, 04 Mar 2025 09:15:00 GMT").unwrap(), "2025-03-04T09:15:00+00:00");
    }

    #[test]
    fn doubt_is_an_error() {
        assert_eq!(read("03/04/2025").unwrap_err(), "`03/04/2025` could be March 4 or 3 April");
        for text in ["2025-02-30", "3/4/25", "soon", "2025-03-04 25:00", "00/00/2025", ""] {
            assert!(read(text).is_err(), "{text}");
        }
    }
}
