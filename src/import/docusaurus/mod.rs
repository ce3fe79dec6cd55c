//! Docusaurus: its docs, blog and pages, in all their versions and languages.

mod docs;
mod instance;
mod navbar;
mod sidebars;

use serde_json::{Value, json};

use self::instance::{Instance, pick_files};
use super::project::{Outcome, Project};
use super::values::{as_folder_url, entries, items, language, mentions, text, texts, words};
use crate::source::path;

const KEYS: [(&str, &str); 2] = [("unlisted", "unlisted"), ("last_update.date", "updated")];

pub(super) fn read(project: &mut Project) -> Outcome {
    let sample =
        json!({"docPath": "{page}", "versionDocsDirPath": "docs", "locale": "en", "version": "current"});
    let config = project.evaluate(&project.file.clone(), &json!({"editUrl": [sample]}))?;
    let config = project.as_map(config, &project.file)?;
    project.require_known(&config, &[])?;
    project.note_unknown(&config, &["/title", "/url", "/baseUrl", "/i18n", "/themeConfig/navbar"]);
    project.set("title", text(&config["title"]));
    project.set("description", text(&config["tagline"]));
    project.set_base_url(text(&config["url"]), text(&config["baseUrl"]), true);
    let (locales, instances) = (languages(project, &config["i18n"]), instances(project, &config)?);
    let has =
        |kind| instances.iter().any(|instance| instance.kind == kind && project.has_folder(&instance.folder));
    let (has_docs, has_blog) = (has("docs"), has("blog"));
    project.set("theme", if has_blog && !has_docs { "blog" } else { "docs" });
    let mut entrances = navbar::Entrances::default();
    for instance in &instances {
        match instance.kind {
            "docs" => docs::read(project, instance, &locales, &mut entrances)?,
            _ => others(project, instance, &locales, &mut entrances)?,
        }
    }
    // The first folder is the content, and is mounted like the others.
    let first = project.get("mounts")[0]["path"].clone();
    if first.is_null() {
        return Err(project.unreadable("it has no docs, blog or pages in markdown"));
    }
    project.set("content", first);
    project.set("copy", "used");
    let statics = texts(&config["staticDirectories"]);
    for folder in statics.iter().map(String::as_str).chain(statics.is_empty().then_some("static")) {
        project.add_folder("static", folder)?;
    }
    let style = (config["trailingSlash"] == false).then_some("html");
    project.set("urls", json!({"style": style, "case": "keep", "drop_numbers": true, "ids": true, "index": ["index", "readme", ":folder"]}));
    project.name_keys(&["slug"], &KEYS);
    project.add_syntax(&["magic_comments"]);
    if text(&config["markdown"]["format"]).is_none_or(|format| format == "mdx") {
        project.add_syntax(&["mdx"]);
    }
    project.set("markdown.math", mentions(&config, "remark-math"));
    // A link to a file may also count from the top of its docs.
    project.set("links.by_name", true);
    project.push("links.rewrite", json!({"from": "pathname://", "to": ""}));
    project.set("extra.banner", words(&config["themeConfig"]["announcementBar"]["content"]));
    plugins(project, &config);
    navbar::read(project, &config, &entrances);
    docs::edit_url(project, &instances);
    project.leave_folders("the components and pages in React", &["src/components", "src/pages", "src/theme"]);
    project.leave_folders("the stylesheets", &["src/css"]);
    Ok(())
}

/// Gives the locales but the main one.
fn languages(project: &mut Project, i18n: &Value) -> Vec<String> {
    let main = text(&i18n["defaultLocale"]).unwrap_or("en".into());
    let mut locales = texts(&i18n["locales"]);
    locales.retain(|locale| *locale != main && language(&locale.as_str().into()).is_some());
    project.set("language", language(&main.as_str().into()));
    for locale in locales.first().map(|_| &main).into_iter().chain(&locales) {
        let own = &i18n["localeConfigs"][locale];
        let values = json!({
            "name": text(&own["label"]),
            "dir": text(&own["direction"]).filter(|dir| dir == "rtl"),
            "folder": locale,
            "fallback": (*locale != main).then_some(true),
        });
        project.insert("languages", &locale.replace('_', "-"), values);
    }
    locales
}

