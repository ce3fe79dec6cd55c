//! Names the key that a misspelt setting probably meant.

use serde_json::{Value, json};

use super::Settings;
use super::settings::Language;
use crate::diagnostic::{Code, Diagnostic, suggest};

/// Every key, with one sample entry under `*` in each list or map of entries.
pub(super) fn all_keys() -> Value {
    let mut keys = json!(Settings::default());
    keys["languages"] = json!({"*": Language::default()});
    keys["overrides"] = json!({"*": {"path": "", "markdown": keys["markdown"]}});
    keys["plugins"] = json!({"*": {"command": [], "timeout": 0}});
    keys["links"]["rewrite"] = json!({"*": {"from": "", "to": ""}});
    keys
}

pub(super) fn warning(path: &str) -> Diagnostic {
    let keys = all_keys();
    let (parent, key) = path.rsplit_once('.').unwrap_or(("", path));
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
    Diagnostic::warning(Code::Settings, format!("`{path}` is not a setting"))
        .suggesting(nearest, "values of your own go under `extra`")
}

#[cfg(test)]
mod tests {
    #[test]
    fn slips_and_misplaced_keys_get_a_hint() {
        let hint = |path| super::warning(path).hint().unwrap().to_owned();
        assert_eq!(hint("baseURL"), "did you mean `base_url`?");
        assert_eq!(hint("overrides.0.markdown.htlm"), "did you mean `html`?");
        assert_eq!(hint("dialect"), "did you mean `markdown.dialect`?");
    }
}
