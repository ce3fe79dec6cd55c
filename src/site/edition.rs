//! The site in one language.

use super::nav::Nav;
use super::page::PageId;
use crate::config::{NavEntry, Settings};
use crate::source::path;

const RIGHT_TO_LEFT: [&str; 11] = ["ar", "ckb", "dv", "fa", "he", "ks", "ps", "sd", "ug", "ur", "yi"];

/// What some languages call themselves, for sites that do not say.
const OWN_NAMES: &str = "ar العربية,cs Čeština,da Dansk,de Deutsch,el Ελληνικά,en English,es Español,fa فارسی,fi Suomi,fr Français,\
    he עברית,hi हिन्दी,id Bahasa Indonesia,it Italiano,ja 日本語,ko 한국어,nl Nederlands,pl Polski,pt Português,pt-pt Português,pt-br Português do Brasil,\
    ru Русский,sv Svenska,tr Türkçe,uk Українська,vi Tiếng Việt,zh 中文,zh-cn 简体中文,zh-tw 繁體中文";

#[derive(Debug, Default)]
pub(crate) struct Edition {
    /// The BCP 47 tag.
    pub language: String,
    pub name: String,
    pub is_right_to_left: bool,
    /// What its routes start with: empty for the main language, else like `/de`.
    pub prefix: String,
    pub title: String,
    pub description: Option<String>,
    pub root: PageId,
    /// Every page that has a source, except the 404 page, in order.
    pub pages: Vec<PageId>,
    pub taxonomies: Vec<Taxonomy>,
    pub nav: Nav,
    pub(super) nav_setting: Vec<NavEntry>,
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
        format!("{}{}/index.json", Self::SEARCH_FOLDER, self.language.to_lowercase())
    }

    pub fn direction(&self) -> &'static str {
        if self.is_right_to_left { "rtl" } else { "ltr" }
    }
}

pub(super) fn editions(settings: &Settings) -> Vec<Edition> {
    let others = settings.languages.keys().filter(|tag| !tag.eq_ignore_ascii_case(&settings.language));
    let edition = |tag: &String| {
        let own = settings.languages.get(tag).cloned().flatten().unwrap_or_default();
        let lower = tag.to_lowercase();
        let own_name =
            OWN_NAMES.split(',').filter_map(|entry| entry.split_once(' ')).find(|(known, _)| *known == lower);
        Edition {
            language: tag.clone(),
            is_right_to_left: own
                .is_right_to_left()
                .unwrap_or(RIGHT_TO_LEFT.contains(&lower.split('-').next().unwrap_or_default())),
            name: own.name.unwrap_or_else(|| own_name.map_or(tag.as_str(), |(_, name)| name).to_owned()),
            prefix: if *tag == settings.language { String::new() } else { format!("/{lower}") },
            title: own.title.or_else(|| settings.title.clone()).unwrap_or_default(),
            description: own.description.or_else(|| settings.description.clone()),
            nav_setting: if own.nav.is_empty() { settings.nav.clone() } else { own.nav },
            ..Edition::default()
        }
    };
    std::iter::once(&settings.language).chain(others).map(edition).collect()
}

/// Reads the language from `de/a` or `a.de`, a path without its extension. Returns its edition and the rest.
pub(super) fn split<'a>(editions: &[Edition], is_multilingual: bool, stem: &'a str) -> (usize, &'a str) {
    let find = |tag: &str| {
        editions.iter().position(|edition| is_multilingual && edition.language.eq_ignore_ascii_case(tag))
    };
    let by_folder = stem.split_once('/').and_then(|(folder, rest)| Some((find(folder)?, rest)));
    let (rest, suffix) = path::split_extension(stem);
    by_folder.or_else(|| Some((find(suffix)?, rest))).unwrap_or((0, stem))
}
