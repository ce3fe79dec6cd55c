//! An Obsidian vault. It has no addresses of its own to keep.

use serde_json::{Value, json};

use super::pages::FOR_TOOLS;
use super::project::{Outcome, Project};
use super::selection::Selection;
use super::values::{is_off, is_on, text, texts, words};
use crate::source::path;
use crate::source::publication::is_vault_mark;

/// The settings that name a folder of templates, and their keys.
const TEMPLATES: [(&str, &str); 2] =
    [("templates.json", "folder"), ("plugins/templater-obsidian/data.json", "templates_folder")];
/// The plugins that publish only the notes that ask for it, and the key with which a note does.
const PUBLISHERS: [(&str, &str); 2] =
    [("digitalgarden", "dg-publish"), ("obsidian-mkdocs-publisher", "share")];

/// A note's path and its front matter.
type Note = (String, Value);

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
    let notes: Vec<Note> =
        project.pages_under("").into_iter().map(|note| (note.clone(), project.front_matter(&note))).collect();
    exclude_folders(project, &texts(&publish["excluded"]), &notes)?;
    for folder in templates.iter().filter(|folder| !folder.is_empty()) {
        project.ignore_file(folder);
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
    let plugins = texts(&setting(project, "community-plugins.json")?);
    match publishers_key(project, &plugins, &notes)? {
        Some(key) => {
            project.insert("front_matter", &key, "publish");
            project.add_defaults("", "**", json!({"publish": false}));
            let message = format!("only the notes that say `{key}: true` are published");
            project.advise(message, "add it to those that should be");
        }
        None => choose_notes(project, &texts(&publish["included"]), &notes),
    }
    for plugin in plugins {
        project.leave(format!("the plugin {plugin}"));
    }
    Ok(())
}

fn setting(project: &Project, name: &str) -> Outcome<Value> {
    let folder = if is_vault_mark(&project.file) { &project.file } else { ".obsidian" };
    let file = format!("{folder}/{name}");
    if project.has_file(&file) { project.data(&file) } else { Ok(Value::Null) }
}

/// A note that says `publish: true` is published from an excluded folder too.
fn exclude_folders(project: &mut Project, folders: &[String], notes: &[Note]) -> Outcome {
    let folders: Vec<String> =
        folders.iter().map(|it| path::join("", it)).filter(|it| !it.is_empty()).collect();
    let mut selection = Selection::of("");
    for folder in &folders {
        selection.hold(globset::escape(&path::nfc(folder)));
    }
    let asking = notes.iter().filter(|(_, meta)| is_on(&meta["publish"]));
    selection.write(project, &Vec::from_iter(asking.map(|(note, _)| note.clone())), |_| true)
}

fn publishers_key(project: &Project, plugins: &[String], notes: &[Note]) -> Outcome<Option<String>> {
    for (plugin, usual) in PUBLISHERS {
        if plugins.iter().any(|known| known == plugin) {
            let own = setting(project, &format!("plugins/{plugin}/data.json"))?;
            return Ok(Some(text(&own["plugin"]["shareKey"]).unwrap_or(usual.into())));
        }
    }
    // The list of plugins is often not committed, and this key means nothing else.
    let [(_, key), _] = PUBLISHERS;
    Ok(notes.iter().any(|(_, meta)| !meta[key].is_null()).then(|| key.into()))
}

/// A vault that picks folders or notes publishes no others but those with a `permalink`.
fn choose_notes(project: &mut Project, folders: &[String], notes: &[Note]) {
    let count = |test: fn(&Value) -> bool| notes.iter().filter(|(_, meta)| test(&meta["publish"])).count();
    let (chosen, refused, unmarked) = (count(is_on), count(is_off), count(Value::is_null));
    if folders.is_empty() && chosen == 0 {
        return;
    }
    // A public wiki marks nearly every note, and says no where it means no.
    if folders.is_empty() && refused > 0 && unmarked * 10 <= chosen {
        let message = "nearly all notes say `publish`, so those that do not are published".to_owned();
        return project.advise(message, "write `publish: false` in any that should not be");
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
            format!("some notes say `publish: true`, so those that do not are held back: {}", others.len());
        project.advise(message, "add it to those that should be published");
    }
    for folder in folders {
        project.add_defaults(folder, "**", json!({"publish": true}));
    }
}
