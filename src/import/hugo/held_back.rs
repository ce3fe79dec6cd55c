//! What Hugo does not publish.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use serde_json::{Value, json};

use super::cascade::Cascades;
use super::dates::Dates;
use super::matching::Filter;
use super::mounts::Mount;
use super::outputs;
use super::pages::{self, Build, OTHER_FORMATS, Page};
use super::target::Target;
use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, is_on, items, text, texts};
use crate::source::path;

pub(super) fn read(project: &mut Project, config: &Value, mounts: &[Mount], languages: &[String]) -> Outcome {
    if let Some(key) = ["roles", "versions"].into_iter().find(|key| entries(&config[key]).count() > 1) {
        return Err(project.undecided(key, &format!("each of its `{key}` has pages of its own")));
    }
    project.set("hold_back", json!(["in_bundles", "under_drafts"]));
    if is_on(&config["builddrafts"]) {
        project.warn("rafts", "drafts are held back, although `buildDrafts` is on; pass `--drafts`".into());
    }
    let Content { mut pages, mut implied, in_bundles, files, mut held } =
        Content::read(project, config, mounts)?;
    let (cascades, dates) = (Cascades::read(project, config, &pages, languages)?, Dates::read(config));
    let segments = Segments::read(project, config, languages)?;
    for page in pages.iter_mut().chain(&mut implied) {
        cascades.fill_in(page);
        let own_languages = Filter::of_languages(project, &json!({"sites": page.meta["sites"]}))?;
        let is_built = !outputs::is_disabled_page(config, page)
            && segments.have(page)
            && languages.iter().any(|language| own_languages.admits(language));
        if !is_built || !outputs::has_html(config, page) {
            let publishes_files = is_built && Build::of(&page.meta).publishes_files;
            page.meta["_build"] = json!({"render": "never", "publishresources": publishes_files});
        }
    }

    let mut kept = Vec::new();
    for page in &pages {
        let is_rendered = Build::of(&page.meta).is_rendered;
        // A section stays for the sake of its cascade, as a page that is not published.
        let must_stay = page.is_draft()
            || (!page.own["cascade"].is_null() && Build::options(&page.own)["render"] != "always");
        if page.is_read() && (is_rendered || must_stay) {
            kept.push(page);
        } else if !is_rendered || page.is_draft() || dates.may_hold(page) {
            // Unlike a draft, it can still be included.
            held.push(page.file.clone());
        }
    }
    // `in_bundles` sees to our pages in a bundle whose own page we read.
    let known: HashSet<&str> = kept.iter().map(|page| page.path.as_str()).collect();
    let unknown =
        in_bundles.iter().filter(|(page, bundle)| !page.is_read() || !known.contains(bundle.as_str()));
    held.extend(unknown.map(|(page, _)| page.file.clone()));

    cascades.write(project, mounts, &kept);
    dates.write(project, &kept);
    hold_other_formats(project, &pages, &mut held);
    pages.append(&mut implied);
    held.extend(unused_files(project, &pages, &files, &dates));
    if !held.is_empty() {
        project.leave("what is not rendered, in files that are added later: `ignore` lists those of today");
    }
    held.iter().for_each(|file| project.ignore_file(file));
    Ok(())
}

/// All by their paths from the project's folder.
#[derive(Default)]
struct Content {
    pages: Vec<Page>,
    /// The home page and the sections at the top, where they have no file.
    implied: Vec<Page>,
    /// The pages that are only resources, each with the path of its bundle.
    in_bundles: Vec<(Page, String)>,
    /// Those that are no pages.
    files: Vec<String>,
    /// Those that Hugo reads and never writes.
    held: Vec<String>,
}

impl Content {
    fn read(project: &mut Project, config: &Value, mounts: &[Mount]) -> Outcome<Self> {
        let (mut content, mut taken) = (Self::default(), HashSet::default());
        for mount in mounts {
            let files = files_of(project, config, mount, mounts)?;
            let tops =
                files.iter().filter(|file| pages::is_page(file)).filter_map(|file| file.split_once('/'));
            let tops: BTreeSet<&str> =
                tops.map(|(top, _)| top).filter(|_| mount.at.is_empty()).chain([""]).collect();
            for top in tops {
                content.implied.push(Page::read(project, config, mount, &path::join(top, "_index.md")));
            }
            for below in files {
                let file = path::join(&mount.folder, &below);
                if !taken.insert((&mount.language, path::join(&mount.at, &below))) {
                    // Of two mounts with one path, the first wins.
                    content.held.push(file);
                } else if pages::is_page(&file) {
                    content.pages.push(Page::read(project, config, mount, &below));
                } else {
                    content.files.push(file);
                }
            }
        }
        let indexes: HashSet<&str> =
            content.pages.iter().filter(|it| it.is_index).map(|it| &*it.path).collect();
        content.implied.retain(|page| !indexes.contains(&*page.path));
        content.take_pages_out_of_bundles();
        Ok(content)
    }

    fn take_pages_out_of_bundles(&mut self) {
        let bundles = self.pages.iter().filter(|page| page.is_leaf_bundle());
        let bundles: HashSet<String> = bundles.map(|page| page.path.clone()).collect();
        for page in std::mem::take(&mut self.pages) {
            let bundle = path::folders_around(&page.path).find_map(|folder| bundles.get(folder));
            match bundle {
                Some(bundle) => self.in_bundles.push((page, bundle.clone())),
                None => self.pages.push(page),
            }
        }
    }
}

