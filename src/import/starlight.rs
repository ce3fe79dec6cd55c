//! Starlight: the options of its integration in Astro's configuration.

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::scripted::Exported;
use super::selection::{Globbing, Library};
use super::values::{as_folder_url, entries, is_off, is_on, items, language, mentions, text, texts, words};
use crate::source::path;
use crate::url;

const KEYS: [(&str, &str); 2] = [("pagefind", "search"), ("tableOfContents", "toc")];
const SCRIPTS: [&str; 4] = ["mjs", "js", "mts", "ts"];

pub(super) fn read(project: &mut Project) -> Outcome {
    let exported = project.configuration(&json!({}))?;
    let config = &exported.value;
    let is_ours = |integration: &&Value| {
        integration["$package"].as_str().is_some_and(|name| name.ends_with("starlight"))
    };
    let Some(options) =
        items(&config["integrations"]).iter().find(is_ours).map(|call| &call["$arguments"][0])
    else {
        return Err(project.unreadable("`starlight()` is not among its `integrations`"));
    };
    project.require_certain(&exported, &["/srcDir", "/root", "/publicDir"])?;
    project.refuse_locks(&exported)?;
    project.note_unknown(config, &["/site", "/base", "/redirects"]);
    project.note_unknown(options, &["/title", "/sidebar", "/locales"]);
    let source = project.scripted_path(&config["srcDir"]).unwrap_or("src".into());
    let main = languages(project, options);
    project.set("title", in_language(&options["title"], &main));
    project.set("description", text(&options["description"]));
    project.set_base_url(text(&config["site"]), text(&config["base"]), false);
    project.set("theme", "docs");
    refuse_middleware(project, options, &source)?;
    let docs = pick_pages(project, &source)?;
    project.mount(&path::join(&source, "assets"), "/assets/")?;
    project.ignore(&source, "/assets/**/*.{md,markdown,mdx,html}");
    project.set("copy", "used");
    project.add_folder("static", &project.scripted_path(&config["publicDir"]).unwrap_or("public".into()))?;
    let style = text(&config["build"]["format"]).filter(|format| format != "directory").map(|_| "html");
    project.set("urls", json!({"style": style, "slugs": "github", "keep_dates": true, "index": ["index"]}));
    project.insert("permalinks", "", "/:{slug}/");
    project.name_keys(&["slug"], &KEYS);
    project.set("markdown.math", mentions(&config["markdown"], "remark-math"));
    project.set("markdown.smart_punctuation", !is_off(&config["markdown"]["smartypants"]));
    for alias in ["~/assets/", "@/assets/", "/src/assets/"] {
        project.push("links.rewrite", json!({"from": alias, "to": "/assets/"}));
    }
    project.set("nav", sidebar(&options["sidebar"], &main));
    for (from, to) in entries(&config["redirects"]) {
        match text(to).or(text(&to["destination"])) {
            Some(to) if !from.contains('[') => project.insert("redirects", from, to),
            _ => project.leave(format!("the redirect from {from}")),
        }
    }
    look(project, options, &source);
    project.set("search", is_off(&options["pagefind"]).then_some(false));
    project.follow_robots(items(&options["head"]).iter().map(|tag| &tag["attrs"]));
    let plugins = items(&options["plugins"])
        .iter()
        .chain(items(&config["integrations"]).iter().filter(|it| !is_ours(it)));
    for name in plugins.filter_map(|plugin| text(&plugin["$package"])) {
        project.leave(format!("the plugin {name}"));
    }
    project.leave_folders(
        "the components and pages",
        &[&path::join(&source, "components"), &path::join(&source, "pages")],
    );
    if project.files_under(&docs).iter().any(|file| file.ends_with(".mdoc")) {
        project.warn("markdoc", "the pages in Markdoc are left out".into());
    }
    Ok(())
}

/// Pages that a server renders on request pass its middleware, which is where a site asks for a login.
fn refuse_middleware(project: &Project, options: &Value, source: &str) -> Outcome {
    let stems = ["middleware", "middleware/index"].map(|stem| path::join(source, stem));
    match project.find(&[&stems[0], &stems[1]], &SCRIPTS) {
        Some(file) if is_off(&options["prerender"]) => {
            Err(project.undecided("prerender", &format!("`{file}` decides who may read each page")))
        }
        _ => Ok(()),
    }
}

/// Follows the loader of the collection `docs`, and gives the folder of pages.
fn pick_pages(project: &mut Project, source: &str) -> Outcome<String> {
    let usual = path::join(source, "content/docs");
    let stems = ["content.config", "content/config"].map(|stem| path::join(source, stem));
    let mut loader =
        json!({"base": usual, "pattern": ["**/*.{md,markdown,mdx}", "!**/_*.{md,markdown,mdx}"]});
    if let Some(file) = project.find(&[&stems[0], &stems[1]], &SCRIPTS) {
        let collection = project.evaluate(&file, &json!({}))?.map(|all| all["collections"]["docs"].clone());
        // Its faults are to be shown in that file.
        let configuration = std::mem::replace(&mut project.file, file);
        loader = read_loader(project, &collection, loader)?;
        project.file = configuration;
    }
    let base =
        text(&loader["base"]).map(|base| base.trim_start_matches("file://").into()).unwrap_or_default();
    let folder = project.scripted_path(&base).unwrap_or_default();
    project.set_content(&folder)?;
    project.push("include", "_*");
    let globbing = Globbing::new(project, Library::Tinyglobby, &texts(&loader["pattern"]), &[])?;
    globbing.apply(project, &folder, |_| true)?;
    Ok(folder)
}

