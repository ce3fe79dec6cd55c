//! The search index, split so that a query downloads only a small part of it.
//!
//! Each language has a folder. `index.json` lists the first term of each `terms-N.txt` and the first
//! passage of each `text-N.json`. A line of terms is the term, a space, and its postings: for each
//! passage, eight times the distance from the last one plus the term's weight there, as a varint.

mod terms;

use compact_str::CompactString;
use foldhash::HashMap;
use rayon::prelude::*;
use serde_json::json;
use xxhash_rust::xxh3::xxh3_64;

use crate::hash;
use crate::render::{Passage, World};
use crate::site::{Edition, PageId};
use crate::source::path;

const TERMS_BYTES: usize = 12 << 10;
const TEXT_BYTES: usize = 10 << 10;
/// How much of a passage is kept for excerpts. All of it is indexed.
const EXCERPT_BYTES: usize = 3000;

/// Weights: 0 for a word of the page's title, so that it can narrow a query; up to 4 by its count in the text.
const IN_HEADING: u8 = 5;
const IN_TITLE: u8 = 6;
const WHOLE_TITLE: u8 = 7;

struct Entry<'a> {
    page: PageId,
    title: &'a str,
    passage: &'a Passage,
}

/// A term's passages in order, each with the term's weight in it.
type Postings = Vec<(u32, u8)>;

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
    let (terms, texts) = rayon::join(|| term_files(&entries), || text_files(world, &entries));
    let version = hash::of(
        &terms
            .iter()
            .map(|(_, bytes)| bytes)
            .chain(texts.iter().map(|(_, bytes)| bytes))
            .map(|bytes| hash::of_bytes(bytes))
            .collect::<Vec<_>>(),
    );
    let index = json!({
        "version": format!("{:08x}", version as u32),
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

/// Each file with its first term.
fn term_files(entries: &[Entry]) -> Vec<(CompactString, Vec<u8>)> {
    let size = entries.len().div_ceil(rayon::current_num_threads()).max(64);
    let mut all: Vec<(CompactString, Postings)> = entries
        .par_chunks(size)
        .enumerate()
        .flat_map_iter(|(part, entries)| index(entries, part * size))
        .collect();
    // A stable sort keeps each term's parts in the order of their passages, whatever the number of threads.
    all.par_sort_by(|a, b| a.0.cmp(&b.0));
    let mut files: Vec<(CompactString, Vec<u8>)> = Vec::new();
    for parts in all.chunk_by(|a, b| a.0 == b.0) {
        let term = &parts[0].0;
        if files.last().is_none_or(|(_, bytes)| bytes.len() >= TERMS_BYTES) {
            files.push((term.clone(), Vec::with_capacity(TERMS_BYTES * 2)));
        }
        let Some((_, out)) = files.last_mut() else { continue };
        out.extend(term.bytes().chain([b' ']));
        let mut last = 0;
        for &(passage, weight) in parts.iter().flat_map(|(_, postings)| postings) {
            push_varint(out, u64::from(passage - last) * 8 + u64::from(weight));
            last = passage;
        }
        out.push(b'\n');
    }
    files
}

/// Five bits to a character from `0` up, the lowest first, with 32 added while more follow.
fn push_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 32 {
        out.push(b'0' + 32 + (value % 32) as u8);
        value /= 32;
    }
    out.push(b'0' + value as u8);
}

/// A term's postings while they are gathered. The last one is at hand, because most words repeat in a passage.
struct Gathered {
    term: CompactString,
    earlier: Postings,
    last: (u32, u8),
}

fn index(entries: &[Entry], first: usize) -> Vec<(CompactString, Postings)> {
    // A small table of digests stays in the processor's cache, where one of strings would not.
    let mut places: HashMap<u64, u32> = HashMap::default();
    let mut gathered: Vec<Gathered> = Vec::new();
    for (offset, Entry { title, passage, .. }) in entries.iter().enumerate() {
        let number = (first + offset) as u32;
        // A weight in the text grows with each use; any other is set.
        let mut add = |text: &str, weight: Option<u8>| {
            terms::for_each(text, &mut |term| {
                let place = *places.entry(xxh3_64(term.as_bytes())).or_insert_with(|| {
                    gathered.push(Gathered { term: term.into(), earlier: Vec::new(), last: (number, 0) });
                    gathered.len() as u32 - 1
                });
                let Gathered { earlier, last, .. } = &mut gathered[place as usize];
                if last.0 != number {
                    earlier.push(std::mem::replace(last, (number, 0)));
                }
                last.1 = weight.map_or((last.1 + 1).min(IN_HEADING - 1), |weight| weight.max(last.1));
            });
        };
        add(&passage.text, None);
        add(&passage.heading, Some(IN_HEADING));
        let in_title = if title.chars().all(char::is_alphanumeric) { WHOLE_TITLE } else { IN_TITLE };
        add(title, Some(if passage.anchor.is_empty() { in_title } else { 0 }));
    }
    let finish = |Gathered { term, mut earlier, last }| {
        earlier.push(last);
        (term, earlier)
    };
    gathered.into_iter().map(finish).collect()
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
