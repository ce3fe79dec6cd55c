//! The files in which plugins take settings for a whole folder.

use serde_json::{Value, json};

use super::exclusions::is_locked;
use super::plugins::Plugin;
use crate::import::project::Project;
use crate::import::values::{is_on, text};
use crate::source::path;

/// The keys that mean the same here.
const INHERITED: [&str; 7] = ["authors", "categories", "description", "draft", "robots", "search", "tags"];

pub(super) fn read(project: &mut Project, plugins: &[Plugin], docs: &str) {
    let options =
        |name: &str| plugins.iter().find(|plugin| plugin.name == name).map(|plugin| &plugin.options);
    let file_of = |plugin, key: &str, usual: &str| Some(text(&options(plugin)?[key]).unwrap_or(usual.into()));
    let meta = file_of("meta", "meta_file", ".meta.yml").unwrap_or(".meta.yml".into());
    let navs =
        [file_of("awesome-pages", "filename", ".pages"), file_of("awesome-nav", "filename", ".nav.yml")];
    for file in project.all_files_under(docs, false) {
        let (whole, name) = (path::join(docs, &file), path::file_name(&file));
        if name == meta {
            let values = project.data(&whole).unwrap_or(json!({"draft": true}));
            if options("encryptcontent").is_some() && is_locked(&values) {
                project.ignore(path::parent(&whole), "*.{md,markdown}");
            }
            // The plugin takes the folder's path as the start of a page's, so `soon/` also covers `soon-too.md`.
            if options("meta").is_some() && is_on(&values["draft"]) && name != file {
                let start = globset::escape(path::parent(&file));
                project.add_defaults(docs, &format!("{start}*"), json!({"draft": true}));
            }
            inherit(project, path::parent(&whole), values);
        } else if navs.iter().flatten().any(|nav| nav == name)
            && name != file
            && project.data(&whole).is_ok_and(|nav| is_on(&nav["hide"]))
        {
            project.add_defaults(path::parent(&whole), "**", json!({"sidebar": {"hidden": true}}));
        }
    }
}

/// Gives front matter to the pages in a folder.
fn inherit(project: &mut Project, folder: &str, mut values: Value) {
    if let Some(map) = values.as_object_mut() {
        map.retain(|key, _| INHERITED.contains(&key.as_str()));
        project.add_defaults(folder, "**", values);
    }
}