/// An entry of `presets` or `plugins` is a name, or a name with options.
fn named(entry: &Value) -> (String, &Value) {
    let name = if entry.is_array() { &entry[0] } else { entry };
    (text(name).or(text(&name["$package"])).unwrap_or_default(), &entry[1])
}

fn instances(project: &Project, config: &Value) -> Outcome<Vec<Instance>> {
    const KINDS: [(&str, &str, &str); 3] =
        [("docs", "docs", "docs"), ("blog", "blog", "blog"), ("pages", "src/pages", "")];
    let classic = items(&config["presets"]).iter().map(named).find(|(name, _)| name.contains("classic"));
    let mut instances = Vec::new();
    for (kind, folder, url) in KINDS {
        let plugins = items(&config["plugins"])
            .iter()
            .map(named)
            .filter(|(name, _)| name.ends_with(&format!("content-{kind}")));
        let mut all: Vec<&Value> = plugins.map(|(_, options)| options).collect();
        match classic {
            Some((_, options)) => {
                project.require_known(options, &[])?;
                all.insert(0, &options[kind]);
            }
            None if all.is_empty() && config["plugins"].is_null() => all.push(&Value::Null),
            None => {}
        }
        for options in all.into_iter().filter(|options| **options != false) {
            project.require_known(
                options,
                &["$package", "path", "include", "exclude", "routeBasePath", "onlyIncludeVersions"],
            )?;
            if options.get("$package").is_some() {
                return Err(project.unreadable(&format!("the options of `{kind}` need a package")));
            }
            let folder = project.scripted_path(&options["path"]).unwrap_or(folder.to_owned());
            let url = as_folder_url(options["routeBasePath"].as_str().unwrap_or(url));
            instances.push(Instance { kind, options: options.clone(), folder, url });
        }
    }
    Ok(instances)
}

/// A blog, or pages.
fn others(
    project: &mut Project,
    instance: &Instance,
    locales: &[String],
    entrances: &mut navbar::Entrances,
) -> Outcome {
    if project.folder(&instance.folder)?.is_none() || project.pages_under(&instance.folder).is_empty() {
        return Ok(());
    }
    let key = instance.url.trim_matches('/');
    project.mount(&instance.folder, key)?;
    pick_files(project, instance, &instance.folder);
    for locale in locales {
        project.mount(&instance.translated(locale), &path::join(locale, key))?;
    }
    if instance.kind == "blog" {
        let ending = |pattern: &str| format!("{}{pattern}/", instance.url);
        project.insert("permalinks", key, json!([ending(":{slug}"), ending(":dated")]));
        project.set("taxonomies", json!([{"name": "tags", "url": ending("tags")}]));
        project.add_authors(&ending("authors"));
        project.insert("redirects", &ending("archive"), instance.url.as_str());
        project.set("paginate", instance.options["postsPerPage"].as_u64());
        if !key.is_empty() {
            project.insert("nav", &instance.url, json!([format!("{key}/*")]));
        }
        entrances.blog = Some(instance.url.clone());
    }
    Ok(())
}

fn plugins(project: &mut Project, config: &Value) {
    for (name, options) in items(&config["plugins"]).iter().chain(items(&config["themes"])).map(named) {
        if name.ends_with("client-redirects") {
            for redirect in items(&options["redirects"]) {
                for from in texts(&redirect["from"]) {
                    project.insert("redirects", &from, text(&redirect["to"]).unwrap_or("/".into()));
                }
            }
            for (key, _) in entries(options).filter(|(key, _)| *key != "redirects") {
                project.leave(format!("the redirects of `{key}`"));
            }
        } else if !name.contains("content-") {
            project.leave(if name.is_empty() {
                "the site's own plugins".to_owned()
            } else {
                format!("the plugin {name}")
            });
        }
    }
}
