//! Makes a page of each source file: its language, what it inherits, its title, date and weight.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde_json::{Map, Value};

use super::date::Date;
use super::drafts::Drafts;
use super::edition::{self, Edition};
use super::head::Head;
use super::left_out;
use super::page::{Page, PageKind, PageSource};
use super::pattern::Generated;
use super::sources::Heads;
use super::unlisted;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::publication::{HOLDING_KEYS, switch};
use crate::source::{Content, History, path};

/// How strongly a file's name claims to be its folder's page; lower wins.
fn index_rank(key: &str, config: &Config) -> Option<usize> {
    let (name, folder) = (path::file_name(key), path::file_name(path::parent(key)));
    let is_its = |index: &String| name.eq_ignore_ascii_case(if index == ":folder" { folder } else { index });
    config.settings.urls.index.iter().position(is_its)
}

pub(super) fn is_index(path: &str, config: &Config) -> bool {
    let stem = path::file_name(path).split('.').next().unwrap_or_default();
    index_rank(&path::join(path::parent(path), stem), config).is_some()
}

/// What pages are made from, beside their files.
#[derive(Default)]
pub(crate) struct Extras<'a> {
    pub has_drafts: bool,
    pub generated: Vec<Generated>,
    pub history: Option<&'a History>,
    /// What went wrong with those.
    pub diagnostics: Vec<Diagnostic>,
}

