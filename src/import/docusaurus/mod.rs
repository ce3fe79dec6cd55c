//! Docusaurus: its docs, blog and pages, in all their versions and languages.

mod docs;
mod instance;
mod navbar;
mod sidebars;

use serde_json::{Value, json};

use self::instance::{Instance, Locale, named, preset};
use super::project::{Outcome, Project};
use super::values::{as_folder_url, entries, items, language, mentions, text, texts, words};
use crate::source::path;

const KEYS: [(&str, &str); 2] = [("unlisted", "unlisted"), ("last_update.date", "updated")];

pub(super) fn read(project: &mut Project) -> Outcome {
    let sample =
        json!({"docPath": "{page}", "versionDocsDirPath": "docs", "locale": "en", "version": "current"});
    let exported = project.configuration(&json!({"editUrl": [sample]}))?;
    project.require_certain(&exported, &["/staticDirectories"])?;
    project.refuse_locks(&exported)?;
    project.refuse_function(&exported.value["markdown"], "parseFrontMatter", &["draft", "unlisted"])?;
    project.note_changing(&exported, &["/noIndex", "/i18n/locales"]);
    let (instances, config) = (Instance::all(project, &exported)?, exported.value);
    project.note_unknown(&config, &["/title", "/url", "/baseUrl", "/i18n", "/themeConfig/navbar"]);
    project.set("title", text(&config["title"]));
    project.set("description", text(&config["tagline"]));
    project.set_base_url(text(&config["url"]), text(&config["baseUrl"]), true);
    let locales = languages(project, &config["i18n"]);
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
    project.push("include", "_*");
    for folder in items(config.get("staticDirectories").unwrap_or(&"static".into())) {
        project.add_folder("static", &project.scripted_path(folder).unwrap_or_default())?;
    }
    search_engines(project, &config, &instances);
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
fn languages(project: &mut Project, i18n: &Value) -> Vec<Locale> {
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
    locales.retain(|name| i18n["localeConfigs"][name]["translate"] != false);
    let top = project.scripted_path(&i18n["path"]).unwrap_or("i18n".into());
    let locale = |name: String| {
        let folder = path::join(&top, i18n["localeConfigs"][&name]["path"].as_str().unwrap_or(&name));
        Locale { name, folder }
    };
    locales.into_iter().map(locale).collect()
}

fn search_engines(project: &mut Project, config: &Value, instances: &[Instance]) {
    let own = (config["noIndex"] == true).then(|| json!({"name": "robots", "content": "noindex"}));
    let tags = items(&config["headTags"]).iter().map(|tag| &tag["attributes"]);
    project.follow_robots(tags.chain(items(&config["themeConfig"]["metadata"])).chain(&own));
    let plugin =
        items(&config["plugins"]).iter().map(named).find(|(name, _)| name.ends_with("plugin-sitemap"));
    let Some(sitemap) = plugin.map(|(_, options)| options).or(preset(config).map(|it| &it["sitemap"])) else {
        return;
    };
    project.set("sitemap", (*sitemap == false).then_some(false));
    let base = as_folder_url(config["baseUrl"].as_str().unwrap_or_default());
    for pattern in texts(&sitemap["ignorePatterns"]) {
        let from_root = format!("/{}", pattern.strip_prefix(&base).unwrap_or(&pattern));
        for instance in instances.iter().filter(|it| project.has_folder(&it.folder)).collect::<Vec<_>>() {
            instance.keep_from_sitemap(project, &from_root);
        }
    }
}

/// A blog, or pages.
fn others(
    project: &mut Project,
    instance: &Instance,
    locales: &[Locale],
    entrances: &mut navbar::Entrances,
) -> Outcome {
    if project.folder(&instance.folder)?.is_none() || project.pages_under(&instance.folder).is_empty() {
        return Ok(());
    }
    let key = instance.url.trim_matches('/');
    project.mount(&instance.folder, key)?;
    instance.pick_pages(project, &instance.folder)?;
    for locale in locales {
        let translated = instance.translated(locale);
        if project.folder(&translated)?.is_some() {
            project.mount(&translated, &path::join(&locale.name, key))?;
            instance.pick_translations(project, &translated, &instance.folder)?;
        }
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
