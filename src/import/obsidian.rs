//! An Obsidian vault. It has no addresses of its own to keep.

use serde_json::{Value, json};

use super::pages::FOR_TOOLS;
use super::project::{Outcome, Project};
use super::values::{is_off, is_on, text, texts, words};
use crate::source::path;

/// The settings that name a folder of templates, and their keys.
const TEMPLATES: [(&str, &str); 2] =
    [("templates.json", "folder"), ("plugins/templater-obsidian/data.json", "templates_folder")];

pub(super) fn read(project: &mut Project) -> Outcome {
    let (app, publish) = (setting(project, "app.json")?, setting(project, "publish.json")?);
    let readme = project.text("README.md").ok();
    project.set(
        "title",
        readme
            .and_then(|readme| words(&readme.text.lines().find_map(|line| line.strip_prefix("# "))?.into())),
    );
    project.set("theme", "docs");
    project.set_content("")?;
    project.set("copy", "used");
    project.set("urls.aliases", "names");
    project.set("links.by_name", true);
    project.name_keys(&["aliases", "permalink"], &[("cover", "image")]);
    project.add_syntax(&["callouts", "comments", "embeds", "inline_footnotes", "mark"]);
    if !is_on(&app["strictLineBreaks"]) {
        project.set("markdown.soft_break", "br");
    }
    let mut templates = Vec::new();
    for (file, key) in TEMPLATES {
        templates.extend(text(&setting(project, file)?[key]).map(|folder| path::join("", &folder)));
    }
    if templates.is_empty() {
        templates.extend(
            ["Templates", "templates"]
                .map(String::from)
                .into_iter()
                .filter(|folder| project.has_folder(folder)),
        );
    }
    for folder in templates.into_iter().chain(texts(&publish["excluded"])).filter(|folder| !folder.is_empty())
    {
        project.ignore_file(&folder);
    }
    project.ignore("", FOR_TOOLS);
    project.ignore("", "*.excalidraw.md");
    // Attachments are published only if a note uses them, whatever their folder is called.
    let attachments = text(&app["attachmentFolderPath"]).map(|folder| path::join("", &folder));
    project.push(
        "include",
        attachments
            .filter(|it| it.starts_with('_'))
            .map(|it| globset::escape(it.split('/').next().unwrap_or_default())),
    );
    choose_notes(project, &texts(&publish["included"]));
    for plugin in texts(&setting(project, "community-plugins.json")?) {
        project.leave(format!("the plugin {plugin}"));
    }
    Ok(())
}

fn setting(project: &Project, name: &str) -> Outcome<Value> {
    let file = format!(".obsidian/{name}");
    if project.has_file(&file) { project.data(&file) } else { Ok(Value::Null) }
}

/// A vault that picks folders, or whose notes say only `publish: true`, publishes no others but those with a `permalink`.
fn choose_notes(project: &mut Project, folders: &[String]) {
    let notes: Vec<(String, Value)> =
        project.pages_under("").into_iter().map(|note| (note.clone(), project.front_matter(&note))).collect();
    let says = |test: fn(&Value) -> bool| notes.iter().any(|(_, meta)| test(&meta["publish"]));
    if folders.is_empty() && (says(is_off) || !says(is_on)) {
        return;
    }
    project.add_defaults("", "**", json!({"publish": false}));
    let silent = notes.iter().filter(|(_, meta)| meta["publish"].is_null());
    let (addressed, others): (Vec<_>, Vec<_>) =
        silent.partition(|(_, meta)| text(&meta["permalink"]).is_some());
    for (note, _) in addressed {
        project.add_defaults("", &globset::escape(note), json!({"publish": true}));
    }
    if folders.is_empty() && !others.is_empty() {
        let message =
            format!("some notes say `publish: true`, so the {} that do not are held back", others.len());
        project.advise(message, "add it to those that should be published");
    }
    for folder in folders {
        project.add_defaults(folder, "**", json!({"publish": true}));
    }
}
