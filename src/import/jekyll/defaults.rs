//! Jekyll's `defaults`: front matter by path and by type.

use globset::{GlobBuilder, GlobMatcher, escape};
use serde_json::{Map, Value, json};

use super::entries::Kind;
use crate::import::project::{Outcome, Project};
use crate::import::values::{is_off, is_on, items, text};
use crate::source::path;

/// Keys that mean the same here.
const PLAIN_KEYS: [&str; 7] = ["author", "categories", "category", "date", "description", "sitemap", "tags"];

struct Scope {
    /// The start of the paths that it is for, in which a star stands for part of a name.
    path: String,
    matcher: GlobMatcher,
    kind: Option<String>,
    values: Map<String, Value>,
}

/// Those that win come last.
pub(super) struct Defaults {
    scopes: Vec<Scope>,
    collections_dir: String,
}

impl Defaults {
    pub fn read(project: &Project, config: &Value) -> Outcome<Self> {
        let collections_dir = path::join("", &text(&config["collections_dir"]).unwrap_or_default());
        let mut all: Vec<&Value> = items(&config["defaults"]).iter().collect();
        all.sort_by_key(|entry| {
            let length = text(&entry["scope"]["path"]).map_or(0, |path| path.trim_start_matches('/').len());
            (length, !entry["scope"]["type"].is_null())
        });
        let mut scopes = Vec::new();
        for entry in all {
            let typed = text(&entry["scope"]["path"]).unwrap_or_default();
            let plain = path::join("", &typed);
            let below = path::below(&collections_dir, &plain).filter(|below| below.starts_with(['_', '*']));
            let below = below.unwrap_or(&plain);
            let start = if below.contains('*') { below.to_owned() } else { escape(below) };
            let path = match typed.chars().last() {
                _ if start.is_empty() => "**".into(),
                Some('/' | '*') => start,
                _ => start + "*",
            };
            let glob = GlobBuilder::new(&path).literal_separator(true).build();
            let matcher = glob.map_err(|_| project.not_understood(&typed))?.compile_matcher();
            let kind = text(&entry["scope"]["type"]).map(|kind| {
                if matches!(kind.as_str(), "page" | "post" | "draft") { kind + "s" } else { kind }
            });
            scopes.push(Scope { path, matcher, kind, values: in_our_words(&entry["values"]) });
        }
        Ok(Self { scopes, collections_dir })
    }

    /// Whether a file that does not say so itself is published.
    pub fn publish(&self, file: &str, kind: &str) -> bool {
        self.value("published", file, |scope| scope.kind.as_ref().is_none_or(|own| own == kind))
            != Some(&json!(false))
    }

    fn value(&self, key: &str, file: &str, is_for_its_kind: impl Fn(&Scope) -> bool) -> Option<&Value> {
        let own = path::below(&self.collections_dir, file).filter(|own| own.starts_with('_')).unwrap_or(file);
        let has = |scope: &&Scope| {
            let mut ends = own.match_indices('/').map(|(end, _)| end).chain([own.len()]);
            is_for_its_kind(scope) && ends.any(|end| scope.matcher.is_match(&own[..end]))
        };
        self.scopes.iter().rev().filter(has).find_map(|scope| scope.values.get(key))
    }

    /// Writes each scope as a glob. Those cannot tell every type, so a page that they get wrong has its own default.
    pub fn write(&self, project: &mut Project, source: &str, files: &[(String, Kind)]) {
        for scope in &self.scopes {
            let glob = match scope.kind.as_deref() {
                Some("drafts") => continue,
                Some(kind) if scope.path == "**" && kind != "pages" => format!("**/_{}", escape(kind)),
                _ if scope.path.starts_with('_') => path::join(&escape(&self.collections_dir), &scope.path),
                _ => scope.path.clone(),
            };
            project.add_defaults(source, &glob, scope.values.clone().into());
        }
        for (file, kind) in
            files.iter().filter(|(file, _)| path::is_markdown(file) || file.ends_with(".html"))
        {
            let by_jekyll = |scope: &Scope| scope.kind.as_ref().is_none_or(|own| own == kind.name());
            let by_glob = |scope: &Scope| match scope.kind.as_deref() {
                Some("drafts") => false,
                Some("pages") => true,
                _ => scope.path != "**" || by_jekyll(scope),
            };
            for (key, usual) in
                [("published", json!(true)), ("sitemap", json!(true)), ("unlisted", json!(false))]
            {
                let wanted = self.value(key, file, by_jekyll).unwrap_or(&usual);
                if wanted != self.value(key, file, by_glob).unwrap_or(&usual) {
                    project.add_defaults(source, &escape(file), json!({key: wanted}));
                    project
                        .leave("the `type` of a default: `defaults` has its outcome for the pages of today");
                }
            }
        }
    }
}

fn in_our_words(values: &Value) -> Map<String, Value> {
    let mut ours = values.as_object().cloned().unwrap_or_default();
    ours.retain(|key, _| PLAIN_KEYS.contains(&key.as_str()));
    if let Some(published) = values.get("published") {
        ours.insert("published".into(), (!is_off(published) && !published.is_null()).into());
    }
    if let Some(hidden) = values.get("hidden") {
        ours.insert("unlisted".into(), is_on(hidden).into());
    }
    ours
}
