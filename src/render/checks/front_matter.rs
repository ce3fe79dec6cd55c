//! Misspelt keys of front matter.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::survey::Survey;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::site::KNOWN_KEYS;
use crate::source::front_matter;
use crate::source::publication::{HOLDING_KEYS, misspelt_holding_key, switch};

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let slips = slips(survey);
    let (config, mut found) = (survey.state.config(), Vec::new());
    let known = || KNOWN_KEYS.into_iter().chain(["url"]).chain(config.settings.taxonomy_names());
    let meanings =
        config.settings.front_matter.iter().filter_map(|(other, name)| Some((other, name.as_ref()?)));
    for (other, name) in meanings.filter(|(_, name)| !known().any(|key| key == *name)) {
        if let Some(meant) = suggest::slip(name, known())
            && !survey.is_mentioned(name)
        {
            let warning = Diagnostic::warning(Code::UnknownName, format!("nothing reads the key `{name}`"));
            found
                .push(warning.at(config.place(&format!("front_matter.{other}"))).suggesting(Some(meant), ""));
        }
    }
    if slips.is_empty() {
        return found;
    }
    for (id, page) in survey.state.site().pages.iter().enumerate() {
        let (Some(source), Some(text)) = (&page.source, survey.state.text(id)) else { continue };
        let meta = &source.head.meta;
        let cascade = meta.get("cascade").and_then(Value::as_object).map(|cascade| ("cascade.", cascade));
        for (prefix, map) in [("", meta)].into_iter().chain(cascade) {
            for (key, value) in map {
                let Some(meant) = slips.get(key.as_str()).filter(|meant| fits(meant, value, map)) else {
                    continue;
                };
                let place = front_matter::read(&text.source, Code::FrontMatter)
                    .document
                    .key_at(&format!("{prefix}{key}"));
                let warning =
                    Diagnostic::warning(Code::UnknownName, format!("nothing reads the key `{key}`"));
                found.push(warning.at(place).suggesting(Some(meant), ""));
            }
        }
    }
    found
}

fn is_holding(key: &str) -> bool {
    HOLDING_KEYS.iter().any(|(known, _)| *known == key)
}

/// Whether a value could have been meant for this key. A `publisher` is no slip for `published`.
fn fits(meant: &str, value: &Value, map: &Map<String, Value>) -> bool {
    !map.contains_key(meant) && (!is_holding(meant) || switch(value).is_some())
}

/// The keys in use that look like known ones, each with that one.
fn slips<'a>(survey: &Survey<'a>) -> BTreeMap<&'a str, &'a str> {
    let taxonomies = survey.state.config().settings.taxonomy_names();
    let known: Vec<&str> = KNOWN_KEYS.into_iter().chain(taxonomies).collect();
    let mut slips = BTreeMap::new();
    for &key in survey.page_keys() {
        let lower = key.trim().to_lowercase();
        let meant = misspelt_holding_key(key).map(|(holding, _)| holding);
        if let Some(meant) = meant.or_else(|| suggest::slip(&lower, known.iter().copied()))
            && !known.iter().any(|known| known.eq_ignore_ascii_case(&lower))
            && !survey
                .state
                .config()
                .settings
                .front_matter
                .keys()
                .any(|other| other.eq_ignore_ascii_case(key))
            && !survey.is_mentioned(key)
        {
            slips.insert(key, meant);
        }
    }
    slips
}
