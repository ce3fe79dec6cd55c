//! The settings that themes read: the keys of `extra` that they declare, and their strings.

use serde_json::Value;

use super::survey::Survey;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::data::describe;
use crate::source::{ThemeSetting, ValueType, theme};

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let (config, themes) = (survey.state.config(), &survey.state.inputs.support.themes);
    let (declared, mut checker) = (theme::declared_settings(themes), Checker { config, found: Vec::new() });
    // A template that is not the declaring theme's may give a key a meaning of its own.
    let is_redefined = |key: &str| {
        let declares = |name: &str| {
            let is_its = |theme: &&theme::Theme| name.starts_with(&format!("themes/{}/", theme.name));
            themes
                .iter()
                .find(is_its)
                .is_some_and(|theme| theme.manifest.extra.keys().any(|known| known == key))
        };
        let mut others = survey.own().filter(|template| !declares(&template.facts.source.name));
        others.any(|template| template.facts.reads.iter().any(|read| read.path == ["site", "extra", key]))
    };
    for (key, value) in config.settings.extra.iter().filter(|(key, _)| !is_redefined(key)) {
        match declared.get(key) {
            Some(setting) => checker.value(&format!("extra.{key}"), value, setting),
            None if survey.is_mentioned(key) => {}
            None => checker.unknown(
                &format!("extra.{key}"),
                suggest::slip(key, declared.keys().map(|name| name.as_str())),
            ),
        }
    }
    for (key, setting) in &declared {
        if setting.required && !config.settings.extra.contains_key(*key) {
            checker.missing("extra", key);
        }
    }
    let strings =
        || themes.iter().flat_map(|theme| theme.manifest.strings.values()).flat_map(|strings| strings.keys());
    for (language, own) in &config.settings.strings {
        for key in own.keys().filter(|key| strings().all(|known| known != *key) && !survey.is_mentioned(key))
        {
            checker.unknown(
                &format!("strings.{language}.{key}"),
                suggest::slip(key, strings().map(String::as_str)),
            );
        }
    }
    checker.found
}

struct Checker<'a> {
    config: &'a Config,
    found: Vec<Diagnostic>,
}

impl Checker<'_> {
    fn unknown(&mut self, path: &str, meant: Option<&str>) {
        if meant.is_some() {
            let warning = Diagnostic::warning(Code::Settings, format!("the theme does not read `{path}`"));
            self.found.push(warning.at(self.config.place_of_key(path)).suggesting(meant, ""));
        }
    }

    fn missing(&mut self, path: &str, key: &str) {
        self.wrong(path, format!("the theme needs `{key}` here"), format!("add `{key}: ...`"));
    }

    fn wrong(&mut self, path: &str, reason: String, hint: String) {
        let warning = Diagnostic::warning(Code::Settings, format!("`{path}`: {reason}"));
        self.found.push(warning.at(self.config.place(path)).with_hint(hint));
    }

    fn value(&mut self, path: &str, value: &Value, setting: &ThemeSetting) {
        match value {
            Value::Object(languages) if setting.by_language && setting.kind != ValueType::Map => {
                languages
                    .iter()
                    .for_each(|(tag, value)| self.single(&format!("{path}.{tag}"), value, setting));
            }
            _ => self.single(path, value, setting),
        }
    }

    fn single(&mut self, path: &str, value: &Value, setting: &ThemeSetting) {
        let (wanted, fits) = match setting.kind {
            // Either of these turns a setting off.
            _ if matches!(value, Value::Null | Value::Bool(false)) => return,
            ValueType::String | ValueType::Markdown => ("text", value.is_string() || value.is_number()),
            ValueType::Url => ("a path or an address", value.is_string()),
            ValueType::Number => ("a number", value.is_number()),
            ValueType::Boolean => ("`true` or `false`", value.is_boolean()),
            ValueType::List => ("a list", value.is_array()),
            ValueType::Map => ("a map", value.is_object()),
            ValueType::Any => ("", true),
        };
        if !fits {
            let keys = (!setting.keys.is_empty())
                .then(|| format!("its keys are {}", suggest::list(setting.keys.keys())));
            let hint = keys.or(setting.description.clone()).unwrap_or_else(|| format!("write {wanted}"));
            return self.wrong(path, format!("the theme takes {wanted}, not {}", describe(value)), hint);
        }
        if !setting.values.is_empty() && !setting.values.contains(value) {
            let shown = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let allowed: Vec<String> = setting.values.iter().map(shown).collect();
            let nearest = suggest::nearest(&shown(value), allowed.iter().map(String::as_str));
            let hint = nearest
                .map_or_else(|| "choose one of these".into(), |name| format!("did you mean `{name}`?"));
            self.wrong(path, format!("the theme takes one of {}", suggest::list(&allowed)), hint);
        }
        if let (Some(items), Some(item)) = (value.as_array(), &setting.items) {
            items
                .iter()
                .enumerate()
                .for_each(|(index, value)| self.value(&format!("{path}.{index}"), value, item));
        }
        if let Some(map) = value.as_object() {
            self.keys(path, map, setting);
        }
    }

    fn keys(&mut self, path: &str, map: &serde_json::Map<String, Value>, setting: &ThemeSetting) {
        let mut absent: Vec<&str> =
            setting.keys.keys().map(String::as_str).filter(|key| !map.contains_key(*key)).collect();
        for (key, value) in map {
            if let Some(inner) = setting.keys.get(key) {
                self.value(&format!("{path}.{key}"), value, inner);
                continue;
            }
            let meant = suggest::nearest(key, absent.iter().copied());
            absent.retain(|name| Some(*name) != meant);
            self.unknown(&format!("{path}.{key}"), meant);
        }
        for key in absent.into_iter().filter(|key| setting.keys[*key].required) {
            self.missing(path, key);
        }
    }
}