/// The options of Astro's `glob()` that find the pages. `usual` are those of Starlight's own loader.
fn read_loader(project: &Project, collection: &Exported, mut usual: Value) -> Outcome<Value> {
    if makes_drafts(&collection.value["schema"]) {
        return Err(project.undecided("draft", "the schema gives `draft` its value"));
    }
    let loader = collection.map(|docs| match docs["loader"]["$package"].as_str() {
        Some("@astrojs/starlight/loaders") => json!({"loader": "own"}),
        Some("astro/loaders") => {
            let options = &docs["loader"]["$arguments"][0];
            json!({"loader": "glob", "base": options["base"], "pattern": options["pattern"], "$spread": options["$spread"]})
        }
        _ if docs["loader"].is_null() && docs.is_object() && docs["$package"].is_null() => json!({"loader": "none"}),
        _ => json!({}),
    });
    project.require_certain(&loader, &["/loader", "/base", "/pattern"])?;
    match loader.value["loader"].as_str() {
        Some("own") => Ok(usual),
        Some("glob") if !loader.value["pattern"].is_null() => Ok(loader.value),
        // Before there were loaders, an underscore hid a folder too.
        Some("none") => {
            usual["pattern"][1] = "!**/_*".into();
            Ok(usual)
        }
        _ => Err(project.undecided("docs", "the loader of the collection `docs` is not run")),
    }
}

/// Whether a schema has something like `draft: z.boolean().default(true)`.
fn makes_drafts(schema: &Value) -> bool {
    match schema {
        Value::Array(items) => items.iter().any(makes_drafts),
        Value::Object(map) => {
            map.get("draft")
                .is_some_and(|draft| draft["$arguments"].get(0).is_some_and(|given| *given != false))
                || map.values().any(makes_drafts)
        }
        _ => false,
    }
}

/// A text, or a map of texts by language.
fn in_language(value: &Value, tag: &str) -> Option<String> {
    words(value).or(words(&value[tag]))
}

/// Gives the tag of the main one.
fn languages(project: &mut Project, options: &Value) -> String {
    let main = text(&options["defaultLocale"]).unwrap_or("root".into());
    let tag_of = |key: &str| {
        language(&options["locales"][key]["lang"])
            .or(language(&key.into()).filter(|key| key != "root"))
            .unwrap_or("en".into())
    };
    project.set("language", tag_of(&main));
    for (key, own) in entries(&options["locales"])
        .filter(|(key, _)| *key != "root" || entries(&options["locales"]).count() > 1)
    {
        let (tag, is_main) = (tag_of(key), *key == main);
        let nav = sidebar(&options["sidebar"], &tag);
        let values = json!({
            "name": text(&own["label"]),
            "title": words(&options["title"][&tag]),
            "dir": text(&own["dir"]).filter(|dir| dir == "rtl"),
            "folder": (*key != "root").then_some(key),
            "url": (is_main && key != "root").then_some(key),
            "fallback": (!is_main).then_some(true),
            "nav": (nav != sidebar(&options["sidebar"], &tag_of(&main))).then_some(nav),
        });
        project.insert("languages", &tag, values);
    }
    tag_of(&main)
}

fn sidebar(typed: &Value, tag: &str) -> Vec<Value> {
    items(typed).iter().filter_map(|item| entry(item, tag)).collect()
}

fn entry(item: &Value, tag: &str) -> Option<Value> {
    let title = text(&item["translations"][tag]).or(text(&item["label"]));
    let by_slug = text(item)
        .or(text(&item["slug"]))
        .map(|slug| as_folder_url(if slug == "index" { "" } else { &slug }));
    let by_link = text(&item["link"]).map(|link| {
        if url::is_absolute(&link) { link } else { format!("/{}", link.trim_start_matches('/')) }
    });
    let mut pages = sidebar(&item["items"], tag);
    if let Some(folder) = item["autogenerate"]["directory"].as_str() {
        let all = Value::from(path::join(folder, "*"));
        if title.is_none() {
            return Some(all);
        }
        pages.push(all);
    }
    let address = by_slug.or(by_link);
    if address.is_none() && pages.is_empty() {
        return None;
    }
    let badge = text(&item["badge"]).or(in_language(&item["badge"]["text"], tag));
    let variant = text(&item["badge"]["variant"]).filter(|variant| variant != "default");
    let badge = badge.map(|text| json!({"text": text, "variant": variant}));
    let collapsed = (!pages.is_empty()).then(|| is_on(&item["collapsed"]));
    Some(json!({"title": title, "url": address, "badge": badge, "collapsed": collapsed, "pages": pages}))
}

fn look(project: &mut Project, options: &Value, source: &str) {
    let published = |value: &Value| {
        let file = path::join("", text(value)?.trim_start_matches('~'));
        let in_assets = path::below(source, &file).or(Some(&file)).filter(|rest| rest.starts_with("assets/"));
        Some(format!("/{}", in_assets.or(path::below("public", &file))?))
    };
    let logo = &options["logo"];
    project.set("extra.logo", published(&logo["src"]).or(published(&logo["light"])));
    project.set("extra.logo_dark", published(&logo["dark"]));
    project.set("extra.logo_only", is_on(&logo["replacesTitle"]).then_some(true));
    let favicon = text(&options["favicon"]).unwrap_or("/favicon.svg".into());
    project.set("extra.favicon", project.has_file(&format!("public/{favicon}")).then_some(favicon));
    for link in options["social"].as_array().into_iter().flatten() {
        project.add_social(text(&link["href"]), text(&link["icon"]), text(&link["label"]));
    }
    for (icon, address) in entries(&options["social"]) {
        project.add_social(text(address), Some(icon.clone()), None);
    }
    if let Some(address) = text(&options["editLink"]["baseUrl"]) {
        project.set_edit_url(&address, "");
    }
    for file in items(&options["customCss"]).iter().filter_map(text) {
        project.leave(format!("the file {file}"));
    }
}
