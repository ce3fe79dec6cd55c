//! Hugo.

mod configuration;
mod held_back;
mod menus;
mod permalinks;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{entries, first_text, is_off, is_on, items, language, text, texts, words};
use crate::source::path;

const KEYS: [(&str, &str); 13] = [
    ("_build.render", "publish"),
    ("build.render", "publish"),
    ("headless", "draft"),
    ("expiryDate", "expires"),
    ("unpublishdate", "expires"),
    ("publishDate", "starts"),
    ("pubdate", "date"),
    ("published", "date"),
    ("lastmod", "updated"),
    ("linkTitle", "sidebar_label"),
    ("summary", "description"),
    ("cover.image", "image"),
    ("params.author", "author"),
];

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = configuration::read(project)?;
    let (params, main) = (&config["params"], text(&config["defaultcontentlanguage"]).unwrap_or("en".into()));
    let own = &config["languages"][&main];
    let of_main = |key: &str| {
        text(&own[key]).or(text(&own["params"][key])).or(text(&config[key])).or(text(&params[key]))
    };
    project.set("title", of_main("title"));
    project.set("description", of_main("description"));
    project.set("author", of_main("author").or(text(&params["author"]["name"])));
    project.set_base_url(text(&config["baseurl"]).filter(|it| !it.contains("//localhost")), None, false);
    project.set("timezone", text(&config["timezone"]));
    let mounted = items(&config["module"]["mounts"]).iter().find(|mount| mount["target"] == "content");
    let content = text(&own["contentdir"])
        .or(text(&config["contentdir"]))
        .or(mounted.and_then(|mount| text(&mount["source"])));
    let content = content.unwrap_or("content".into());
    folders(project, &config, &content)?;
    languages(project, &config, &main, &content)?;
    held_back::read(project, &config, &content)?;
    warn_of_other_formats(project, &content);
    permalinks::read(project, &config, &content);
    project.name_keys(&["aliases", "cascade", "slug", "url"], &KEYS);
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
    let feed = text(&config["outputformats"]["rss"]["basename"]).unwrap_or("index".into());
    project.push("feeds", json!({"type": "rss", "path": format!("{feed}.xml")}));
    look(project, &config, &main, &content);
    for theme in texts(&config["theme"])
        .into_iter()
        .chain(items(&config["module"]["imports"]).iter().filter_map(|it| text(&it["path"])))
    {
        project.leave(format!("the theme or module {theme}"));
    }
    project.leave_folders("the templates", &["layouts"]);
    project.leave_folders("the stylesheets and scripts", &["assets"]);
    Ok(())
}

fn folders(project: &mut Project, config: &Value, content: &str) -> Outcome {
    project.choose_theme(content);
    project.set_content(content)?;
    project.set("copy", "all");
    project.push("include", "_*");
    let statics = texts(&config["staticdir"]);
    for folder in statics.iter().map(String::as_str).chain(statics.is_empty().then_some("static")) {
        project.add_folder("static", folder)?;
    }
    for mount in items(&config["module"]["mounts"]) {
        let (Some(source), Some(target)) = (text(&mount["source"]), text(&mount["target"])) else { continue };
        let is_filtered = ["excludefiles", "includefiles", "files"].iter().any(|key| !mount[key].is_null());
        match path::below("content", &target) {
            Some(_) if is_filtered => return Err(project.unreadable("a mount of content picks its files")),
            Some(url) if path::join("", &source) != path::join("", content) && mount["lang"].is_null() => {
                project.mount(&source, url)?
            }
            _ => {}
        }
    }
    Ok(())
}

fn languages(project: &mut Project, config: &Value, main: &str, content: &str) -> Outcome {
    let tag_of = |key: &str, own: &Value| {
        let tag = language(&own["languagecode"]).or(language(&own["locale"]));
        tag.or(language(&key.into())).unwrap_or("en".into())
    };
    let disabled = texts(&config["disablelanguages"]);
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
        return Ok(());
    }
    project.set("language", tag_of(main, &config["languages"][main]));
    project.insert(
        "languages",
        &tag_of(main, &config["languages"][main]),
        json!({"folder": main, "url": main}),
    );
    for (key, own) in all {
        let folder = text(&own["contentdir"]).filter(|folder| folder != content);
        if is_on(&own["disabled"]) || disabled.contains(key) {
            project.ignore(content, &format!("*.{key}.*"));
            if let Some(folder) = &folder {
                project.ignore_file(folder);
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
        if let Some(folder) = folder {
            project.mount(&folder, key)?;
        }
    }
    if !is_in_folder {
        project.insert("redirects", &format!("/{main}/"), "/");
    }
    Ok(())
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
        project.insert("front_matter", "unlisted", "unlisted");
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
    // For the shortcode `param`.
    for (key, value) in entries(params).filter(|(_, value)| text(value).is_some()) {
        project.insert("extra.params", key, value.clone());
    }
}

fn warn_of_other_formats(project: &mut Project, content: &str) {
    let mut files = project.files_under(content);
    files
        .retain(|file| path::has_extension(file, &["ad", "adoc", "asciidoc", "org", "pandoc", "pdc", "rst"]));
    if let Some(first) = files.first() {
        let message = format!("only markdown and HTML become pages, and not files like `{first}`");
        project.warn("", message);
    }
}
