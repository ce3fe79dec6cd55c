//! Tells the dates that are surely past, so that only the others need a setting. The build decides on those.

use crate::clock;

/// As `starts`, it publishes a page whatever its date.
pub(super) const LONG_AGO: &str = "1970-01-01";

/// Whether a date may lie ahead in some time zone. One that does not start with its year may.
pub(super) fn may_be_ahead(date: &str) -> bool {
    let day = |text: &str| -> Option<Vec<u32>> {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).take(3).map(|number| number.parse().ok());
        numbers.collect::<Option<Vec<_>>>().filter(|day| day.len() == 3 && day[0] > 31)
    };
    let today = clock::today();
    let yesterday = today.checked_sub(jiff::SignedDuration::from_hours(24)).unwrap_or(today);
    day(date).is_none_or(|date| Some(date) >= day(&yesterday.to_string()))
}

/// The last date that a path spells, as in `2025-03-04-name.md` or `2025/03/04/name`.
pub(super) fn date_in(path: &str) -> Option<String> {
    let starts = path.rmatch_indices('/').map(|(slash, _)| slash + 1).chain([0]);
    starts.into_iter().find_map(|start| {
        let mut numbers =
            path[start..].split(['-', '/', '_', ' ', '.']).map(|number| number.parse::<u16>().ok());
        let (year, month, day) = (numbers.next()??, numbers.next()??, numbers.next()??);
        (year > 999 && month <= 12 && day <= 31).then(|| format!("{year}-{month:02}-{day:02}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_date_of_the_past_is_not_ahead() {
        assert!(!may_be_ahead("1999-3-4T10:00:00Z"));
        assert!(may_be_ahead("9000-01-01") && may_be_ahead("4 March 1999"));
    }

    #[test]
    fn a_path_has_a_date_in_a_name_or_in_folders() {
        assert_eq!(date_in("blog/2025-3-4-tea.md").unwrap(), "2025-03-04");
        assert_eq!(date_in("/2025/03/04/tea").unwrap(), "2025-03-04");
        assert_eq!(date_in("1-2-3.md"), None);
    }
}
