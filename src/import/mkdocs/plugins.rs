//! The plugins of MkDocs that decide what is published, and where.

use serde_json::{Value, json};

use super::variables::{self, Variables};
use super::{blog, configuration, exclude_search, navigation};
use crate::import::project::{Outcome, Project};
use crate::import::values::{as_folder_url, entries, is_off, is_on, items, language, text, texts};
use crate::source::path;
use crate::url;

/// Those that do what we do anyway, or that `exclusions` and `folders` follow.
const NEEDLESS: [&str; 11] = [
    "search",
    "tags",
    "minify",
    "optimize",
    "privacy",
    "offline",
    "section-index",
    "meta",
    "exclude",
    "encryptcontent",
    "same-dir",
];
/// Those that we follow in holding something back, and the options with which they decide that.
const HOLDING: [(&str, &[&str]); 10] = [
    ("blog", &["blog_dir", "post_dir"]),
    ("encryptcontent", &["global_password", "password_file"]),
    ("exclude", &["glob", "regex"]),
    ("exclude-search", &["exclude"]),
    ("exclude-unused-files", &[]),
    ("i18n", &[]),
    ("meta", &["meta_file"]),
    ("mkdocs-exclude-unused-files", &[]),
    ("mkdocs-jupyter", &[]),
    ("same-dir", &[]),
];
/// Any other plugin with one of these in its name leaves out or locks pages, or parts of them.
const SIGNS_OF_HOLDING: [&str; 13] = [
    "audience",
    "draft",
    "encrypt",
    "exclude",
    "file-filter",
    "hide",
    "ifdef",
    "ignore",
    "password",
    "private",
    "protect",
    "pub-meta",
    "select-files",
];
/// What a hook's `on_files` leaves files out with.
const SIGNS_IN_HOOKS: [&str; 4] =
    ["files.remove(", "Files(", "InclusionLevel.EXCLUDED", "InclusionLevel.DRAFT"];

pub(super) struct Plugin {
    pub name: String,
    pub options: Value,
}

/// A switch that depends on the environment is taken in the position that publishes less, because the author may
/// preview with one and deploy with the other.
pub(super) fn enabled(project: &mut Project, typed: &Value, variables: Variables) -> Outcome<Vec<Plugin>> {
    let mut plugins = Vec::new();
    for (name, mut options, switches) in ungrouped(typed, &[]) {
        let is_off = |switch: &Value| is_off(&variables.resolve(switch));
        if switches.iter().any(|switch| is_off(switch) && !variables::is_variable(switch)) {
            continue;
        }
        let plain = name.replace('_', "-");
        let deciding = HOLDING.iter().find(|(known, _)| *known == plain).map(|(_, keys)| *keys);
        match deciding {
            Some(keys) => configuration::require_plain(project, &options, keys)?,
            None if SIGNS_OF_HOLDING.iter().any(|sign| plain.contains(sign)) => {
                return Err(project.undecided(&name, &format!("the plugin `{name}` is not run")));
            }
            None if switches.iter().any(is_off) => continue,
            None => {}
        }
        if switches.iter().any(is_off) {
            project.warn(
                &name,
                format!("the plugin `{name}` is taken to be on, because it holds something back"),
            );
        }
        settle_switches(project, &name, &mut options);
        plugins.push(Plugin {
            name: if deciding.is_some() { plain } else { name },
            options: variables.resolve(&options),
        });
    }
    Ok(plugins)
}

/// Each plugin with its options, and with its own `enabled` and those of its groups.
fn ungrouped(typed: &Value, outer: &[Value]) -> Vec<(String, Value, Vec<Value>)> {
    let mut all = Vec::new();
    for (name, options) in configuration::listed(typed) {
        let own = options.get("enabled").cloned().unwrap_or((name != "group").into());
        let switches = [outer, &[own]].concat();
        if name == "group" {
            all.extend(ungrouped(&options["plugins"], &switches));
        } else {
            all.push((name, options, switches));
        }
    }
    all
}

fn settle_switches(project: &mut Project, plugin: &str, options: &mut Value) {
    let mut settle = |options: &mut Value, key: &str, holding: bool| {
        if variables::is_variable(&options[key]) {
            options[key] = holding.into();
            project.warn(
                &format!("{key}: !ENV"),
                format!("`{key}` depends on the environment, and is taken to be `{holding}`"),
            );
        }
    };
    match plugin {
        "blog" => settle(options, "draft_if_future_date", true),
        "i18n" if let Some(languages) = options.get_mut("languages").and_then(Value::as_array_mut) => {
            languages.iter_mut().for_each(|language| settle(language, "build", false));
        }
        _ => {}
    }
}

pub(super) fn read(project: &mut Project, config: &Value, plugins: &[Plugin], docs: &str) -> Outcome {
    for Plugin { name, options } in plugins {
        match name.as_str() {
            "blog" => blog::read(project, options, docs),
            "redirects" => redirects(project, options),
            "i18n" => languages(project, options, docs),
            "exclude-search" => exclude_search::read(project, options, &config["nav"], docs),
            "exclude-unused-files" | "mkdocs-exclude-unused-files" if !is_on(&options["dry_run"]) => {
                project.set("copy", "used");
            }
            "rss" => project.push("feeds", json!({"type": "rss", "path": "/feed_rss_created.xml"})),
            "social" => project.set("cards", true),
            "llmstxt" => project.set("llms_txt", "full"),
            name if NEEDLESS.contains(&name) => {}
            name => project.leave(format!("the plugin {name}")),
        }
    }
    for hook in texts(&config["hooks"]) {
        let Ok(source) = project.text(&hook) else { continue };
        if source.text.contains("on_files") && SIGNS_IN_HOOKS.iter().any(|sign| source.text.contains(sign)) {
            return Err(
                project.undecided(&hook, &format!("the hook `{hook}` leaves files out, and is not run"))
            );
        }
    }
    Ok(())
}

fn redirects(project: &mut Project, options: &Value) {
    for (from, to) in entries(&options["redirect_maps"]) {
        let stem = path::split_extension(from).0;
        let route = match path::file_name(stem) {
            "index" | "README" => as_folder_url(path::parent(stem)),
            _ if project.get("urls.style") == "html" => format!("/{stem}.html"),
            _ => as_folder_url(stem),
        };
        if let Some(to) = text(to) {
            project.insert("redirects", &url::encode_path(&route), to);
        }
    }
}

/// mkdocs-static-i18n
fn languages(project: &mut Project, options: &Value, docs: &str) {
    for own in items(&options["languages"]) {
        let (Some(tag), Some(locale)) = (language(&own["locale"]), text(&own["locale"])) else { continue };
        let is_main = is_on(&own["default"]);
        let is_passed_over = text(&options["build_only_locale"]).is_some_and(|only| only != locale);
        if !is_main && (is_off(&own["build"]) || is_passed_over) {
            project.ignore(docs, &format!("*.{locale}.*"));
            project.ignore(docs, &format!("/{locale}/"));
            continue;
        }
        if is_main {
            project.set("language", tag.as_str());
        }
        let nav =
            own.get("nav_translations").map(|titles| navigation::translated(project.get("nav"), titles));
        let values = json!({
            "name": text(&own["name"]),
            "title": text(&own["site_name"]),
            "description": text(&own["site_description"]),
            "folder": locale,
            "fallback": (!is_main && !is_off(&options["fallback_to_default"])).then_some(true),
            "nav": nav,
        });
        project.insert("languages", &tag, values);
    }
}
