//! Hugo.

mod cascade;
mod configuration;
mod dates;
mod held_back;
mod matching;
mod menus;
mod mounts;
mod outputs;
mod pages;
mod permalinks;
mod target;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{entries, first_text, is_off, is_on, items, language, merge, text, texts, words};
use crate::source::path;

const KEYS: [(&str, &str); 8] = [
    ("_build.render", "publish"),
    ("build.render", "publish"),
    ("headless", "draft"),
    ("lastmod", "updated"),
    ("linkTitle", "sidebar_label"),
    ("summary", "description"),
    ("cover.image", "image"),
    ("params.author", "author"),
];

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = configuration::read(project)?;
    let params = &config["params"];
    let main = text(&config["defaultcontentlanguage"]).unwrap_or("en".into()).to_lowercase();
    let own = &config["languages"][&main];
    let of_main = |key: &str| {
        text(&own[key]).or(text(&own["params"][key])).or(text(&config[key])).or(text(&params[key]))
    };
    project.set("title", of_main("title"));
    project.set("description", of_main("description"));
    project.set("author", of_main("author").or(text(&params["author"]["name"])));
    project.set_base_url(text(&config["baseurl"]).filter(|it| !it.contains("//localhost")), None, false);
    project.set("timezone", text(&config["timezone"]));
    let enabled = enabled_languages(&config, &main);
    let mounts = mounts::content(project, &config, &enabled)?;
    let content = mounts.first().map(|first| first.folder.clone()).unwrap_or_default();
    mounts::statics(project, &config, &enabled)?;
    project.choose_theme(&content);
    project.set("copy", "all");
    project.push("include", "_*");
    project.name_keys(&["aliases", "cascade", "slug", "url"], &KEYS);
    held_back::read(project, &config, &mounts, &enabled)?;
    project.ignore_output(&text(&config["publishdir"]).unwrap_or("public".into()));
    languages(project, &config, &enabled, &mounts);
    permalinks::read(project, &config, &content);
    project.add_syntax(&["callouts", "hugo_shortcodes"]);
    let goldmark = &config["markup"]["goldmark"];
    if is_on(&goldmark["extensions"]["passthrough"]["enable"]) {
        project.add_syntax(&["math_brackets"]);
    }
    if is_on(&goldmark["parser"]["attribute"]["block"]) {
        project.add_syntax(&["attribute_lists"]);
    }
    let typographer = &goldmark["extensions"]["typographer"];
    project.set("markdown.smart_punctuation", !is_off(typographer) && !is_on(&typographer["disable"]));
    project.set("markdown.soft_break", is_on(&goldmark["renderer"]["hardwraps"]).then_some("br"));
    project.set("markdown.footnotes.id", "fn:{number}");
    project.set("links.by_name", true);
    project.set("paginate", config["pagination"]["pagersize"].as_u64().or(config["paginate"].as_u64()));
    look(project, &config, &main, &content);
    let themes = themes(project, &config);
    set_params(project, &config, &main, &themes);
    outputs::read(project, &config, &content, &themes);
    project.leave_folders("the templates", &["layouts"]);
    project.leave_folders("the stylesheets and scripts", &["assets"]);
    Ok(())
}

/// The folders of the themes that the repository has. Shortcodes' templates are looked for there.
fn themes(project: &mut Project, config: &Value) -> Vec<String> {
    let modules = items(&config["module"]["imports"]).iter().filter_map(|it| text(&it["path"]));
    let top = text(&config["themesdir"]).unwrap_or("themes".into());
    let mut folders = Vec::new();
    for theme in texts(&config["theme"]).into_iter().chain(modules) {
        project.leave(format!("the theme or module {theme}"));
        let places = [path::join(&top, &theme), path::join("_vendor", &theme)];
        folders.extend(places.into_iter().find(|folder| project.has_folder(folder)));
    }
    for folder in &folders {
        project.push("snippets", project.in_site(folder));
    }
    folders
}

/// For the shortcode `param`, and for the conditions in shortcodes' templates.
fn set_params(project: &mut Project, config: &Value, main: &str, themes: &[String]) {
    let mut params = json!({});
    for theme in themes.iter().rev() {
        let stems = ["hugo", "config"].map(|stem| path::join(theme, stem));
        if let Some(file) = project.find(&stems.each_ref().map(String::as_str), &configuration::EXTENSIONS) {
            merge(&mut params, &configuration::lowered(project.data(&file).unwrap_or_default())["params"]);
        }
    }
    merge(&mut params, &config["params"]);
    merge(&mut params, &config["languages"][main]["params"]);
    project.set("extra.params", params);
}

