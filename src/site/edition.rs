//! The site in one language and one version.

use super::nav::Nav;
use super::page::PageId;
use super::slug::slugify;
use crate::config::{self, Config};
use crate::language::Alphabet;
use crate::source::{Mount, path};

const RIGHT_TO_LEFT: [&str; 11] = ["ar", "ckb", "dv", "fa", "he", "ks", "ps", "sd", "ug", "ur", "yi"];

/// What some languages call themselves, for sites that do not say.
const OWN_NAMES: &str = "ar العربية,cs Čeština,da Dansk,de Deutsch,el Ελληνικά,en English,es Español,fa فارسی,fi Suomi,fr Français,\
    he עברית,hi हिन्दी,id Bahasa Indonesia,it Italiano,ja 日本語,ko 한국어,nl Nederlands,pl Polski,pt Português,pt-pt Português,pt-br Português do Brasil,\
    ru Русский,sv Svenska,tr Türkçe,uk Українська,vi Tiếng Việt,zh 中文,zh-cn 简体中文,zh-tw 繁體中文";

#[derive(Debug, Default)]
pub(crate) struct Edition {
    /// Tells it from the others, in keys and in the names of files.
    pub id: String,
    /// An index into the setting `versions`; 0 is the current one, or the only one.
    pub version: usize,
    /// The edition of its version in the main language.
    pub original: usize,
    /// Its version's path in the content, and in addresses.
    pub(super) folder: String,
    pub(super) version_url: String,
    pub(super) is_main_language: bool,
    /// Whether it shows the original's pages where it has none.
    pub(super) falls_back: bool,
    /// The BCP 47 tag.
    pub language: String,
    pub alphabet: Alphabet,
    /// The name of its language's folder.
    pub(super) code: String,
    /// What the routes of the part that has versions start with.
    pub(super) versioned_prefix: String,
    /// That part's path in the content.
    pub(super) versioned_folder: String,
    pub name: String,
    pub is_right_to_left: bool,
    /// What its routes start with: empty for the main language and the current version, else like `/de/1.0`.
    pub prefix: String,
    pub language_prefix: String,
    pub title: String,
    pub description: Option<String>,
    pub root: PageId,
    /// Every page that has a source, except the 404 page, in order.
    pub pages: Vec<PageId>,
    pub taxonomies: Vec<Taxonomy>,
    /// The pages for a header that the settings say nothing of.
    pub menu: Vec<PageId>,
    /// Each page has one of them.
    pub sidebars: Vec<Nav>,
    pub(super) nav_setting: config::Nav,
}

#[derive(Debug)]
pub(crate) struct Taxonomy {
    pub name: String,
    /// In the order of their names.
    pub terms: Vec<Term>,
}

#[derive(Debug)]
pub(crate) struct Term {
    /// As it was first spelled.
    pub name: String,
    pub route: String,
    pub pages: Vec<PageId>,
    /// Its own page, if there is a layout for one.
    pub page: Option<PageId>,
}

impl Edition {
    /// The start of every route of the search index.
    pub const SEARCH_FOLDER: &str = "/search-index/";
    /// The script that reads the search index.
    pub const SEARCH_ENGINE_ROUTE: &str = "/search-index/engine.js";

    pub fn search_index_route(&self) -> String {
        format!("{}{}/index.json", Self::SEARCH_FOLDER, self.id)
    }

    /// A host looks for it at the top, wherever the current version and the main language are.
    pub(super) fn not_found_route(&self) -> String {
        match (self.version, self.is_main_language) {
            (0, true) => "/404.html".into(),
            (0, false) => format!("{}/404.html", self.language_prefix),
            _ => format!("{}/404.html", self.prefix),
        }
    }

    pub fn direction(&self) -> &'static str {
        if self.is_right_to_left { "rtl" } else { "ltr" }
    }
}

/// `de/` as `/de`, and nothing as nothing.
fn as_prefix(typed: &str) -> String {
    let path = path::join("", typed);
    if path.is_empty() { path } else { format!("/{path}") }
}

