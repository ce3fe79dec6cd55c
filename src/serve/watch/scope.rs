//! Which paths can change the site, and which folders must be watched to see them.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use crate::build::Build;
use crate::config;
use crate::source::{GITIGNORE, Plan, Root, canonical, path, publication};

/// A folder in which a new file may belong to the site.
#[derive(PartialEq)]
struct Tree {
    top: PathBuf,
    /// If it holds pages, their folder as a path of the site.
    of_pages: Option<String>,
}

pub(super) struct Scope {
    /// The site's folder as the user named it, and its real place.
    named_root: PathBuf,
    root: PathBuf,
    /// From the last settings that could be read.
    plan: Option<Plan>,
    trees: Vec<Tree>,
    /// The files of the last snapshot.
    files: BTreeSet<PathBuf>,
    /// What is read by name, whether it exists or not: settings, includes and the source folders themselves.
    names: BTreeSet<PathBuf>,
    /// The folders in which any new name may change the settings, such as another tool's configuration.
    listed: BTreeSet<PathBuf>,
    /// Whether a file may have had a part in the last build without being one of `files`.
    is_incomplete: bool,
}

impl Scope {
    pub fn new(folder: &Path, plan: Option<Plan>) -> Self {
        let (named_root, root) = (folder.to_owned(), Root::real_path(folder));
        let (trees, files, names, listed) = Default::default();
        let mut scope = Self { named_root, root, plan, trees, files, names, listed, is_incomplete: true };
        scope.learn_names(&Build::default(), false);
        scope
    }

    pub fn has_lost_root(&self) -> bool {
        Root::real_path(&self.named_root) != self.root
    }

    pub fn learn_files(&mut self, build: &Build) {
        self.is_incomplete = build.state.as_ref().is_none_or(|site| {
            !site.inputs.content.diagnostics.is_empty() || !site.inputs.support.diagnostics.is_empty()
        });
        let Some(site) = &build.state else { return };
        self.plan.clone_from(&site.config().plan);
        self.listed =
            site.config().imported.reads.listed.iter().map(|folder| Root::real_path(folder)).collect();
        let files = site
            .inputs
            .content
            .entries
            .iter()
            .map(|entry| &entry.file)
            .chain(site.inputs.support.files.values());
        // A symbolic link can change at either end.
        let places =
            files.filter_map(|file| Some([file.disk_path()?.to_owned(), self.root.join(&file.name)]));
        self.files = places.flatten().collect();
    }

    /// Says whether they differ from those before. Only a build that `is_finished` can show that one is not read.
    pub fn learn_names(&mut self, build: &Build, is_finished: bool) -> bool {
        let fixed = config::SETTINGS_FILES.into_iter().chain(["content", GITIGNORE]);
        let mut spelled: BTreeSet<String> = fixed.map(String::from).collect();
        // A file that could not be read is named by its fault.
        if build.state.is_none() {
            spelled.extend(build.diagnostics.iter().filter_map(|fault| fault.file()).map(String::from));
        }
        if let Some(site) = &build.state {
            spelled.extend(site.included_paths());
            let settings = &site.config().settings;
            spelled.extend(settings.math.assets.iter().map(|folder| format!("{folder}/katex.min.css")));
        }
        let permits = |place: &PathBuf| {
            place.starts_with(&self.root)
                || place.parent() == self.root.parent()
                || self.plan.as_ref().is_some_and(|plan| plan.root.permits(place))
        };
        let both_ends = |name: &String| {
            let place = self.root.join(name);
            let link = place
                .parent()
                .zip(place.file_name())
                .map(|(folder, name)| Root::real_path(folder).join(name));
            link.into_iter().chain([Root::real_path(&place)])
        };
        let mut names: BTreeSet<PathBuf> = spelled.iter().flat_map(both_ends).filter(permits).collect();
        names.extend(self.links_towards(&spelled, build));
        for site in build.state.iter() {
            names.extend(site.config().imported.reads.places().cloned());
            names.extend(site.inputs.history.iter().flat_map(|history| history.heads.iter().cloned()));
        }
        // Until the settings can be read again, the pages' includes are not known.
        if build.state.is_none() || !is_finished {
            names.extend(self.names.iter().cloned());
        }
        std::mem::replace(&mut self.names, names) != self.names
    }

