//! What Hugo does not publish.

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::values::{is_off, is_on, items, text, texts};
use crate::source::path;

pub(super) fn read(project: &mut Project, config: &Value, content: &str) -> Outcome {
    project.set("hold_future", !is_on(&config["buildfuture"]));
    project.set("hold_back", json!(["in_bundles", "under_drafts"]));
    if is_on(&config["builddrafts"]) {
        project.warn("rafts", "drafts are held back, although `buildDrafts` is on; pass `--drafts`".into());
    }
    for cascade in items(&config["cascade"]) {
        let is_held = is_on(&cascade["draft"])
            || ["build", "_build"]
                .iter()
                .any(|key| text(&cascade[key]["render"]).is_some_and(|it| it != "always"));
        let target = text(&cascade["target"]["path"]).or(text(&cascade["_target"]["path"]));
        project.add_defaults(
            content,
            target.as_deref().unwrap_or("**"),
            json!({"publish": is_held.then_some(false)}),
        );
    }
    build_options(project, content);
    for pattern in texts(&config["ignorefiles"]) {
        let in_bytes = syntax::Config::new().unicode(false).utf8(false);
        let regex = Regex::builder().syntax(in_bytes).build(&pattern);
        let regex =
            regex.map_err(|_| project.unreadable(&format!("`{pattern}` is no regular expression")))?;
        for file in project.files_under(content).iter().map(|file| path::join(content, file)) {
            if regex.is_match(&format!("/{}", project.path(&file))) {
                project.ignore_file(&file);
            }
        }
        project.leave(format!("`ignoreFiles` for files that are added later: {pattern}"));
    }
    Ok(())
}

/// The options under `build`, in the pages of sections and bundles.
fn build_options(project: &mut Project, content: &str) {
    let files = project.files_under(content);
    for file in
        files.iter().filter(|file| path::is_markdown(file) && matches!(path::stem(file), "index" | "_index"))
    {
        let meta = project.front_matter(&path::join(content, file));
        let (cascade, folder) = (&meta["cascade"], path::join(content, path::parent(file)));
        // Pages that are never rendered are there to be included, which a draft cannot be.
        if *option(cascade, "render") == "never"
            && ["target", "_target"].iter().all(|key| cascade[key].is_null())
        {
            project.ignore(&folder, "*.md");
            project.ignore(&folder, "!/_index.md");
        }
        if is_on(&meta["headless"])
            || [&meta, cascade].iter().any(|it| is_off(option(it, "publishResources")))
        {
            ignore_unused(project, &folder);
        }
    }
}

fn option<'a>(meta: &'a Value, key: &str) -> &'a Value {
    if meta["build"].is_null() { &meta["_build"][key] } else { &meta["build"][key] }
}

/// Holds back a folder's files, but for those that its pages name.
fn ignore_unused(project: &mut Project, folder: &str) {
    let (pages, files): (Vec<_>, Vec<_>) =
        project.files_under(folder).into_iter().partition(|file| path::is_markdown(file));
    let rendered = pages.iter().map(|page| path::join(folder, page));
    let texts: Vec<_> = rendered.filter_map(|page| project.text(&page).ok()).collect();
    for file in files {
        if !texts.iter().any(|page| page.text.contains(path::file_name(&file))) {
            project.ignore_file(&path::join(folder, &file));
        }
    }
}