/// Every language of each version in turn, the main one first.
pub(super) fn editions(config: &Config) -> Vec<Edition> {
    let (settings, only) = (&config.settings, Mount::default());
    let others = settings.languages.keys().filter(|tag| !tag.eq_ignore_ascii_case(&settings.language));
    let tags: Vec<&String> = std::iter::once(&settings.language).chain(others).collect();
    let edition = |tag: &String, mount: &Mount, original| {
        let version = settings.versions.get(mount.version);
        let own = settings.languages.get(tag).cloned().flatten().unwrap_or_default();
        let lower = tag.to_lowercase();
        let own_name =
            OWN_NAMES.split(',').filter_map(|entry| entry.split_once(' ')).find(|(known, _)| *known == lower);
        let usual = if *tag == settings.language { "" } else { own.folder.as_ref().unwrap_or(&lower) };
        let language_prefix = as_prefix(own.url.as_deref().unwrap_or(usual));
        let version_url = as_prefix(&mount.version_url);
        let prefix = format!("{language_prefix}{version_url}");
        let part = config.plan.as_ref().map_or("", |plan| &plan.versioned);
        let (folder, versioned_prefix, versioned_folder) = match mount.version {
            0 => (String::new(), prefix.clone() + &as_prefix(part), part.to_owned()),
            _ => (mount.at.clone(), prefix.clone(), mount.at.clone()),
        };
        let nav = version
            .and_then(|version| version.nav.clone())
            .or(Some(own.nav.clone()).filter(|nav| !nav.is_empty()));
        Edition {
            id: if mount.version == 0 {
                lower.clone()
            } else {
                format!("{lower}_{}", slugify(&mount.version_url))
            },
            version: mount.version,
            original,
            folder,
            versioned_prefix,
            versioned_folder,
            code: own.folder.clone().unwrap_or(tag.clone()),
            is_main_language: *tag == settings.language,
            falls_back: own.fallback && *tag != settings.language,
            prefix,
            language_prefix,
            version_url,
            language: tag.clone(),
            alphabet: Alphabet::of(tag),
            is_right_to_left: own
                .is_right_to_left()
                .unwrap_or(RIGHT_TO_LEFT.contains(&lower.split('-').next().unwrap_or_default())),
            name: own.name.unwrap_or_else(|| own_name.map_or(tag.as_str(), |(_, name)| name).to_owned()),
            title: own.title.or_else(|| settings.title.clone()).unwrap_or_default(),
            description: own.description.or_else(|| settings.description.clone()),
            nav_setting: nav.unwrap_or_else(|| settings.nav.clone()),
            ..Edition::default()
        }
    };
    let mut editions = Vec::new();
    for mount in config.plan.as_ref().map_or(vec![&only], |plan| plan.versions().collect()) {
        let original = editions.len();
        editions.extend(tags.iter().map(|tag| edition(tag, mount, original)));
    }
    editions
}

/// Reads the version from a path in the content. Returns its edition in the main language, and the rest.
pub(super) fn split_version<'a>(editions: &[Edition], path: &'a str) -> (usize, &'a str) {
    let old = editions.iter().filter(|edition| edition.version > 0 && path.starts_with('.'));
    old.into_iter()
        .find_map(|edition| Some((edition.original, path::below(&edition.folder, path)?)))
        .unwrap_or((0, path))
}

/// Reads the version, and the language from `de/a` or `a.de`, a path without its extension. Returns the edition and the rest.
pub(super) fn split<'a>(editions: &[Edition], is_multilingual: bool, stem: &'a str) -> (usize, &'a str) {
    let (original, stem) = split_version(editions, stem);
    let is_named = |edition: &Edition, tag: &str| {
        is_multilingual && edition.original == original && edition.code.eq_ignore_ascii_case(tag)
    };
    let find = |tag: &str| editions.iter().position(|edition| is_named(edition, tag));
    path::split_language(stem, find).unwrap_or((original, stem))
}