    /// The symbolic links on the way to the site's folders and to these of its paths. Each may be pointed elsewhere.
    fn links_towards(&self, paths: &BTreeSet<String>, build: &Build) -> Vec<PathBuf> {
        let support = build.state.iter().flat_map(|site| site.inputs.support.files.values());
        let on_disk = support.filter(|file| file.disk_path().is_some()).map(|file| file.name.as_str());
        let mounted = self.plan.iter().flat_map(|plan| &plan.mounts).map(|mount| mount.folder.as_str());
        let folders: BTreeSet<&str> = (paths.iter().map(String::as_str).chain(on_disk).map(path::parent))
            .chain(mounted)
            .flat_map(|folder| path::folders_around(folder).chain([folder]))
            .collect();
        let places = folders.into_iter().map(|folder| self.root.join(folder));
        let places = places.chain(self.named_root.ancestors().map(Path::to_owned));
        let link_itself = |place: PathBuf| Some(Root::real_path(place.parent()?).join(place.file_name()?));
        places.filter(|place| place.is_symlink()).filter_map(link_itself).chain([self.root.clone()]).collect()
    }

    /// Whether a name that has just appeared can change the settings.
    pub fn may_be_configuration(&self, place: &Path) -> bool {
        let name = place.file_name().unwrap_or_default().to_string_lossy();
        place.parent().is_some_and(|folder| folder == self.root || self.listed.contains(folder))
            && !is_scratch_file(&name)
            && !name.starts_with(".marquetry")
            && self.plan.as_ref().is_none_or(|plan| plan.output != place)
    }

    /// Whether a change at this path can change the site.
    pub fn concerns(&self, place: &Path) -> bool {
        if place.file_name().is_some_and(|name| is_scratch_file(&name.to_string_lossy())) {
            return false;
        }
        let is_in_content = |file: &Path| {
            let Some(folder) = file.parent() else { return false };
            self.trees.iter().any(|tree| tree.top.starts_with(folder) || self.holds(tree, folder, || true))
        };
        (place.ends_with(GITIGNORE) && is_in_content(place))
            || self.was_read(place)
            || self.trees.iter().any(|tree| self.holds(tree, place, || place.is_dir()))
    }

    /// Whether this was a temporary file: no build has seen it, and none will.
    pub fn came_and_went(&self, place: &Path) -> bool {
        !self.is_incomplete && !self.was_read(place) && place.symlink_metadata().is_err()
    }

    /// Whether this was and is a markdown file of the site.
    pub fn is_page(&self, place: &Path) -> bool {
        !self.is_incomplete
            && self.files.contains(place)
            && place.to_str().is_some_and(path::is_markdown)
            && place.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
    }

    /// Whether the path, or one under it, had a part in the last build.
    fn was_read(&self, place: &Path) -> bool {
        let has = |set: &BTreeSet<PathBuf>| {
            let mut from_here = set.range::<Path, _>((Bound::Included(place), Bound::Unbounded));
            from_here.next().is_some_and(|first| first.starts_with(place))
        };
        has(&self.files) || has(&self.names) || self.trees.iter().any(|tree| tree.top.starts_with(place))
    }