/// The first step towards the model, which needs no theme yet.
pub(crate) struct SourcePages {
    /// The published pages, in the order of their paths, and then those that stand in for translations.
    pub(super) pages: Vec<Page>,
    pub(super) editions: Vec<Edition>,
    pub(super) drafts: Drafts,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl SourcePages {
    pub fn read(config: &Config, content: &Content, heads: &Heads, extras: Extras) -> Self {
        let Extras { has_drafts, generated, history, mut diagnostics } = extras;
        let editions = edition::editions(config);
        let mut pages = read_all(config, content, heads, &editions);
        add_generated(&mut pages, generated, config, content, &editions);
        inherit(&mut pages);
        diagnostics.extend(add_defaults(&mut pages, config, content));
        pages.par_iter_mut().with_min_len(256).for_each(|page| describe(page, config));
        if let Some(history) = history {
            diagnostics.extend(date_from(history, &mut pages, config, content));
        }
        let drafts = Drafts::find(&mut pages, &editions, content, config, has_drafts);
        unlisted::spread(&mut pages, &editions);
        add_fallbacks(&mut pages, &editions);
        Self { pages, editions, drafts, diagnostics }
    }

    /// Whether more than half of the pages have a date, which makes a bare folder a blog.
    pub fn are_mostly_dated(&self) -> bool {
        let regular = || self.pages.iter().filter(|page| page.kind == PageKind::Page);
        regular().filter(|page| page.date.is_some()).count() * 2 > regular().count()
    }
}

fn read_all(config: &Config, content: &Content, heads: &Heads, editions: &[Edition]) -> Vec<Page> {
    let is_multilingual = !config.settings.languages.is_empty();
    let mut pages = Vec::with_capacity(heads.len());
    for (index, (entry, head)) in content.entries.iter().zip(heads.iter()).enumerate() {
        let Some(head) = head else { continue };
        let (edition, key) = edition::split(editions, is_multilingual, path::split_extension(&entry.path).0);
        let source = Some(PageSource { index, path: entry.path.clone(), head: head.clone(), item: None });
        pages.push(Page { source, edition, key: key.to_owned(), ..Page::default() });
    }
    choose_index_pages(&mut pages, config);
    left_out::remove(&mut pages, config, content, editions);
    pages
}

fn add_generated(
    pages: &mut Vec<Page>,
    generated: Vec<Generated>,
    config: &Config,
    content: &Content,
    editions: &[Edition],
) {
    if generated.is_empty() {
        return;
    }
    for (place, Generated { index, head, item }) in generated.into_iter().enumerate() {
        let pattern = &content.entries[index].path;
        let (edition, key) =
            edition::split(editions, !config.settings.languages.is_empty(), path::split_extension(pattern).0);
        let slug = head.meta.get("slug").and_then(Value::as_str).unwrap_or("page");
        let key = path::join(path::parent(key), slug);
        let suffix = path::split_extension(path::stem(pattern)).1;
        let name = if suffix.is_empty() { format!("{slug}.md") } else { format!("{slug}.{suffix}.md") };
        let source = PageSource {
            index,
            path: path::join(path::parent(pattern), &name).into(),
            head,
            item: Some(item.into()),
        };
        // Until its front matter says otherwise, a page keeps the place that its entry has.
        pages.push(Page {
            source: Some(source),
            edition,
            key,
            weight: Some(place as f64),
            ..Page::default()
        });
    }
    pages.sort_by(|a, b| a.source.as_ref().map(|it| &it.path).cmp(&b.source.as_ref().map(|it| &it.path)));
}

/// Gives `updated` to the pages that lack it. The warning says why it cannot.
fn date_from(
    history: &History,
    pages: &mut [Page],
    config: &Config,
    content: &Content,
) -> Option<Diagnostic> {
    for page in pages.iter_mut().filter(|page| page.updated.is_none()) {
        let committed = page
            .source
            .as_ref()
            .and_then(|source| history.dates.get(&content.entries[source.index].file.name));
        page.updated = committed.and_then(|date| Date::parse(date, &config.time_zone).ok());
    }
    let (reason, hint) = history.fault.as_ref()?;
    Some(
        Diagnostic::warning(Code::Date, format!("pages get no dates from git, because {reason}"))
            .at(config.place("dates"))
            .with_hint(*hint),
    )
}

fn add_fallbacks(pages: &mut Vec<Page>, editions: &[Edition]) {
    let mut added = Vec::new();
    for (index, edition) in editions.iter().enumerate().filter(|(_, edition)| edition.falls_back) {
        let translated: HashSet<&str> =
            pages.iter().filter(|page| page.edition == index).map(|page| &*page.key).collect();
        for (id, page) in pages.iter().enumerate() {
            if page.edition == edition.original && !translated.contains(&*page.key) {
                added.push(Page { edition: index, fallback_of: Some(id), ..page.clone() });
            }
        }
    }
    pages.append(&mut added);
}

/// Gives the best index file of each folder that folder as its key.
fn choose_index_pages(pages: &mut [Page], config: &Config) {
    let mut candidates: Vec<(usize, usize)> = pages
        .iter()
        .enumerate()
        .filter_map(|(id, page)| Some((index_rank(&page.key, config)?, id)))
        .collect();
    candidates.sort_unstable();
    let mut taken = HashSet::default();
    // Without such a file at the top, the page that asks for the root's address is the home page.
    if !candidates.iter().any(|&(_, id)| pages[id].edition == 0 && !pages[id].key.contains('/'))
        && let Some(id) = pages.iter().position(|page| page.edition == 0 && page.text("url") == Some("/"))
    {
        candidates.retain(|&(_, other)| other != id);
        (pages[id].key, pages[id].kind, pages[id].is_index) = (String::new(), PageKind::Section, true);
    }
    for (_, id) in candidates {
        let page = &mut pages[id];
        let folder = path::parent(&page.key).to_owned();
        if taken.insert((page.edition, folder.clone())) {
            let is_section = folder.is_empty() || path::file_name(&page.key).eq_ignore_ascii_case("_index");
            page.kind = if is_section { PageKind::Section } else { PageKind::Page };
            (page.key, page.is_index) = (folder, true);
        }
    }
}

/// Fills each page's gaps from the `cascade` of the sections around it, the nearest first.
fn inherit(pages: &mut [Page]) {
    let cascade =
        |page: &Page| Some(((page.edition, page.key.clone()), page.get("cascade")?.as_object()?.clone()));
    let cascades: HashMap<(usize, String), Map<String, Value>> = pages.iter().filter_map(cascade).collect();
    if cascades.is_empty() {
        return;
    }
    for page in pages.iter_mut() {
        let folders = std::iter::successors(Some(page.key.as_str()), |key| {
            (!key.is_empty()).then(|| path::parent(key))
        })
        .skip(1);
        let mut defaults = folders
            .filter_map(|folder| cascades.get(&(page.edition, folder.to_owned())))
            .flatten()
            .peekable();
        if defaults.peek().is_some() {
            let mut meta = page.meta().cloned().unwrap_or_default();
            for (key, value) in defaults {
                meta.entry(key).or_insert_with(|| value.clone());
            }
            page.inherited = Some(meta);
        }
    }
}

/// Fills the gaps that are left from the setting `defaults`. Gives the faults in that.
fn add_defaults(pages: &mut [Page], config: &Config, content: &Content) -> Vec<Diagnostic> {
    let (mut all, mut faults) = (Vec::new(), Vec::new());
    for (index, entry) in config.settings.defaults.iter().enumerate() {
        let (values, found) = Head::normalised(&entry.values, config);
        faults.extend(
            found.into_iter().map(|fault| fault.at(config.place(&format!("defaults.{index}.values")))),
        );
        all.push(values);
    }
    for page in pages {
        let Some(source) = &page.source else { continue };
        let name = &content.entries[source.index].file.name;
        let indexes = config.defaults_for(name);
        if indexes.is_empty() {
            continue;
        }
        let meta = page.inherited.get_or_insert_with(|| source.head.meta.clone());
        // Where another tool holds a page back, only `include` publishes it, and the site's own defaults do not.
        let is_included = config.is_included_by_path(name);
        for (key, holding) in HOLDING_KEYS {
            let mut of_project = indexes.iter().filter(|&&index| config.is_projects_default(index));
            if !is_included
                && of_project.find_map(|&index| all[index].get(key)).is_some_and(|it| *it == holding)
            {
                meta.entry(key).or_insert(holding.into());
            }
        }
        for index in indexes {
            let is_overruled = is_included && config.is_projects_default(index);
            for (key, value) in &all[index] {
                if !(is_overruled && HOLDING_KEYS.iter().any(|(holding, _)| holding == key)) {
                    meta.entry(key).or_insert_with(|| value.clone());
                }
            }
        }
    }
    faults
}

/// What the name of a file or folder says.
pub(super) struct Name<'a> {
    /// Without a date or number in front.
    pub rest: &'a str,
    pub date: Option<Date>,
    pub number: Option<f64>,
}

