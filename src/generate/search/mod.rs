//! The search index, split so that a query downloads only a small part of it.
//!
//! Each language has a folder. `index.json` lists the first term of each `terms-N.txt` and the first
//! passage of each `text-N.json`.

mod index;
mod postings;
mod terms;

use std::sync::Arc;

use rayon::prelude::*;
use serde_json::json;

use self::index::{Index, PageText};
use crate::hash;
use crate::render::{Passage, SiteState};
use crate::site::{Edition, PageId};
use crate::source::path;

/// At these sizes a query of six words, with a screen of results, downloads under 200 KB.
const TERMS_BYTES: usize = 8 << 10;
const TEXT_BYTES: usize = 5 << 10;
/// How much of a passage is kept for excerpts. All of it is indexed.
const EXCERPT_BYTES: usize = 3000;

struct Entry<'a> {
    page: PageId,
    title: &'a str,
    passage: &'a Passage,
}

/// Every file of the index, by route. If the build `is_final`, its terms are stored for the next one.
pub(crate) fn files(state: &SiteState, is_final: bool) -> Vec<(String, Arc<[u8]>)> {
    if !state.config().settings.search {
        return Vec::new();
    }
    let mut files: Vec<_> = state
        .site()
        .editions
        .par_iter()
        .flat_map_iter(|edition| edition_files(state, edition, is_final))
        .collect();
    files.push((Edition::SEARCH_ENGINE_ROUTE.to_owned(), engine().into_bytes().into()));
    files
}

fn edition_files(state: &SiteState, edition: &Edition, is_final: bool) -> Vec<(String, Arc<[u8]>)> {
    let of_page = |&page: &PageId| {
        let title = &state.site().pages[page].title;
        state.body(page).into_iter().flat_map(|body| &body.passages).map(move |passage| Entry {
            page,
            title,
            passage,
        })
    };
    let entries: Vec<Entry> = edition.pages.iter().flat_map(of_page).collect();
    let (terms, texts) = rayon::join(|| term_files(state, edition, is_final), || text_files(state, &entries));
    let version = version(terms.iter().map(|(_, bytes)| bytes).chain(texts.iter().map(|(_, bytes)| bytes)));
    let index = json!({
        "version": version,
        "passages": entries.len(),
        "terms": terms.iter().map(|(first, _)| first.as_str()).collect::<Vec<_>>(),
        "texts": texts.iter().map(|(first, _)| first).collect::<Vec<_>>(),
    });
    let route = edition.search_index_route();
    let folder = path::parent(&route);
    let terms = terms
        .into_iter()
        .enumerate()
        .map(|(number, (_, bytes))| (format!("{folder}/terms-{number}.txt"), bytes));
    let texts = texts
        .into_iter()
        .enumerate()
        .map(|(number, (_, bytes))| (format!("{folder}/text-{number}.json"), bytes));
    terms.chain(texts).chain([(route.clone(), index.to_string().into_bytes().into())]).collect()
}

/// Changes with any of the files: the digest of their count in 64 bits and of their digests, little-endian.
fn version<'a>(files: impl Iterator<Item = &'a Arc<[u8]>>) -> String {
    let digests: Vec<_> = files.map(|bytes| hash::of_bytes(bytes).to_le_bytes()).collect();
    let count = (digests.len() as u64).to_le_bytes();
    format!("{:08x}", hash::of_bytes(&[&count, digests.as_flattened()].concat()) as u32)
}

/// Each file with its first term.
fn term_files(state: &SiteState, edition: &Edition, is_final: bool) -> Vec<(String, Arc<[u8]>)> {
    let of_page = |&id: &PageId| {
        let (title, body) = (&state.site().pages[id].title, state.body(id)?);
        Some(PageText { title, passages: &body.passages, digest: body.passages_digest })
    };
    let pages: Vec<_> = edition.pages.iter().filter_map(of_page).collect();
    let (folder, name) = (&state.inputs.setup.cache.folder, format!("search/{}", edition.id));
    let last: Index =
        folder.read(&name).and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_default();
    let index = last.updated(&pages);
    if is_final
        && folder.is_on_disk()
        && let Some(Ok(bytes)) = index.as_ref().map(postcard::to_allocvec)
    {
        folder.write(&name, [bytes.as_slice()]);
    }
    let (lines, mut files) = (index.unwrap_or(last).lines, Vec::new());
    let mut rest = lines.as_bytes();
    while let Some(term_length) = memchr::memchr(b' ', rest) {
        let last_line = rest.len().min(TERMS_BYTES) - 1;
        let file;
        (file, rest) = rest.split_at(
            memchr::memchr(b'\n', &rest[last_line..]).map_or(rest.len(), |end| last_line + end + 1),
        );
        files.push((String::from_utf8_lossy(&file[..term_length.min(file.len())]).into_owned(), file.into()));
    }
    files
}

/// Each file with the number of its first passage. A passage is `[url, title, heading, text]`.
fn text_files(state: &SiteState, entries: &[Entry]) -> Vec<(usize, Arc<[u8]>)> {
    let kept = |entry: &Entry| entry.passage.text.floor_char_boundary(EXCERPT_BYTES);
    let (mut starts, mut bytes) = (Vec::new(), TEXT_BYTES);
    for (number, entry) in entries.iter().enumerate() {
        if bytes >= TEXT_BYTES {
            starts.push(number);
            bytes = 0;
        }
        bytes += kept(entry) + 2 * (entry.title.len() + entry.passage.heading.len());
    }
    let file = |(place, &first): (usize, &usize)| {
        let row = |entry: &'_ Entry<'_>| {
            let (url, anchor) =
                (state.config().base_url.href(&state.site().pages[entry.page].route), &entry.passage.anchor);
            if anchor.is_empty() { url } else { format!("{url}#{}", crate::url::encode_path(anchor)) }
        };
        let own = &entries[first..starts.get(place + 1).copied().unwrap_or(entries.len())];
        let rows: Vec<_> = own
            .iter()
            .map(|entry| {
                (row(entry), entry.title, &entry.passage.heading, entry.passage.text[..kept(entry)].trim())
            })
            .collect();
        let mut json = Vec::with_capacity(2 * TEXT_BYTES);
        // Writing to a vector cannot fail.
        let _ = serde_json::to_writer(&mut json, &rows);
        (first, json.into())
    };
    starts.par_iter().enumerate().map(file).collect()
}

/// The script that answers queries, without its types, which are of no use to a reader.
fn engine() -> String {
    let mut parts = include_str!("engine.js").split("/**");
    let start = parts.next().unwrap_or_default();
    std::iter::once(start)
        .chain(parts.filter_map(|part| Some(part.split_once("*/")?.1.trim_start())))
        .collect()
}