    fn holds(&self, tree: &Tree, place: &Path, is_folder: impl Fn() -> bool) -> bool {
        let Ok(below) = place.strip_prefix(&tree.top) else { return false };
        if self.plan.as_ref().is_some_and(|plan| place.starts_with(&plan.output)) {
            return false;
        }
        let parts: Vec<_> = below.iter().map(|part| part.to_string_lossy()).collect();
        (1..=parts.len()).all(|count| match &self.plan {
            Some(plan) if let Some(folder) = &tree.of_pages => publication::is_content(
                plan,
                folder,
                &parts[..count].join("/"),
                count < parts.len() || is_folder(),
            ),
            // A hidden file in `static/` is published.
            Some(_) => !matches!(&*parts[count - 1], ".git" | ".DS_Store" | "node_modules"),
            None => !parts[count - 1].starts_with(['.', '_']) && parts[count - 1] != "node_modules",
        })
    }

    /// Looks through the site for the folders to watch.
    pub fn folders(&mut self) -> BTreeSet<PathBuf> {
        let mounted = self
            .plan
            .as_ref()
            .map_or(vec![""], |plan| plan.mounts.iter().map(|mount| &*mount.folder).collect());
        let tree = |folder: &str| Tree {
            top: Root::real_path(&self.root.join(folder)),
            of_pages: Some(folder.to_owned()),
        };
        let of_pages: Vec<Tree> = mounted.into_iter().map(tree).collect();
        let others = self
            .plan
            .iter()
            .flat_map(Plan::source_folders)
            .filter(|folder| of_pages.iter().all(|tree| tree.top != *folder));
        self.trees = others.map(|top| Tree { top, of_pages: None }).collect();
        self.trees.extend(of_pages);

        let (mut folders, mut next) = (BTreeSet::new(), 0);
        while let Some(tree) = self.trees.get(next) {
            for linked in self.walk(tree, &mut folders) {
                if !self.trees.contains(&linked) {
                    self.trees.push(linked);
                }
            }
            next += 1;
        }
        let known = self.files.iter().chain(&self.names).chain(self.trees.iter().map(|tree| &tree.top));
        let mut parents: Vec<&Path> = known.filter_map(|place| place.parent()).collect();
        parents.dedup();
        // What does not exist yet will first show in the nearest folder that does.
        let existing = parents.into_iter().filter_map(|parent| {
            parent.ancestors().find_map(|folder| canonical(folder).ok().filter(|real| real.is_dir()))
        });
        folders.extend(existing);
        folders.extend(self.listed.iter().filter(|folder| folder.is_dir()).cloned());
        folders
    }

    /// Adds the folders of a tree, and gives the trees that symbolic links in it lead to.
    fn walk(&self, tree: &Tree, folders: &mut BTreeSet<PathBuf>) -> Vec<Tree> {
        let (mut waiting, mut linked) = (vec![tree.top.clone()], Vec::new());
        while let Some(folder) = waiting.pop() {
            let Ok(entries) = fs::read_dir(&folder) else { continue };
            let others =
                entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_file()));
            for place in others.map(|entry| entry.path()).filter(|place| self.holds(tree, place, || true)) {
                match canonical(&place).ok().filter(|real| real.is_dir()) {
                    Some(real) if real == place => waiting.push(real),
                    Some(top) if self.plan.as_ref().is_some_and(|plan| plan.root.permits(&top)) => {
                        linked.push(Tree { top, of_pages: tree.of_pages.clone() })
                    }
                    _ => {}
                }
            }
            folders.insert(folder);
        }
        linked
    }
}

/// The swap, backup and lock files of Vim, Emacs, Kate, JetBrains' editors and Chromium, and our own staging.
fn is_scratch_file(name: &str) -> bool {
    let endings = ["~", "___jb_tmp___", "___jb_old___", ".crswap", ".kate-swp", ".marquetry-staging"];
    let is_vims = name.starts_with('.') && path::has_extension(name, &["swp", "swo", "swn", "swx", "swpx"]);
    is_vims
        || name == "4913"
        || name.starts_with(".#")
        || (name.starts_with('#') && name.ends_with('#'))
        || endings.iter().any(|ending| name.ends_with(ending))
}