impl<'a> Name<'a> {
    pub fn read(name: &'a str, config: &Config) -> Self {
        if let Some((date, rest)) = Date::from_prefix(name, '-', &config.time_zone) {
            return Self { rest: if rest.is_empty() { name } else { rest }, date: Some(date), number: None };
        }
        if config.settings.lenient
            && let Some((date, rest)) = unpadded_date(name, config)
        {
            return Self { rest, date: Some(date), number: None };
        }
        if config.settings.urls.drop_numbers
            && let Some((number, rest)) = path::without_number(name)
        {
            return Self { rest, date: None, number: Some(number) };
        }
        Self { rest: folder_name(name), date: None, number: None }
    }
}

/// Jekyll's `_posts` is a folder like any other.
fn folder_name(name: &str) -> &str {
    if name == "_posts" { "posts" } else { name }
}

/// A path in which `_posts` and `posts` are one.
pub(super) fn with_plain_posts(path: &str) -> String {
    path.split('/').map(folder_name).collect::<Vec<_>>().join("/")
}

/// Splits `2024-5-1-name`.
fn unpadded_date<'a>(name: &'a str, config: &Config) -> Option<(Date, &'a str)> {
    let [year, month, day, rest] = name.splitn(4, '-').collect::<Vec<_>>()[..] else { return None };
    let (date, _) = Date::from_prefix(&format!("{year}-{month:0>2}-{day:0>2}"), '-', &config.time_zone)?;
    (!rest.is_empty()).then_some((date, rest))
}

fn describe(page: &mut Page, config: &Config) {
    let name = Name::read(path::file_name(&page.key), config);
    let date = |key| Date::parse(page.text(key)?, &config.time_zone).ok();
    let date_in_url = || {
        // Other tools also take it from folders like `2024/05/01/`.
        let url = page.text("url").or(config.settings.lenient.then_some(page.key.as_str()))?;
        let mut starts = std::iter::once(0).chain(url.match_indices('/').map(|(at, _)| at + 1));
        starts
            .find_map(|start| Date::from_prefix(&url[start..], '/', &config.time_zone))
            .map(|(date, _)| date)
    };
    let heading = page
        .source
        .as_ref()
        .and_then(|source| source.head.heading.as_deref())
        .filter(|heading| !heading.is_empty());
    let position = ["weight", "sidebar_position"]
        .into_iter()
        .find_map(|key| page.get(key))
        .or_else(|| page.get("sidebar")?.get("order"));
    let is_unlisted = page.get("unlisted").and_then(switch) == Some(true);
    let is_redirected = page.text("redirect").is_some_and(|target| !target.is_empty())
        && page
            .source
            .as_ref()
            .is_some_and(|it| config.gives_meaning_to("redirect", it.head.place("").file()));
    let in_data = if page.get("date").is_none() { page.weight } else { None };
    (page.title, page.date, page.updated, page.weight) = (
        page.text("title").or(heading).unwrap_or(name.rest).to_owned(),
        date("date").or(name.date).or_else(date_in_url),
        date("updated"),
        position.and_then(Value::as_f64).or(name.number).or(in_data),
    );
    (page.is_unlisted, page.is_redirected) =
        (is_unlisted || (is_redirected && !page.is_index), is_redirected);
}
