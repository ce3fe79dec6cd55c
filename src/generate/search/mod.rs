//! The search index, split so that a query downloads only a small part of it.
//!
//! Each language has a folder. `index.json` lists the first term of each `terms-N.txt` and the first
//! passage of each `text-N.json`.

mod postings;
mod terms;

use rayon::prelude::*;
use serde_json::json;

use crate::hash;
use crate::render::{Passage, World};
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

/// Every file of the index, by route.
pub(crate) fn files(world: &World) -> Vec<(String, Vec<u8>)> {
    if !world.config().settings.search {
        return Vec::new();
    }
    let mut files: Vec<_> =
        world.site.editions.par_iter().flat_map_iter(|edition| edition_files(world, edition)).collect();
    files.push((Edition::SEARCH_ENGINE_ROUTE.to_owned(), include_bytes!("engine.js").to_vec()));
    files
}

fn edition_files(world: &World, edition: &Edition) -> Vec<(String, Vec<u8>)> {
    let of_page = |&page: &PageId| {
        let title = &world.site.pages[page].title;
        world.body(page).into_iter().flat_map(|body| &body.passages).map(move |passage| Entry {
            page,
            title,
            passage,
        })
    };
    let entries: Vec<Entry> = edition.pages.iter().flat_map(of_page).collect();
    let (terms, texts) = rayon::join(|| term_files(world, &entries), || text_files(world, &entries));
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
    terms.chain(texts).chain([(route.clone(), index.to_string().into_bytes())]).collect()
}

/// Changes with any of the files: the digest of their count in 64 bits and of their digests, little-endian.
fn version<'a>(files: impl Iterator<Item = &'a Vec<u8>>) -> String {
    let digests: Vec<_> = files.map(|bytes| hash::of_bytes(bytes).to_le_bytes()).collect();
    let count = (digests.len() as u64).to_le_bytes();
    format!("{:08x}", hash::of_bytes(&[&count, digests.as_flattened()].concat()) as u32)
}

/// Each file with its first term.
fn term_files(world: &World, entries: &[Entry]) -> Vec<(String, Vec<u8>)> {
    let texts: Vec<_> = entries.iter().map(|entry| (entry.title, entry.passage)).collect();
    let digests: Vec<_> = texts.par_chunks(256).map(|texts| hash::of(&texts)).collect();
    let lines =
        world.engine.cache.get_or_make(hash::of(&("search", digests)), || Ok(postings::lines(&texts)));
    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    for line in lines.as_deref().unwrap_or_default().split_inclusive('\n') {
        match files.last_mut().filter(|(_, bytes)| bytes.len() < TERMS_BYTES) {
            Some((_, bytes)) => bytes.extend_from_slice(line.as_bytes()),
            None => files.push((line.split(' ').next().unwrap_or_default().to_owned(), line.into())),
        }
    }
    files
}

/// Each file with the number of its first passage. A passage is `[url, title, heading, text]`.
fn text_files(world: &World, entries: &[Entry]) -> Vec<(usize, Vec<u8>)> {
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
                (world.config().base_url.href(&world.site.pages[entry.page].route), &entry.passage.anchor);
            if anchor.is_empty() { url } else { format!("{url}#{}", crate::url::encode_path(anchor)) }
        };
        let own = &entries[first..starts.get(place + 1).copied().unwrap_or(entries.len())];
        let rows: Vec<_> = own
            .iter()
            .map(|entry| {
                (row(entry), entry.title, &entry.passage.heading, entry.passage.text[..kept(entry)].trim())
            })
            .collect();
        (first, serde_json::to_vec(&rows).unwrap_or_default())
    };
    starts.par_iter().enumerate().map(file).collect()
}
