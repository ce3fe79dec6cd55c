//! What the projects of other tools hold back of a site that has its own content, and nothing else of them.

use std::collections::BTreeSet;
use std::sync::Arc;

use globset::Glob;
use serde_json::{Map, Value, json};

use super::detect::{self, DEPTH, Found};
use super::finish::folders_of_pages;
use super::imported::Imported;
use super::project::{Project, UNDECIDED};
use super::repository::Repository;
use super::tool::Tool;
use super::tools::read;
use super::values::{entries, is_on, items, texts};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Root, path};

/// The keys of front matter that keep a page from readers or from search engines.
const KEYS: [&str; 8] =
    ["draft", "expires", "publish", "published", "robots", "sitemap", "starts", "unlisted"];

/// `own` are the site's settings. `nested` are further folders to look at, as paths of the site.
pub(crate) fn holdings(root: &Root, own: &Value, nested: &[String]) -> Result<Imported, Diagnostic> {
    let mut ours = folders_of_pages(own);
    if own["content"].is_null() && own["versions"][0]["content"].is_null() {
        ours.push(if root.has_folder("content") { "content".into() } else { String::new() });
    }
    let mut holdings = Holdings { root, own, ours, taken: Imported::default() };
    let places = holdings.places(nested);
    for height in 0..=DEPTH {
        // Without git to say where the repository ends, a project may read only what lies under it.
        let repository = Arc::new(Repository::around(root, height));
        let mut all = if height == 0 { detect::nearest_sure(&repository, None) } else { Vec::new() };
        for place in places.iter().filter(|place| height_of(place) == height) {
            let folder = path::join(&repository.site, place);
            if !path::climbs_out(&folder) {
                all.extend(detect::projects_in(&repository, &folder));
            }
        }
        all.sort();
        all.dedup();
        for found in all.into_iter().filter(|found| !found.is_only_a_package()) {
            holdings.take_from(&repository, found, height > 0)?;
        }
    }
    Ok(holdings.taken)
}

/// How many folders a path of the site climbs.
fn height_of(path: &str) -> usize {
    path.split('/').take_while(|part| *part == "..").count()
}

struct Holdings<'a> {
    root: &'a Root,
    own: &'a Value,
    /// The site's folders of pages.
    ours: Vec<String>,
    taken: Imported,
}

