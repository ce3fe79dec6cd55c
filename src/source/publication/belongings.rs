//! The files that belong to drafts: their images, their attachments and their copies under other names.

use std::collections::BTreeSet;

use foldhash::HashSet;
use rayon::prelude::*;
use serde_json::{Map, Value};

use super::drafts::says_draft;
use super::implied::implied_by_misplaced;
use crate::diagnostic::Code;
use crate::source::content::{Content, Entry};
use crate::source::mentions::FileFinder;
use crate::source::plan::Plan;
use crate::source::support::Support;
use crate::source::{Text, decode, front_matter, path, sniff};

/// Data can have a key `draft` too, and archives and signatures are named after what they hold.
const NOT_PAGES: [&str; 11] = ["asc", "br", "csv", "gz", "json", "sig", "tar", "toml", "yaml", "yml", "zip"];

/// The folders whose own page is a draft, and that hold no published page. Nothing in them is published.
/// `published` is sorted.
pub(crate) fn folders_of_drafts<'a>(
    draft_indexes: impl Iterator<Item = &'a str>,
    published: &[&str],
) -> Vec<&'a str> {
    let holds_published = |folder: &str| {
        let start = format!("{folder}/");
        let first = published.partition_point(|path| *path < start.as_str());
        published.get(first).is_some_and(|path| path.starts_with(&start))
    };
    draft_indexes.map(path::parent).filter(|folder| !folder.is_empty() && !holds_published(folder)).collect()
}

/// The files that a draft has a claim to, and that nothing else names, by their paths in the site.
///
/// Such a file of the content is published only if a published page turns out to use it.
#[derive(Default)]
pub(crate) struct Belongings(BTreeSet<String>);

impl Belongings {
    /// `drafts` are indexes into the content's entries. `published` gives each published page's file, and the part of
    /// it that can refer to others.
    pub fn find<'a>(
        plan: &Plan,
        content: &Content,
        support: &Support,
        drafts: &[usize],
        published: impl FnOnce() -> Vec<(&'a str, String)>,
    ) -> Self {
        let files = || content.entries.iter().filter(|entry| entry.file.text.is_none());
        let mut claimed: BTreeSet<String> = (files().par_bridge().filter(|entry| is_draft_as_file(entry)))
            .map(|entry| entry.file.name.clone())
            .collect();
        if drafts.is_empty() {
            return Self(claimed);
        }
        let stems: HashSet<&str> =
            drafts.iter().map(|&index| path::split_extension(&content.entries[index].path).0).collect();
        let is_namesake = |entry: &&Entry| {
            entry.path.match_indices(['.', '/']).any(|(dot, _)| stems.contains(&entry.path[..dot]))
        };
        claimed.extend(files().filter(is_namesake).map(|entry| entry.file.name.clone()));

        let statics = support.folder("static").map(|(_, file)| file.name.as_str());
        let names = files().map(|entry| entry.file.name.as_str()).chain(statics);
        let folders = plan.mounts.iter().map(|mount| &mount.folder).chain(&plan.statics).map(String::as_str);
        let reader =
            Reader { plan, finder: FileFinder::new(names, &folders.chain([""]).collect::<Vec<_>>()) };
        let texts = drafts.iter().filter_map(|&index| content.entries[index].file.text.as_ref());
        claimed.extend(reader.named_in(&texts.map(with_name).collect::<Vec<_>>()));
        if !claimed.is_empty() {
            let pages = published();
            let templates = support.files.values().filter_map(|file| file.text.as_ref()).map(with_name);
            let others: Vec<_> =
                pages.iter().map(|(name, text)| (*name, text.as_str())).chain(templates).collect();
            for name in reader.named_in(&others) {
                claimed.remove(&name);
            }
        }
        Self(claimed)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

fn with_name(text: &Text) -> (&str, &str) {
    (&text.source.name, &text.source.text)
}

/// Whether a plain file is a page that was switched off, like `plan.md.disabled`, or another tool's draft.
fn is_draft_as_file(entry: &Entry) -> bool {
    let name = path::file_name(&entry.path);
    if path::has_extension(name, &path::WEB_EXTENSIONS) && !path::has_extension(name, &["htm", "html"])
        || path::has_extension(name, &NOT_PAGES)
    {
        return false;
    }
    let mut endings = name.split('.').skip(1).flat_map(|ending| ending.split(['-', '_', ' ']).next());
    if endings.any(|ending| path::MARKDOWN_EXTENSIONS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
    {
        return true;
    }
    let Some(start) = entry.file.disk_path().map(sniff::start_of) else { return false };
    let decoded = decode::decode(&entry.file.name, &start);
    let found = front_matter::read(&decoded.source, Code::FrontMatter).salvaged(&decoded.source.text);
    let mut entries = org_header(&decoded.source.text);
    for (key, value) in found.document.value.as_object().into_iter().flatten() {
        entries.insert(key.to_lowercase(), value.clone());
    }
    says_draft(&entries) == Some(true) || implied_by_misplaced(&decoded.source, found.body_start).is_some()
}

/// Org mode's front matter, in lines like `#+draft: true`.
fn org_header(text: &str) -> Map<String, Value> {
    let lines = text.lines().filter_map(|line| line.strip_prefix("#+")?.split_once(':'));
    lines.map(|(key, value)| (key.to_lowercase(), value.trim().into())).collect()
}

struct Reader<'a> {
    plan: &'a Plan,
    finder: FileFinder<'a>,
}

impl Reader<'_> {
    /// The files that some texts name, also through the parts that they include. Each text comes with its file.
    fn named_in(&self, texts: &[(&str, &str)]) -> Vec<String> {
        let in_one = |&(file, text): &(&str, &str)| {
            let mut named = Vec::new();
            self.gather(file, text, &mut HashSet::default(), &mut named);
            named
        };
        texts.par_iter().flat_map_iter(in_one).collect()
    }

    fn gather(&self, file: &str, text: &str, seen: &mut HashSet<String>, named: &mut Vec<String>) {
        named.extend(self.finder.find(file, text).into_iter().map(|mention| mention.file.to_owned()));
        // The content does not list parts, whose names start with `_`.
        let quoted =
            text.split(['"', '\'', '#']).filter(|typed| typed.contains('_') && path::is_markdown(typed));
        for typed in quoted {
            let part = match typed.strip_prefix('/') {
                Some(from_root) => path::join("", from_root),
                None => path::join(path::parent(file), typed),
            };
            let is_part = part.starts_with('_') || part.contains("/_");
            if is_part
                && seen.len() < crate::limits::CALLS
                && seen.insert(part.clone())
                && let Ok(decoded) = self.plan.root.read_included(&part)
            {
                self.gather(&part, &decoded.source.text, seen, named);
            }
        }
    }
}