/// Their keys, the main one first.
fn enabled_languages(config: &Value, main: &str) -> Vec<String> {
    let disabled = texts(&config["disablelanguages"]);
    let is_enabled = |(key, own): &(&String, &Value)| {
        *key != main && !is_on(&own["disabled"]) && !disabled.iter().any(|it| it.eq_ignore_ascii_case(key))
    };
    let others = entries(&config["languages"]).filter(is_enabled).map(|(key, _)| key.clone());
    [main.to_owned()].into_iter().chain(others).collect()
}

fn languages(project: &mut Project, config: &Value, enabled: &[String], mounts: &[mounts::Mount]) {
    let main = enabled[0].as_str();
    let tag_of = |key: &str, own: &Value| {
        let tag = language(&own["languagecode"]).or(language(&own["locale"]));
        tag.or(language(&key.into())).unwrap_or("en".into())
    };
    let all: Vec<_> = entries(&config["languages"]).collect();
    let is_in_folder = is_on(&config["defaultcontentlanguageinsubdir"]);
    if all.len() < 2 && !is_in_folder {
        project.set(
            "language",
            tag_of(
                main,
                if config["languages"][main].is_null() { config } else { &config["languages"][main] },
            ),
        );
        return;
    }
    project.set("language", tag_of(main, &config["languages"][main]));
    project.insert(
        "languages",
        &tag_of(main, &config["languages"][main]),
        json!({"folder": main, "url": main}),
    );
    for (key, own) in all {
        if !enabled.contains(key) {
            // Keys are in lower case, and names like `a.pt-BR.md` are not.
            let suffix = match key.split_once('-') {
                Some((language, region)) => format!("{{{key},{language}-{}}}", region.to_uppercase()),
                None => key.clone(),
            };
            for mount in mounts {
                project.ignore(&mount.folder, &format!("*.{suffix}.*"));
            }
            let folder = text(&own["contentdir"]).map(|folder| path::join("", &folder));
            if let Some(folder) =
                folder.filter(|it| mounts.iter().all(|mount| path::below(it, &mount.folder).is_none()))
            {
                project.ignore_file(&folder);
            }
            continue;
        }
        let values = json!({
            "name": first_text(own, &["languagename", "label"]),
            "title": text(&own["title"]),
            "description": text(&own["params"]["description"]),
            "dir": first_text(own, &["languagedirection", "direction"]).filter(|it| it == "rtl"),
            "folder": key,
            "url": (key == main && is_in_folder).then_some(key),
        });
        project.insert("languages", &tag_of(key, own), values);
    }
    if !is_in_folder {
        project.insert("redirects", &format!("/{main}/"), "/");
    }
}

fn look(project: &mut Project, config: &Value, main: &str, content: &str) {
    // Many themes draw these two pages from an empty file.
    let mut searches = Vec::new();
    for page in
        project.repository.list(&project.path(content)).files.iter().filter(|file| path::is_markdown(file))
    {
        match project.front_matter(&path::join(content, page))["layout"].as_str() {
            Some("archive" | "archives") if project.get("theme") == "blog" => {
                project.add_defaults(content, &globset::escape(page), json!({"layout": "archive"}));
            }
            Some("search") => searches.push(page.clone()),
            _ => {}
        }
    }
    for page in &searches {
        project.add_defaults(content, &globset::escape(page), json!({"unlisted": true}));
    }
    menus::read(project, config, main, content, &searches);
    let params = &config["params"];
    for icon in items(&params["socialicons"]).iter().chain(params["social"].as_array().into_iter().flatten())
    {
        project.add_social(first_text(icon, &["url", "link"]), None, text(&icon["title"]));
    }
    project.set("extra.footer", words(&config["copyright"]));
    let logo = text(&params["logo"])
        .or(text(&params["label"]["icon"]))
        .filter(|logo| project.has_file(&format!("static/{logo}")));
    project.set("extra.logo", logo.map(|logo| format!("/{}", logo.trim_start_matches('/'))));
}
