//! VitePress.

mod rewrites;
mod theme;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::scripted::extend;
use super::selection::{Globbing, Library};
use super::values::{entries, is_on, items, language, merge, text, texts};
use crate::source::path;

const SCRIPTS: [&str; 4] = ["js", "ts", "mjs", "mts"];

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = configuration(project)?;
    project
        .note_unknown(&config, &["/title", "/base", "/locales", "/themeConfig/sidebar", "/themeConfig/nav"]);
    let source = project.scripted_path(&config["srcDir"]).unwrap_or_default();
    let main = if config["locales"]["root"].is_null() {
        entries(&config["locales"]).next().map_or("root", |(key, _)| key)
    } else {
        "root"
    };
    let own = locale(project, &config, &source, main)?;
    project.set("title", text(&own["title"]));
    project.set("description", text(&own["description"]));
    project.set("language", language(&own["lang"]));
    project.set_base_url(
        text(&config["sitemap"]["hostname"]),
        text(&config["base"]).filter(|base| base.starts_with('/')),
        true,
    );
    project.set("theme", "docs");
    project.set_content(&source)?;
    if project.in_site(&source) != "." {
        project.set("project", project.in_site(&source));
    }
    project.set("copy", "used");
    pick_files(project, &config, &source)?;
    project.set("urls", json!({"style": "html", "case": "keep", "index": ["index"]}));
    project.name_keys(&[], &[("aside", "toc")]);
    project.add_syntax(&["vue", "attribute_lists"]);
    project.set("markdown.anchors", "hyphens");
    project.set("markdown.math", is_on(&config["markdown"]["math"]));
    rewrites::read(project, &config["rewrites"], &source)?;
    project.set("nav", theme::sidebars(&own["themeConfig"]["sidebar"]));
    languages(project, &config, &source, main)?;
    theme::look(project, &own, &source);
    project.follow_robots(items(&config["head"]).iter().map(|tag| &tag[1]));
    project.leave_folders("the Vue components", &[&path::join(&source, "components")]);
    if project.find(&[".vitepress/theme/index"], &SCRIPTS).is_some() {
        project.leave("the theme in .vitepress/theme/");
    }
    for plugin in items(&config["vite"]["plugins"]).iter().filter_map(|plugin| text(&plugin["$package"])) {
        project.leave(format!("the plugin {plugin}"));
    }
    Ok(())
}

fn configuration(project: &mut Project) -> Outcome<Value> {
    let find =
        |extension: &&str| project.find(&[".vitepress/config/index", ".vitepress/config"], &[extension]);
    let Some(file) = SCRIPTS.iter().find_map(find) else { return Ok(json!({})) };
    project.file = file;
    let config = project.configuration(&json!({"extends": [null]}))?.map(with_bases);
    project.require_certain(&config, &["/extends", "/srcDir", "/srcExclude", "/vite/publicDir"])?;
    project.refuse_locks(&config)?;
    project.require_known(&config.value, "rewrites")?;
    Ok(config.value)
}

/// A configuration laid over those that it `extends`. That key stays only if its value has failed.
fn with_bases(config: &Value) -> Value {
    let mut own = config.clone();
    let Some(mut base) = own.as_object_mut().and_then(|own| own.shift_remove("extends")) else { return own };
    if base["$results"].is_array() {
        base = base["$results"][0].take();
    }
    let mut all = match base["$package"].as_str() {
        Some("") => return config.clone(),
        // A theme's package knows of a site's private pages only what it has been told.
        Some(_) => {
            json!({"srcDir": base["$arguments"][0]["srcDir"], "srcExclude": base["$arguments"][0]["srcExclude"]})
        }
        None => with_bases(&base),
    };
    extend(&mut all, &own);
    all
}

fn pick_files(project: &mut Project, config: &Value, source: &str) -> Outcome {
    project.push("include", "_*");
    let mut excluded = texts(&config["srcExclude"]);
    // A page with `[name]` in its path is a template for many.
    excluded.extend(["**/dist/**", r"**/*\[*\]*"].map(String::from));
    Globbing::new(project, Library::Tinyglobby, &["**/*.md".into()], &excluded)?.apply(
        project,
        source,
        |_| true,
    )?;
    project.ignore(source, "*.html");
    let typed = &config["vite"]["publicDir"];
    let public = match typed.as_str() {
        _ if *typed == false => return Ok(()),
        Some(whole) if whole.starts_with('/') => project.scripted_path(typed).unwrap_or_default(),
        other => path::join(source, other.unwrap_or("public")),
    };
    project.add_folder("static", &public)?;
    if path::below(source, &public).is_some_and(|below| !below.is_empty()) {
        project.ignore(&public, "!/**");
    }
    Ok(())
}

/// The configuration as it holds in one language, which may have a file of its own among its pages.
fn locale(project: &mut Project, config: &Value, source: &str, key: &str) -> Outcome<Value> {
    let mut own = config.clone();
    let mut lay_over = |layer: &Value| {
        for name in ["sidebar", "nav"].into_iter().filter(|name| !layer["themeConfig"][name].is_null()) {
            own["themeConfig"].as_object_mut().and_then(|theme| theme.shift_remove(name));
        }
        merge(&mut own, if layer.is_object() { layer } else { &Value::Null });
    };
    lay_over(&config["locales"][key]);
    let stem = path::join(
        source,
        if key == "root" { "config".to_owned() } else { format!("{key}/config") }.as_str(),
    );
    let is_additional = |file: &String| {
        project.text(file).is_ok_and(|it| it.text.contains("themeConfig") || it.text.contains("vitepress"))
    };
    if let Some(file) = project.find(&[&stem], &SCRIPTS).filter(is_additional) {
        lay_over(&project.evaluate(&file, &json!({}))?.value);
    }
    Ok(own)
}

fn languages(project: &mut Project, config: &Value, source: &str, main: &str) -> Outcome {
    // One without a folder is a link to another site.
    let is_here = |key: &str| {
        key == "root"
            || project.pages_under(source).iter().any(|page| page.split('/').any(|part| part == key))
    };
    let keys: Vec<&String> =
        entries(&config["locales"]).map(|(key, _)| key).filter(|key| is_here(key)).collect();
    for key in keys.iter().filter(|key| keys.len() > 1 || **key != "root") {
        let own = locale(project, config, source, key)?;
        let tag = language(&config["locales"][key]["lang"])
            .or(language(&key.as_str().into()).filter(|_| *key != main));
        let tag = tag.or(language(&own["lang"])).unwrap_or("en".into());
        let is_main = *key == main;
        let values = json!({
            "name": text(&own["label"]),
            "title": text(&own["title"]).filter(|title| project.get("title") != title),
            "description": text(&own["description"]).filter(|_| !is_main),
            "dir": text(&own["dir"]).filter(|dir| dir == "rtl"),
            "folder": (*key != "root").then_some(key),
            "url": (is_main && *key != "root").then_some(key),
            "nav": (!is_main).then(|| theme::sidebars(&own["themeConfig"]["sidebar"])),
        });
        project.insert("languages", &tag, values);
        let links = theme::links(&own["themeConfig"]["nav"]);
        if !links.is_empty() {
            project.insert("extra.links", &tag, links);
        }
    }
    Ok(())
}
