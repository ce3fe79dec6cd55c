//! Fills in the patterns of the setting `permalinks`.

use super::address::{folder_route, part_of, slug_of};
use super::page::{Page, PageKind};
use super::slug::slugify;
use super::source_page::{Name, with_plain_posts};
use crate::config::{self, Config, Piece, SlugRule, UrlCase};
use crate::source::path;

/// The first pattern that the page can fill, of those of the deepest folder around it.
pub(super) fn of_page(page: &Page, slug: &str, config: &Config) -> Option<String> {
    if config.settings.permalinks.is_empty() {
        return None;
    }
    let key = with_plain_posts(&page.key);
    let around = config.settings.permalinks.iter().filter_map(|(folder, permalink)| {
        let folder = with_plain_posts(folder);
        let below = path::below(folder.trim_matches('/'), &key).filter(|below| !below.is_empty())?;
        Some((below, permalink))
    });
    let (below, permalink) = around.min_by_key(|(below, _)| below.len())?;
    // A section keeps its folder's address, unless the pattern keeps folders or the page asks for another.
    let suits = |pattern: &&String| {
        page.kind == PageKind::Page || pattern.contains(":path") || pattern.contains(":{slug}")
    };
    permalink.patterns().iter().filter(suits).find_map(|pattern| fill(pattern, page, slug, below, config))
}

/// `below` is the page's key from the folder that has the pattern. `None` if the page lacks something that it needs.
pub(super) fn fill(pattern: &str, page: &Page, slug: &str, below: &str, config: &Config) -> Option<String> {
    let (name, mut filled) = (path::file_name(&page.key), String::new());
    for piece in config::pieces(pattern) {
        filled += &match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Named("year") => day(page, "%Y", config)?,
            Piece::Named("month") => day(page, "%m", config)?,
            Piece::Named("day") => day(page, "%d", config)?,
            Piece::Named("categories") => categories(page, config),
            Piece::Named("filename") => part_of(name, config),
            Piece::Named("name") => slugify(&Name::read(name, config).rest.replace(['_', '.'], " ")),
            Piece::Named("slug") => slug.to_owned(),
            Piece::Named("title") if config.settings.urls.slugs == SlugRule::Path => {
                slug_of(&page.title.replace('+', ""), config)
            }
            Piece::Named("title") => slug_of(&page.title, config),
            Piece::Named("section") => folder_route("", path::parent(&page.key), config),
            Piece::Named("path") => {
                below.split('/').map(|part| part_of(part, config)).collect::<Vec<_>>().join("/")
            }
            Piece::Named("dated") => {
                let Name { date, rest, .. } = Name::read(name, config);
                let day = date?.zoned.strftime("%Y/%m/%d").to_string();
                path::join(&day, &path::join(path::parent(below), &part_of(rest, config)))
            }
            Piece::Named(other) => format!(":{other}"),
            Piece::Braced(format) if format.starts_with('%') => day(page, format, config)?,
            Piece::Braced(key) => {
                let value = page.text(key)?.trim().replace(' ', "-");
                let urls = &config.settings.urls;
                if urls.case == UrlCase::Keep || urls.slugs == SlugRule::Github {
                    value
                } else {
                    value.to_lowercase()
                }
            }
        };
    }
    Some(filled)
}

fn day(page: &Page, format: &str, config: &Config) -> Option<String> {
    let date = page.date.as_ref()?;
    let local = config.settings.urls.local_days.then(|| date.zoned.with_time_zone(config.time_zone.clone()));
    let text = jiff::fmt::strtime::format(format, local.as_ref().unwrap_or(&date.zoned)).ok()?;
    Some(if config.settings.urls.case == UrlCase::Keep { text } else { text.to_lowercase() })
}

/// They may also be one text, or one `category`.
fn categories(page: &Page, config: &Config) -> String {
    let mut names: Vec<&str> = page.texts("categories").collect();
    names.extend(
        page.text("categories").into_iter().flat_map(str::split_whitespace).chain(page.text("category")),
    );
    let parts = names.into_iter().map(|name| part_of(&name.replace('/', " ").to_lowercase(), config));
    parts.collect::<Vec<_>>().join("/")
}
