//! The folders that Hugo reads pages and static files from.

use serde_json::Value;

use super::matching::{self, Filter};
use crate::import::project::{Outcome, Project};
use crate::import::selection::{Pattern, Selection};
use crate::import::values::{items, text, texts};
use crate::source::path;

pub(super) struct Mount {
    pub folder: String,
    /// Its place in the content, or among the static files.
    pub at: String,
    /// The language of its pages that name none.
    pub language: String,
    /// Patterns of the files that it has, each with whether it includes or excludes. The first that matches decides.
    files: Vec<(String, bool)>,
}

impl Mount {
    fn plain(folder: &str, language: &str) -> Self {
        Self {
            folder: path::join("", folder),
            at: String::new(),
            language: language.into(),
            files: Vec::new(),
        }
    }

    /// A selection with those of its patterns that hold for later files too, and the test of a path below it.
    pub fn selection(&self, project: &Project) -> Outcome<(Selection, impl Fn(&str) -> bool + use<>)> {
        let mut selection = Selection::of(&self.folder);
        let mut rules = Vec::new();
        for (typed, includes) in &self.files {
            // The folders on the way to what is included are entered.
            let ways = path::folders_around(typed).filter(|_| *includes);
            let ways: Vec<Pattern> = ways.filter_map(|way| matching::pattern(project, way).ok()).collect();
            rules.push((matching::pattern(project, typed)?, ways, *includes));
            match Pattern::hugo(typed) {
                Some(pattern) if !includes => {
                    selection.globs_of(&pattern).into_iter().for_each(|glob| selection.hold(glob))
                }
                _ if typed == "**" => {}
                _ => selection.note_gap(),
            }
        }
        let admits = move |path: &str, is_folder: bool| {
            let decisive = rules.iter().find(|(pattern, ways, _)| {
                pattern.matches(path) || (is_folder && ways.iter().any(|way| way.matches(path)))
            });
            decisive.map_or(rules.iter().all(|(.., includes)| !includes), |(.., includes)| *includes)
        };
        let has = move |file: &str| {
            let file = file.to_lowercase();
            admits(&file, false) && path::folders_around(&file).all(|folder| admits(folder, true))
        };
        Ok((selection, has))
    }
}

/// Those under `module.mounts` for `content` or `static`. With any, Hugo no longer reads its usual folder.
/// `languages` starts with the main one.
fn configured(
    project: &Project,
    config: &Value,
    component: &str,
    languages: &[String],
) -> Outcome<Vec<Mount>> {
    let mut mounts = Vec::new();
    for typed in items(&config["module"]["mounts"]) {
        let (Some(source), Some(target)) = (text(&typed["source"]), text(&typed["target"])) else { continue };
        let target = path::join("", &target);
        let Some(at) = path::below(component, &target) else { continue };
        let wanted = Filter::of_languages(project, typed)?;
        let language = languages.iter().find(|language| wanted.admits(language)).cloned().unwrap_or_default();
        let excluded = texts(&typed["excludefiles"]).into_iter().map(|glob| format!("! {glob}"));
        let globs = texts(&typed["files"]).into_iter().chain(texts(&typed["includefiles"])).chain(excluded);
        let rule = |glob: String| {
            let excluded = glob.strip_prefix("! ");
            (excluded.unwrap_or(&glob).trim_start_matches('/').to_owned(), excluded.is_none())
        };
        let files = globs.map(rule).collect();
        mounts.push(Mount { folder: path::join("", &source), at: at.into(), language, files });
    }
    Ok(mounts)
}

/// Sets the folders of pages, and gives them with the main one first.
pub(super) fn content(project: &mut Project, config: &Value, languages: &[String]) -> Outcome<Vec<Mount>> {
    let (main, mut all) = (&languages[0], configured(project, config, "content", languages)?);
    if all.is_empty() {
        let usual = text(&config["contentdir"]).unwrap_or("content".into());
        for language in languages {
            let folder = text(&config["languages"][language]["contentdir"]).unwrap_or(usual.clone());
            all.push(Mount::plain(&folder, language));
        }
    }
    all.sort_by_key(|mount| (mount.language != *main, !mount.at.is_empty()));
    let wanted = all[0].folder.clone();
    let (mut mounts, mut unused) = (Vec::<Mount>::new(), Vec::new());
    for mount in all {
        if mount.language.is_empty() {
            unused.push(mount.folder);
        } else if project.has_file(&mount.folder) {
            warn_of(project, &mount, "only folders can be mounted");
        } else if mounts.iter().any(|other| other.folder == mount.folder) {
            // Another language falls back on the same pages.
        } else if project.folder(&mount.folder)?.is_some_and(|it| mounts.is_empty() || it != ".") {
            mounts.push(mount);
        }
    }
    project.set_content(mounts.first().map_or(&wanted, |first| &first.folder))?;
    for (index, mount) in mounts.iter().enumerate() {
        let url =
            if mount.language == *main { mount.at.clone() } else { path::join(&mount.language, &mount.at) };
        if index > 0 || !url.is_empty() {
            project.mount(&mount.folder, &url)?;
        }
    }
    for folder in unused.iter().filter(|folder| mounts.iter().all(|mount| mount.folder != **folder)) {
        project.ignore_file(folder);
    }
    Ok(mounts)
}

pub(super) fn statics(project: &mut Project, config: &Value, languages: &[String]) -> Outcome {
    let mut all = configured(project, config, "static", languages)?;
    if all.is_empty() {
        let main = &config["languages"][&languages[0]];
        let mut folders =
            texts(if main["staticdir"].is_null() { &config["staticdir"] } else { &main["staticdir"] });
        if folders.is_empty() {
            folders.push("static".into());
        }
        folders.extend((0..=10).flat_map(|number| texts(&config[format!("staticdir{number}")])));
        all.extend(folders.iter().map(|folder| Mount::plain(folder, &languages[0])));
    }
    for mount in all.iter().filter(|mount| !mount.language.is_empty()) {
        if !mount.at.is_empty() || project.has_file(&mount.folder) {
            warn_of(project, mount, "static files can only be copied to the root, folder by folder");
            continue;
        }
        project.add_folder("static", &mount.folder)?;
        if !mount.files.is_empty() {
            let (selection, has) = mount.selection(project)?;
            let files = project.all_files_under(&mount.folder, true);
            selection.write(project, &files, has)?;
        }
    }
    Ok(())
}

fn warn_of(project: &mut Project, mount: &Mount, reason: &str) {
    project.warn(&mount.folder, format!("`{}` is not published, because {reason}", mount.folder));
}
