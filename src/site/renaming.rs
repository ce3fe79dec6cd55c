//! The setting `front_matter`, which says what a site's own keys mean.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::source::publication::{HOLDING_KEYS, switch};

/// Front matter in our words.
pub(super) struct Renamed<'a> {
    pub values: Cow<'a, Map<String, Value>>,
    /// For each key that has been added, the dotted path that it was typed at.
    pub typed_as: BTreeMap<String, String>,
}

fn key_in<'a>(map: &'a Map<String, Value>, wanted: &str) -> Option<(&'a String, &'a Value)> {
    map.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted))
}

fn at<'a>(map: &'a Map<String, Value>, dotted: &str) -> Option<&'a Value> {
    match (key_in(map, dotted), dotted.split_once('.')) {
        (Some((_, value)), _) => Some(value),
        (None, Some((first, rest))) => at(key_in(map, first)?.1.as_object()?, rest),
        (None, None) => None,
    }
}

fn holding_value(key: &str) -> Option<bool> {
    HOLDING_KEYS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|(_, holding)| holding)
}

/// A key that `is_known` loses its own meaning when it is given another.
pub(super) fn apply<'a>(
    typed: &'a Map<String, Value>,
    meanings: &BTreeMap<String, Option<String>>,
    is_known: impl Fn(&str) -> bool,
) -> Renamed<'a> {
    let mut renamed = Renamed { values: Cow::Borrowed(typed), typed_as: BTreeMap::new() };
    let mut added = Vec::new();
    for (other, name) in meanings {
        let Some(value) = at(typed, other) else { continue };
        // `published` may be a date to this site, but a page that says no is held back all the same.
        if holding_value(other).is_some() && switch(value).is_some() {
            continue;
        }
        if is_known(&other.to_lowercase()) {
            renamed.values.to_mut().retain(|key, _| !key.eq_ignore_ascii_case(other));
        }
        added.extend(name.as_ref().map(|name| (name, other, value)));
    }
    for (name, other, value) in added {
        let mut value = value.clone();
        let mut wins = other.to_lowercase().starts_with(&format!("{name}."));
        if let Some(holding) = holding_value(name) {
            // Only what plainly says to publish does.
            let says = switch(&value)
                .or((["always", "published", "publish", "public"].iter().any(|word| value == *word)
                    || value.is_null())
                .then_some(!holding))
                .unwrap_or(holding);
            (value, wins) = (says.into(), says == holding);
        }
        if wins || key_in(&renamed.values, name).is_none() {
            renamed.values.to_mut().retain(|key, _| !key.eq_ignore_ascii_case(name));
            renamed.values.to_mut().insert(name.clone(), value);
            renamed.typed_as.insert(name.clone(), other.clone());
        }
    }
    renamed
}
