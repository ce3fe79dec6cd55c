//! The search index, split so that a query downloads only a small part of it.
//!
//! Each edition has a folder. Its `index.json` lists the first stem of each `terms-N.txt`, the first word of each
//! `ends-N.txt` and the first passage of each `text-N.json`. The browser has no stemmer: the index pairs each form
//! that the site uses with its stem.

mod stretches;
mod terms;

mod fields;
mod forms;

mod postings;
mod text_files;
mod word_files;

mod inverter;

mod lines;

mod index;

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::json;

use self::fields::PageText;
use self::index::Index;
use self::word_files::Part;
use crate::hash;
use crate::language::{Stemmer, common_words};
use crate::render::SiteState;
use crate::site::{Edition, PageId};
use crate::source::path;

/// The modules of the script that answers queries, each after those that it imports.
const ENGINE_PARTS: [&str; 7] = [
    include_str!("js/words.js"),
    include_str!("js/query.js"),
    include_str!("js/files.js"),
    include_str!("js/matches.js"),
    include_str!("js/ranking.js"),
    include_str!("js/excerpts.js"),
    include_str!("js/engine.js"),
];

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
    let pages: Vec<_> = edition.pages.par_iter().filter_map(|&id| page_text(state, edition, id)).collect();
    let ((terms, ends), texts) = rayon::join(
        || word_files::cut(&updated_lines(state, edition, &pages, is_final)),
        || text_files::files(&pages, &state.config().base_url),
    );
    let route = edition.search_index_route();
    let folder = path::parent(&route);
    let mut files: Vec<(String, Arc<[u8]>)> = Vec::new();
    for (name, parts) in [("terms", &terms), ("ends", &ends)] {
        for (number, part) in parts.iter().enumerate() {
            files.push((format!("{folder}/{name}-{number}.txt"), part.text.as_bytes().into()));
        }
    }
    for (number, (_, json)) in texts.iter().enumerate() {
        files.push((format!("{folder}/text-{number}.json"), json.clone()));
    }
    let firsts = |parts: &[Part]| json!(parts.iter().map(|part| &part.first).collect::<Vec<_>>());
    let common: BTreeSet<_> = common_words(&edition.language).iter().map(|word| forms::fold(word)).collect();
    let index = json!({
        "version": version(files.iter().map(|(_, bytes)| bytes)),
        "common": common.iter().map(|word| word.as_str()).collect::<Vec<_>>().join(" "),
        "lengths": fields::lengths(&pages),
        "terms": firsts(&terms),
        "ends": firsts(&ends),
        "texts": texts.iter().map(|(first, _)| first).collect::<Vec<_>>(),
    });
    files.push((route, index.to_string().into_bytes().into()));
    files
}

fn page_text<'a>(state: &'a SiteState, edition: &Edition, id: PageId) -> Option<PageText<'a>> {
    let (page, body) = (&state.site().pages[id], state.body(id).filter(|body| !body.passages.is_empty())?);
    let route = page.route.strip_prefix(&edition.prefix).unwrap_or(&page.route).trim_end_matches(".html");
    let trail = state.site().groups_around(id);
    // That is its folder, unless the folder's name is an unlisted section's.
    let section = page.parent.map_or("", |parent| &state.site().pages[parent].key);
    let mut place = [&trail[..], &[section]].concat();
    if route.trim_matches('/') != page.key {
        place.push(route);
    }
    let terms =
        page.terms.iter().filter_map(|&(taxonomy, term)| edition.taxonomies.get(taxonomy)?.terms.get(term));
    let mut tags: Vec<&str> = terms.map(|term| term.name.as_str()).collect();
    tags.extend(page.texts("tags").chain(page.texts("keywords")).chain(page.text("keywords")));
    Some(PageText {
        route: &page.route,
        title: &page.title,
        trail,
        name: path::file_name(&page.key),
        place: place.join(" "),
        tags: tags.join(" "),
        description: page.text("description").unwrap_or_default(),
        passages: &body.passages,
        digest: body.passages_digest,
    })
}

/// The lines of the last build's index, brought up to date.
fn updated_lines(state: &SiteState, edition: &Edition, pages: &[PageText], is_final: bool) -> String {
    let (folder, name) = (&state.inputs.setup.cache.folder, format!("search/{}", edition.id));
    let last: Index =
        folder.read(&name).and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_default();
    let Some(index) = last.updated(pages, &Stemmer::of(&edition.language)) else { return last.lines };
    if is_final
        && folder.is_on_disk()
        && let Ok(bytes) = postcard::to_allocvec(&index)
    {
        folder.write(&name, [bytes.as_slice()]);
    }
    index.lines
}

/// Changes with any of the files: the digest of their count in 64 bits and of their digests, little-endian.
fn version<'a>(files: impl Iterator<Item = &'a Arc<[u8]>>) -> String {
    let digests: Vec<_> = files.map(|bytes| hash::of_bytes(bytes).to_le_bytes()).collect();
    let count = (digests.len() as u64).to_le_bytes();
    format!("{:08x}", hash::of_bytes(&[&count, digests.as_flattened()].concat()) as u32)
}

/// The modules as one, without comments and imports. Only the last one's exports stay.
fn engine() -> String {
    let mut script = String::new();
    for (place, part) in ENGINE_PARTS.iter().enumerate() {
        let is_last = place + 1 == ENGINE_PARTS.len();
        for line in part.lines().map(str::trim) {
            let is_dropped = ["//", "/**", "*", "import "].iter().any(|start| line.starts_with(start));
            if !is_dropped && !line.is_empty() {
                script.extend([if is_last { line } else { line.trim_start_matches("export ") }, "\n"]);
            }
        }
    }
    script
}
