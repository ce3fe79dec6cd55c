//! Names the key that a misspelt setting probably meant.

use serde_json::{Value, json};

use super::settings::LanguageSettings;
use super::{NavFields, Settings};
use crate::diagnostic::{Code, Diagnostic, suggest};

/// Every key, with one sample entry under `*` in each list or map of entries.
pub(super) fn all_keys() -> Value {
    let mut keys = json!(Settings::default());
    keys["languages"] = json!({"*": LanguageSettings::default()});
    keys["mounts"] = json!({"*": {"path": "", "url": "", "version": ""}});
    keys["defaults"] = json!({"*": {"path": "", "values": {}}});
    keys["taxonomies"] = json!({"*": {"name": "", "url": "", "separator": "", "keys": []}});
    keys["versions"] = json!({"*": {"name": "", "label": "", "content": "", "url": "", "nav": []}});
    keys["generate"] = json!({"*": {"data": "", "page": "", "where": ""}});
    keys["feeds"] = json!({"*": {"type": "", "path": ""}});
    keys["overrides"] = json!({"*": {"path": "", "markdown": keys["markdown"]}});
    keys["plugins"] = json!({"*": {"command": [], "timeout": 0}});
    keys["links"]["rewrite"] = json!({"*": {"from": "", "to": ""}});
    keys
}

/// Shows how the setting at a dotted path is written.
pub(super) fn example(path: &str) -> String {
    let key = path.split('.').next().unwrap_or_default();
    let sample = match (key, all_keys().pointer(&format!("/{}", path.replace('.', "/")))) {
        ("languages", _) => "languages: {en: {}, de: {title: Titel}}".into(),
        ("nav", _) => "nav: [index.md, {title: Home, page: index.md}, {title: Guide, pages: [a.md]}]".into(),
        ("mounts", _) => "mounts: [{path: ../docs, url: /docs/}]".into(),
        ("versions", _) => "versions: [{name: \"2.0\"}, {name: \"1.0\", content: versions/1.0}]".into(),
        ("generate", _) => "generate: [{data: api, page: api/_entry.md}]".into(),
        ("feeds", _) => "feeds: [atom, {type: rss, path: index.xml}]".into(),
        ("redirects", _) => "redirects: {/old.html: guide/new.md}".into(),
        ("front_matter", _) => "front_matter: {pubDate: date}".into(),
        ("defaults", _) => "defaults: [{path: posts, values: {layout: post}}]".into(),
        ("overrides", _) => "overrides: [{path: \"guests/**\", markdown: {html: escape}}]".into(),
        ("plugins", _) => "plugins: [{command: [node, plugin.js]}]".into(),
        (_, Some(Value::Array(items))) if items.is_empty() => format!("{path}: [a, b]"),
        (_, Some(Value::Object(_))) => format!("{path}: {{key: value}}"),
        (_, Some(default)) if !default.is_null() => format!("{path}: {default}"),
        _ => return "a list is written `[a, b]`, and a map `{key: value}`".into(),
    };
    format!("write it like `{sample}`")
}

pub(super) fn fault(path: &str) -> Diagnostic {
    let keys = all_keys();
    let (parent, key) = path.rsplit_once('.').unwrap_or(("", path));
    if parent.split('.').any(|part| part == "nav") {
        let fields = if parent.ends_with(".badge") {
            json!({"text": "", "variant": ""})
        } else {
            json!(NavFields::default())
        };
        let names = || fields.as_object().into_iter().flat_map(|map| map.keys().map(String::as_str));
        return Diagnostic::warning(Code::Settings, format!("an entry of `nav` has no key `{key}`"))
            .suggesting(suggest::nearest(key, names()), format!("its keys are {}", suggest::list(names())));
    }
    let step =
        |keys: &'_ Value, part: &str| keys.get(part).or_else(|| keys.get("*")).cloned().unwrap_or_default();
    let siblings =
        parent.split('.').filter(|part| !part.is_empty()).fold(keys.clone(), |keys, part| step(&keys, part));
    let names = siblings.as_object().into_iter().flat_map(|map| map.keys().map(String::as_str));
    let nearest = suggest::nearest(key, names).map(str::to_owned).or_else(|| {
        // The key may be right, and only stand at the wrong depth.
        let (group, _) = keys.as_object()?.iter().find(|(_, group)| group.get(key).is_some())?;
        Some(format!("{group}.{key}"))
    });
    let message = format!("`{path}` is not a setting");
    match holding_setting(key, nearest.as_deref()) {
        Some(meant) => Diagnostic::error(Code::Settings, format!("{message}, so it would hold nothing back"))
            .suggesting(Some(meant), ""),
        None => Diagnostic::warning(Code::Settings, message)
            .suggesting(nearest, "values of your own go under `extra`"),
    }
}

/// The setting for holding files back that an unknown key probably stands for. To go on would publish them.
fn holding_setting(key: &str, nearest: Option<&str>) -> Option<&'static str> {
    // `exclude` is as near to `include` as a slip, and means the opposite.
    if key.starts_with("exclude") || key.starts_with("ignore") {
        return Some("ignore");
    }
    let holding = ["hold_back", "hold_future", "ignore"];
    holding.into_iter().find(|known| *known == key || Some(*known) == nearest)
}

#[cfg(test)]
mod tests {
    #[test]
    fn slips_and_misplaced_keys_get_a_hint() {
        let hint = |path| super::fault(path).hint().unwrap().to_owned();
        assert_eq!(hint("baseURL"), "did you mean `base_url`?");
        assert_eq!(hint("overrides.0.markdown.htlm"), "did you mean `html`?");
        assert_eq!(hint("dialect"), "did you mean `markdown.dialect`?");
    }
}
