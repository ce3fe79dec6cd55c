//! The docs of Docusaurus, in their versions.

use serde_json::{Value, json};

use super::instance::{Instance, Locale};
use super::navbar::Entrances;
use super::sidebars::Sidebars;
use crate::diagnostic::{Code, Diagnostic};
use crate::import::project::{Outcome, Project};
use crate::import::values::{as_folder_url, is_on, text, texts};
use crate::source::path;

const CURRENT: &str = "current";

struct Version {
    name: String,
    label: String,
    folder: String,
    sidebars: Option<String>,
    url: String,
}

/// The one that readers get first stands first.
fn versions(project: &mut Project, instance: &Instance) -> Outcome<Vec<Version>> {
    let (options, prefix) = (&instance.options, instance.id().map(|id| id + "_").unwrap_or_default());
    let file = format!("{prefix}versions.json");
    let mut names = if project.has_file(&file) && !is_on(&options["disableVersioning"]) {
        texts(&project.data(&file)?)
    } else {
        Vec::new()
    };
    if options["includeCurrentVersion"] != false {
        names.insert(0, CURRENT.into());
    }
    if options["onlyIncludeVersions"].is_array() {
        names.retain(|name| texts(&options["onlyIncludeVersions"]).contains(name));
    }
    let last = text(&options["lastVersion"])
        .or(names.iter().find(|name| *name != CURRENT).cloned())
        .unwrap_or(CURRENT.into());
    names.sort_by_key(|name| *name != last);
    let mut versions = Vec::new();
    for name in names {
        let own = &options["versions"][&name];
        let (folder, sidebars, usual) = if name == CURRENT {
            let named = project.scripted_path(&options["sidebarPath"]);
            (instance.folder.clone(), named, "next")
        } else {
            let sidebars =
                project.find(&[&format!("{prefix}versioned_sidebars/version-{name}-sidebars")], &["json"]);
            (format!("{prefix}versioned_docs/version-{name}"), sidebars, name.as_str())
        };
        let below = own["path"].as_str().unwrap_or(if name == last { "" } else { usual });
        let url = as_folder_url(&path::join(&instance.url, below));
        let label = text(&own["label"]).unwrap_or(if name == CURRENT { "Next".into() } else { name.clone() });
        if project.folder(&folder)?.is_some() {
            versions.push(Version { name, label, folder, sidebars, url });
        } else if name != CURRENT {
            let message = format!("the version `{name}` is left out, because there is no folder `{folder}`");
            let place = project.text(&file).ok().and_then(|source| {
                let start = source.text.find(&format!("\"{name}\""))? + 1;
                Some(source.at(start..start + name.len()))
            });
            let hint = "if a script puts it there, run that first";
            project.notes.push(Diagnostic::warning(Code::Import, message).at(place).with_hint(hint));
        }
    }
    Ok(versions)
}

pub(super) fn read(
    project: &mut Project,
    instance: &Instance,
    locales: &[Locale],
    entrances: &mut Entrances,
) -> Outcome {
    let versions = versions(project, instance)?;
    // A site has one set of versions. Those of further docs are plain folders.
    let has_switcher = versions.len() > 1 && project.get("versions").is_null();
    for (index, version) in versions.iter().enumerate() {
        let is_mounted = index == 0 || !has_switcher;
        let key = if is_mounted { version.url.trim_matches('/') } else { "" };
        let is_collapsed =
            instance.options["sidebarCollapsed"] != false && instance.options["sidebarCollapsible"] != false;
        let sidebars =
            Sidebars::read(project, version.sidebars.as_deref(), &version.folder, key, is_collapsed)?;
        instance.pick_pages(project, &version.folder)?;
        let is_hidden = instance.options["versions"][&version.name]["noIndex"] == true;
        if is_hidden {
            project.forbid_indexing(&version.folder);
        }
        let mut entry = json!({"name": version.name, "label": version.label});
        if is_mounted {
            project.mount(&version.folder, key)?;
            for (name, sidebar) in sidebars.named(&version.url) {
                project.insert("nav", &name, sidebar);
            }
        } else {
            let nav: Value = sidebars.named("/").into_iter().collect();
            entry = json!({"name": version.name, "label": version.label, "content": project.in_site(&version.folder), "url": version.url, "nav": nav});
        }
        if has_switcher {
            project.push("versions", entry);
        }
        for locale in locales {
            let name = if version.name == CURRENT {
                CURRENT.to_owned()
            } else {
                format!("version-{}", version.name)
            };
            let translated = format!("{}/{name}", instance.translated(locale));
            if let Some(folder) = project.folder(&translated)? {
                let url = as_folder_url(&path::join(&locale.name, key));
                project.push(
                    "mounts",
                    json!({"path": folder, "url": url, "version": (!is_mounted).then_some(&version.name)}),
                );
                instance.pick_translations(project, &translated, &version.folder)?;
                if is_hidden {
                    project.forbid_indexing(&translated);
                }
            }
        }
        if index == 0 {
            project.set("versions_of", has_switcher.then_some(version.url.as_str()));
            entrances.docs.push((instance.id(), sidebars));
        }
    }
    if project.get("taxonomies").is_null() {
        project.set("taxonomies", json!([{"name": "tags", "url": format!("{}tags/", instance.url)}]));
    }
    Ok(())
}

pub(super) fn edit_url(project: &mut Project, instances: &[Instance]) {
    let Some(instance) = instances.iter().find(|instance| !instance.options["editUrl"].is_null()) else {
        return;
    };
    let typed = &instance.options["editUrl"];
    if let Some(address) = text(typed) {
        project.set_edit_url(&address, "");
    } else if let Some(address) =
        typed["$results"][0].as_str().and_then(|address| address.strip_suffix("{page}"))
    {
        project.set_edit_url(address, &instance.folder);
    }
}