/// The files that Hugo reads in a mount, by their paths below it. The others are ignored.
fn files_of(project: &mut Project, config: &Value, mount: &Mount, all: &[Mount]) -> Outcome<Vec<String>> {
    let (mut selection, is_mounted) = mount.selection(project)?;
    selection.hold("**/{#*,_content.*gotmpl}");
    let mut regexes = Vec::new();
    for typed in texts(&config["ignorefiles"]) {
        match ending_of(&typed) {
            Some(ending) => selection.hold(format!("**/*.{ending}")),
            None => selection.note_gap(),
        }
        regexes.push(regex(project, &typed, mount)?);
    }
    let top = project.path(&mount.folder);
    let is_ignored = |below: &str| {
        path::folders_around(below).chain([below]).any(|start| {
            let whole = format!("/{}", path::join(&top, start));
            path::file_name(start).starts_with('#') || regexes.iter().any(|regex| regex.is_match(&whole))
        })
    };
    let is_adapter =
        |below: &str| path::file_name(below).starts_with("_content.") && below.ends_with(".gotmpl");
    let is_read = |below: &str| is_mounted(below) && !is_ignored(below) && !is_adapter(below);

    let inner = all.iter().filter_map(|other| path::below(&mount.folder, &other.folder));
    let output = path::join("", &text(&config["publishdir"]).unwrap_or("public".into()));
    let elsewhere: Vec<&str> =
        inner.chain(path::below(&mount.folder, &output)).filter(|it| !it.is_empty()).collect();
    let mut files = project.all_files_under(&mount.folder, false);
    files.retain(|file| {
        !path::file_name(file).starts_with('.')
            && elsewhere.iter().all(|other| path::below(other, file).is_none())
    });
    for adapter in files.iter().filter(|file| is_adapter(file)) {
        let file = path::join(&mount.folder, adapter);
        project
            .warn("", format!("the pages that `{file}` makes are missing, because Go templates are not run"));
    }
    selection.write(project, &files, is_read)?;
    files.retain(|file| is_read(file));
    Ok(files)
}

/// `psd` for `\.psd$`.
fn ending_of(regex: &str) -> Option<&str> {
    let ending = regex.strip_prefix(".*").unwrap_or(regex).strip_prefix("\\.")?.strip_suffix('$')?;
    ending.chars().all(|c| c.is_ascii_alphanumeric()).then_some(ending)
}

/// Hugo matches absolute paths, so one may start with the place that the project has on its author's machine.
fn regex(project: &Project, typed: &str, mount: &Mount) -> Outcome<Regex> {
    let inside = typed.strip_prefix("^/").and_then(|_| typed.find(&format!("/{}/", mount.folder)));
    let in_bytes = syntax::Config::new().unicode(false).utf8(false);
    let regex = Regex::builder().syntax(in_bytes).build(&typed[inside.unwrap_or(0)..]);
    regex.map_err(|_| project.unreadable(&format!("`{typed}` is no regular expression")))
}

/// What each of `renderSegments` includes and excludes.
struct Segments(Vec<(Vec<Target>, Vec<Target>)>);

impl Segments {
    fn read(project: &Project, config: &Value, languages: &[String]) -> Outcome<Self> {
        let targets = |typed: &Value| -> Outcome<Vec<Target>> {
            items(typed).iter().map(|target| Target::read(project, target, languages)).collect()
        };
        let mut all = Vec::new();
        for name in texts(&config["rendersegments"]) {
            if let Some(segment) = config["segments"].get(name.to_lowercase()) {
                all.push((targets(&segment["includes"])?, targets(&segment["excludes"])?));
            }
        }
        Ok(Self(all))
    }

    fn have(&self, page: &Page) -> bool {
        let has = |targets: &[Target]| targets.iter().any(|target| target.has(page));
        self.0.is_empty() || self.0.iter().any(|(includes, excludes)| has(includes) && !has(excludes))
    }
}

/// The files whose page does not publish them, but for those that a rendered page names.
fn unused_files(project: &Project, pages: &[Page], files: &[String], dates: &Dates) -> Vec<String> {
    let mut publishes = HashMap::<&str, bool>::default();
    for page in pages.iter().filter(|page| page.is_index) {
        let build = Build::of(&page.meta);
        // The build holds back the files of a page that it knows of, but not those of the home page.
        let is_known =
            page.kind != "home" && page.is_read() && build.is_rendered && project.has_file(&page.file);
        let is_held = !is_known && (page.is_draft() || dates.may_hold(page));
        *publishes.entry(path::parent(&page.file)).or_default() |= build.publishes_files && !is_held;
    }
    let (mut unused, mut texts) = (Vec::new(), HashMap::default());
    for file in files {
        let mut folders = path::folders_around(file).rev();
        let Some(folder) = folders.find(|folder| publishes.contains_key(folder)).filter(|it| !publishes[it])
        else {
            continue;
        };
        let texts: &Vec<_> = texts.entry(folder).or_insert_with(|| {
            let shown = pages.iter().filter(|page| Build::of(&page.meta).is_rendered && !page.is_draft());
            let near = shown.filter(|page| path::below(folder, &page.file).is_some());
            near.filter_map(|page| project.text(&page.file).ok()).collect()
        });
        if !texts.iter().any(|page| page.text.contains(path::file_name(file))) {
            unused.push(file.clone());
        }
    }
    unused
}

/// A copy of such a page's source would show its comments, and what it does not export.
fn hold_other_formats(project: &mut Project, pages: &[Page], held: &mut Vec<String>) {
    let files = pages.iter().map(|page| &page.file);
    let others: Vec<&String> =
        files.filter(|file| path::has_extension(file, &OTHER_FORMATS) && !held.contains(file)).collect();
    if let Some(first) = others.first() {
        project.warn(
            "",
            format!("only markdown and HTML become pages, so files like `{first}` are not published"),
        );
    }
    held.extend(others.into_iter().cloned());
}