impl Holdings<'_> {
    /// The folders in which the configuration for some of those pages may lie: theirs, and those around them.
    fn places(&self, nested: &[String]) -> BTreeSet<String> {
        let mut places: BTreeSet<String> = (0..=DEPTH).map(|up| path::join("", &"../".repeat(up))).collect();
        for folder in &self.ours {
            places.extend(path::folders_around(folder).chain([folder.as_str()]).map(str::to_owned));
        }
        places.extend(nested.iter().cloned());
        places
    }

    fn shares_pages_with(&self, project: &Project) -> bool {
        let real = |folder: &String| Root::real_path(&self.root.join(folder));
        let theirs: Vec<_> = folders_of_pages(&project.settings).iter().map(real).collect();
        self.ours
            .iter()
            .map(real)
            .any(|ours| theirs.iter().any(|it| it.starts_with(&ours) || ours.starts_with(it)))
    }

    /// Each of the site's folders that is a symbolic link, with the folder that it leads to.
    fn links(&self) -> impl Iterator<Item = (&String, String)> {
        self.ours.iter().filter_map(|folder| {
            let real = Root::real_path(&self.root.join(folder));
            let real =
                real.strip_prefix(self.root.folder()).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
            (real != *folder).then_some((folder, real))
        })
    }

    /// A project's folders of pages, also as the site's links spell them.
    fn folders_of(&self, project: &Project) -> Vec<String> {
        let theirs = project.folders_of_pages();
        let is_theirs = |real: &str| theirs.iter().any(|folder| path::below(folder, real).is_some());
        let linked: Vec<String> =
            self.links().filter(|(_, real)| is_theirs(real)).map(|(link, _)| link.clone()).collect();
        [theirs, linked].concat()
    }

    fn take_from(
        &mut self,
        repository: &Arc<Repository>,
        found: Found,
        is_above: bool,
    ) -> Result<(), Diagnostic> {
        let mut project = Project::new(repository, found.tool, found.folder, found.mark);
        let outcome = read(&mut project);
        self.taken.reads.files.extend(repository.reads().files);
        // A configuration that fails early does not tell where its pages are.
        let holds_back = outcome.as_ref().is_err_and(|error| error.message().contains(UNDECIDED));
        let may_share =
            project.get("content").is_null() && !project.lacks_content && (holds_back || !is_above);
        if !self.shares_pages_with(&project) && !may_share {
            return Ok(());
        }
        outcome.map_err(|error| {
            error.with_hint("it may hold pages back: mend it, or write `from: none` in `marquetry.yaml`")
        })?;
        self.take_globs(&project);
        self.take_rules(&project);
        self.take_comments(&project);
        project.notes.retain(|note| note.severity() == Severity::Hint);
        let message = format!("what this project of {} holds back is not published", project.tool.name());
        project.advise(message, "`include` takes back a page by its path, and `from: none` takes back all");
        let folders = self.folders_of(&project);
        if project.get("copy") == "used" && self.own["copy"].is_null() {
            self.taken.copies_only_used.extend(folders.iter().cloned());
        }
        self.taken.folders.extend(folders);
        self.taken.notes.append(&mut project.notes);
        self.taken.reads.add(repository.reads());
        Ok(())
    }

    fn push(&mut self, key: &str, item: Value) {
        if let Value::Array(items) = self.taken.settings.entry(key).or_insert(json!([])) {
            items.push(item);
        }
    }

    fn take_globs(&mut self, project: &Project) {
        for line in texts(project.get("ignore")) {
            let (sign, glob) = line.strip_prefix('!').map_or(("", &*line), |rest| ("!", rest));
            // A site in a folder that the project leaves out is no part of the project.
            for glob in self.spellings(glob).into_iter().filter(|it| it != "/**" || it == glob) {
                self.push("ignore", format!("{sign}{glob}").into());
            }
        }
        for entry in items(project.get("defaults")) {
            let is_taken = |key: &str| KEYS.contains(&key) || resolves_cascades(project);
            let holding = entries(&entry["values"]).filter(|(key, _)| is_taken(key));
            let values: Map<String, Value> =
                holding.map(|(key, value)| (key.clone(), value.clone())).collect();
            if values.is_empty() {
                continue;
            }
            for glob in self.spellings(entry["path"].as_str().unwrap_or_default()) {
                self.push("defaults", json!({"path": glob, "values": values}));
            }
        }
    }

    /// A glob of the project's as the site spells it: also through its links, and without a start above its folder.
    fn spellings(&self, glob: &str) -> Vec<String> {
        let (mut all, from_site) = (vec![glob.to_owned()], glob.trim_start_matches('/'));
        let height = height_of(from_site);
        if let Some(from_above) = from_site.get("../".len() * height..).filter(|_| height > 0) {
            let mut way: Vec<_> =
                self.root.folder().iter().rev().take(height).map(|it| it.to_string_lossy()).collect();
            way.reverse();
            all.extend(inside_all(from_above, &way.join("/")).into_iter().map(|rest| format!("/{rest}")));
        }
        for (link, real) in self.links() {
            let link = globset::escape(link);
            all.extend(inside_all(from_site, &real).into_iter().map(|rest| format!("/{link}/{rest}")));
        }
        all
    }

    fn take_rules(&mut self, project: &Project) {
        for rule in items(project.get("hold_back")) {
            self.push("hold_back", rule.clone());
        }
        let (settings, holds_future) = (&mut self.taken.settings, is_on(project.get("hold_future")));
        if holds_future {
            settings.insert("hold_future".into(), true.into());
        }
        if !project.get("robots").is_null() {
            settings.insert("robots".into(), project.get("robots").clone());
        }
        if resolves_cascades(project) {
            settings.entry("front_matter").or_insert(json!({}))["cascade"] = Value::Null;
        }
        for (key, meaning) in entries(project.get("front_matter")) {
            // As a `date` it could move the page.
            let meaning = if meaning == "date" && holds_future { Some("starts") } else { meaning.as_str() };
            if let Some(meaning) = meaning.filter(|meaning| KEYS.contains(meaning)) {
                settings.entry("front_matter").or_insert(json!({}))[key] = meaning.into();
            }
        }
    }

    /// A construct does more than hide comments, so only the pages that seem to have one get it.
    fn take_comments(&mut self, project: &Project) {
        let known = texts(&self.own["markdown"]["syntax"]);
        let constructs: Vec<_> =
            project.comment_constructs().filter(|(name, _)| known.iter().all(|it| it != name)).collect();
        if constructs.is_empty() {
            return;
        }
        let (repository, theirs) = (project.repository, self.folders_of(project));
        for folder in &self.ours {
            let files = repository.files_under(&path::join(&repository.site, folder));
            for name in
                files.iter().filter(|file| path::is_markdown(file)).map(|file| path::join(folder, file))
            {
                if theirs.iter().any(|folder| path::below(folder, &name).is_some())
                    && let Ok(page) = repository.read(&path::join(&repository.site, &name))
                {
                    let used =
                        constructs.iter().filter(|(_, signs)| signs.iter().any(|it| page.text.contains(it)));
                    self.taken.comments.extend(used.map(|(construct, _)| (name.clone(), *construct)));
                }
            }
        }
    }
}

/// Whether Hugo's cascades have become `defaults`. Ours have no targets, and would hold back all under them.
fn resolves_cascades(project: &Project) -> bool {
    project.tool == Tool::Hugo && project.get("front_matter").get("cascade").is_some_and(Value::is_null)
}

/// What is left of a glob at the end of a way through several folders.
fn inside_all<'a>(glob: &'a str, way: &str) -> Vec<&'a str> {
    way.split('/')
        .fold(vec![glob], |rests, name| rests.into_iter().flat_map(|rest| inside(rest, name)).collect())
}

/// What is left of a glob inside the folder `name`. A glob of a folder stands for all in it.
fn inside<'a>(glob: &'a str, name: &str) -> Vec<&'a str> {
    match glob.split_once('/').unwrap_or((glob, "")) {
        ("**", "") => vec!["**"],
        ("**", rest) => [vec![glob], inside(rest, name)].concat(),
        (first, rest) if Glob::new(first).is_ok_and(|first| first.compile_matcher().is_match(name)) => {
            vec![if rest.is_empty() { "**" } else { rest }]
        }
        _ => Vec::new(),
    }
}
