//! The site's templates, data and static files at one moment, laid over those of its theme.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::file::{File, Text};
use super::globs::Ignore;
use super::path;
use super::plan::{Plan, SUPPORT_FOLDERS, in_one_place};
use super::publication::is_litter;
use super::root::Root;
use super::secrets::Secret;
use super::theme::{self, Theme};
use super::walk::{Found, Visit, Walk};
use crate::diagnostic::{Code, Diagnostic, Location};

#[derive(Debug, Default)]
pub(crate) struct Support {
    /// By keys such as `layouts/page.html`. The site's own win.
    pub files: BTreeMap<String, Arc<File>>,
    pub themes: Vec<Theme>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Support {
    /// The `given` templates, over the files of the site in `plan`, over those of a theme and its ancestors.
    pub fn read(
        given: &BTreeMap<String, String>,
        plan: Option<&Plan>,
        theme: &str,
    ) -> Result<Self, Diagnostic> {
        let files = given.iter().map(|(key, text)| (key.clone(), File::in_memory(key, text))).collect();
        let mut support = Self { files, ..Self::default() };
        if let Some(plan) = plan {
            support.read_own(plan);
        }
        let themes = theme::chain(plan, theme)?;
        for theme in &themes {
            match plan {
                Some(plan) if !theme.is_embedded => support.read_folders(
                    plan,
                    &theme::folder(plan, &theme.name).unwrap_or_default(),
                    &SUPPORT_FOLDERS,
                ),
                _ => support.add_embedded(&theme.name),
            }
        }
        Ok(Self { themes, ..support })
    }

    pub fn text(&self, key: &str) -> Option<&Text> {
        self.files.get(key)?.text.as_ref()
    }

    /// Whether one of the files was read from this place on disk.
    pub fn has_place(&self, place: &Path) -> bool {
        self.files.values().any(|file| file.disk_path() == Some(place))
    }

    /// The files in a folder, by their paths below it.
    pub fn folder<'a>(&'a self, folder: &str) -> impl Iterator<Item = (&'a str, &'a Arc<File>)> + use<'a> {
        let prefix = format!("{folder}/");
        let from_here = self.files.range(prefix.clone()..);
        from_here.map_while(move |(path, file)| Some((path.strip_prefix(&prefix)?, file)))
    }

    /// Whether a file, by its name, is the site's and not a theme's.
    pub fn is_own(name: &str) -> bool {
        !path::is_embedded(name) && !name.starts_with("themes/")
    }

    fn read_own(&mut self, plan: &Plan) {
        // Another tool's `components/` is its own affair, but for what can only be ours.
        let is_ours = |name: &str, is_folder: bool| {
            !is_folder
                && name.starts_with(char::is_uppercase)
                && path::has_extension(name, &["html", "css", "js", "scss", "ts"])
        };
        if let Some(base) = plan.templates.as_ref().filter(|base| !base.is_empty()) {
            self.read_folders(plan, base, &["components", "static"]);
        }
        for (index, folder) in plan.components.iter().enumerate() {
            if plan.is_foreign && folder == "components" {
                self.read_folder(plan, folder, "components", &is_ours);
                continue;
            }
            self.report_misnamed_components(plan, folder);
            // Only the first folder lies over the theme's, so that no file hides its namesake in another.
            let keys = if index == 0 {
                "components".to_owned()
            } else {
                format!("components/{}", folder.replace("../", ""))
            };
            self.read_folder(plan, folder, &keys, &|below, is_folder| {
                has_role("components", below, is_folder)
            });
        }
        for folder in &plan.statics {
            self.read_folder(plan, folder, "static", &|_, _| true);
        }
        if let Some(folder) = &plan.data {
            self.read_folder(plan, folder, "data", &|below, is_folder| has_role("data", below, is_folder));
        }
        if let Some(base) = &plan.templates {
            let others =
                SUPPORT_FOLDERS.into_iter().filter(|folder| !matches!(*folder, "components" | "static"));
            self.read_folders(plan, base, &others.collect::<Vec<_>>());
        }
    }

    fn report_misnamed_components(&mut self, plan: &Plan, folder: &str) {
        let is_misnamed = |name: &String| {
            name.starts_with(char::is_uppercase)
                && path::has_extension(name, &["htm", "j2", "jinja", "jinja2", "njk", "tera", "vue"])
        };
        for name in plan.root.list(folder).into_iter().filter(is_misnamed) {
            let warning = Diagnostic::warning(Code::Template, "this file is not used")
                .at(Location::of_file(format!("{folder}/{name}")));
            let stem = path::stem(&name);
            self.diagnostics.push(warning.with_hint(format!("a component is `{stem}.html` or `{stem}.tsx`")));
        }
    }

    fn read_folders(&mut self, plan: &Plan, base: &str, folders: &[&str]) {
        for folder in folders {
            self.read_folder(plan, &path::join(base, folder), folder, &|below, is_folder| {
                has_role(folder, below, is_folder)
            });
        }
    }

    /// Reads the site's folder `top`, to keys that start with `folder`.
    fn read_folder(&mut self, plan: &Plan, top: &str, folder: &str, wanted: &dyn Fn(&str, bool) -> bool) {
        // A tool that leaves out the whole folder does so because it is ours.
        let is_shared = folder == "static" && (plan.is_foreign || !plan.ignore.has(&[top]));
        let is_ignored = if is_shared { Ignore::has } else { Ignore::has_by_own };
        let mut secrets = Vec::new();
        let mut wanted = |Visit { below, is_folder, .. }: Visit| {
            let (name, in_site) = (path::file_name(below), format!("{top}/{below}"));
            if !wanted(below, is_folder) || is_ignored(&plan.ignore, &[&in_site]) {
                return false;
            }
            let secret = Secret::named(name, is_folder).filter(|secret| {
                !secret.is_released(&Root::real_path(&plan.root.join(&in_site)), plan.root.included())
            });
            secrets.extend(secret.map(|secret| secret.report(&in_site, true)));
            secret.is_none() && !is_litter(name)
        };
        let files = Walk::new(plan, top, &mut wanted, &mut self.diagnostics).files();
        self.diagnostics.append(&mut secrets);
        let in_bytes: Vec<_> = files.par_iter().map(|file| plan.root.secret_at(&file.disk)).collect();
        for (Found { path, disk, .. }, secret) in files.into_iter().zip(in_bytes) {
            let key = format!("{folder}/{path}");
            let name = format!("{top}/{path}");
            if let Some(secret) = secret {
                self.diagnostics.push(secret.report(&name, true));
                continue;
            }
            match self.files.entry(key) {
                Entry::Vacant(place) => match File::read(name, disk, is_text(place.key())) {
                    Ok(file) => _ = place.insert(Arc::new(file)),
                    Err(error) => self.diagnostics.push(error),
                },
                Entry::Occupied(first)
                    if folder == "static" && Self::is_own(&name) && first.get().name != name =>
                {
                    self.diagnostics.push(in_one_place(&name, &first.get().name))
                }
                Entry::Occupied(_) => {}
            }
        }
    }

    fn add_embedded(&mut self, theme: &str) {
        for (key, bytes) in theme::embedded_files(theme) {
            if let Entry::Vacant(place) = self.files.entry(key) {
                let file = File::embedded(format!("@{theme}/{}", place.key()), bytes, is_text(place.key()));
                place.insert(Arc::new(file));
            }
        }
    }
}

/// Whether a path below a support folder is one that the folder is for.
fn has_role(folder: &str, below: &str, is_folder: bool) -> bool {
    let name = path::file_name(below);
    let is_of_kind =
        if is_folder { name != "node_modules" } else { path::has_extension(name, extensions_in(folder)) };
    is_published(folder) || (is_of_kind && !name.starts_with('.'))
}

/// Whether a support folder holds files of any kind, for readers.
fn is_published(folder: &str) -> bool {
    matches!(folder, "static" | "assets")
}

fn is_text(support_path: &str) -> bool {
    !is_published(support_path.split('/').next().unwrap_or_default())
        || path::has_extension(support_path, &["scss", "sass"])
}

fn extensions_in(folder: &str) -> &'static [&'static str] {
    match folder {
        "data" => &["yaml", "yml", "toml", "json", "csv", "tsv"],
        "icons" => &["svg"],
        "syntaxes" => &["sublime-syntax", "json"],
        "layouts" => &["html", "css", "js", "svg", "xml", "txt"],
        _ => &["html", "css", "scss", "sass", "js", "ts", "jsx", "tsx", "svg", "xml", "txt"],
    }
}
