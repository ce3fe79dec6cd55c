//! VitePress.

mod rewrites;
mod theme;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{entries, is_on, items, language, merge, text, texts};
use crate::source::path;

const SCRIPTS: [&str; 4] = ["ts", "mts", "js", "mjs"];

pub(super) fn read(project: &mut Project) -> Outcome {
    let mut config = json!({});
    if let Some(file) = project.find(&[".vitepress/config", ".vitepress/config/index"], &SCRIPTS) {
        project.file = file.clone();
        config = project.evaluate(&file, &json!({}))?;
        config = project.as_map(config, &file)?;
    }
    project.require_known(&config, &["srcDir", "srcExclude", "rewrites"])?;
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
    project.add_folder("static", &path::join(&source, "public"))?;
    project.push("include", "_*");
    for glob in texts(&config["srcExclude"]) {
        project.ignore(&source, &format!("/{}", path::join("", &glob)));
    }
    // Such a page is a template for many.
    project.ignore(&source, "*[[]*[]]*.md");
    project.ignore(&source, "*.{html,mdx}");
    project.ignore(&source, "!/public/**");
    project.set("urls", json!({"style": "html", "case": "keep", "index": ["index"]}));
    project.name_keys(&[], &[("aside", "toc")]);
    project.add_syntax(&["vue", "attribute_lists"]);
    project.set("markdown.anchors", "hyphens");
    project.set("markdown.math", is_on(&config["markdown"]["math"]));
    rewrites::read(project, &config["rewrites"], &source)?;
    project.set("nav", theme::sidebars(&own["themeConfig"]["sidebar"]));
    languages(project, &config, &source, main)?;
    theme::look(project, &own, &source);
    project.leave_folders("the Vue components", &[&path::join(&source, "components")]);
    if project.find(&[".vitepress/theme/index"], &SCRIPTS).is_some() {
        project.leave("the theme in .vitepress/theme/");
    }
    for plugin in items(&config["vite"]["plugins"]).iter().filter_map(|plugin| text(&plugin["$package"])) {
        project.leave(format!("the plugin {plugin}"));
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
        lay_over(&project.evaluate(&file, &json!({}))?);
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
