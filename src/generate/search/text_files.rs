//! The files that hold what a result shows.

use std::sync::Arc;

use rayon::prelude::*;

use super::fields::PageText;
use crate::render::SiteState;
use crate::site::PageId;
use crate::url::encode_path;

const FILE_BYTES: usize = 5 << 10;
/// How much of a passage is kept for excerpts. All of it is indexed.
const EXCERPT_BYTES: usize = 3000;
/// How much of the next one is shown for a page that starts with a heading.
const OPENING_BYTES: usize = 240;

struct Row<'a> {
    id: PageId,
    title: &'a str,
    anchor: &'a str,
    heading: &'a str,
    text: &'a str,
}

/// Each file with the number of its first passage. A passage is `[url, title, heading, text]`, and the first of a
/// page in a file also has the groups that the page stands in.
pub(super) fn files(state: &SiteState, ids: &[PageId], pages: &[PageText]) -> Vec<(usize, Arc<[u8]>)> {
    let rows: Vec<Row> = ids.iter().zip(pages).flat_map(|(&id, page)| rows(id, page)).collect();
    let (mut starts, mut bytes) = (Vec::new(), FILE_BYTES);
    for (number, row) in rows.iter().enumerate() {
        if bytes >= FILE_BYTES {
            starts.push(number);
            bytes = 0;
        }
        bytes += row.text.len() + 2 * (row.title.len() + row.heading.len());
    }
    let file = |(place, &first): (usize, &usize)| {
        (first, json(state, &rows[first..starts.get(place + 1).copied().unwrap_or(rows.len())]).into())
    };
    starts.par_iter().enumerate().map(file).collect()
}

fn rows<'a>(id: PageId, page: &'a PageText) -> impl Iterator<Item = Row<'a>> {
    let start = |text: &'a str, bytes| text[..text.floor_char_boundary(bytes)].trim();
    page.passages.iter().enumerate().map(move |(place, passage)| {
        let mut text = start(&passage.text, EXCERPT_BYTES);
        if text.is_empty() && place == 0 {
            let texts =
                std::iter::once(page.description).chain(page.passages.iter().map(|next| next.text.as_str()));
            text = texts
                .map(|text| start(text, OPENING_BYTES))
                .find(|text| !text.is_empty())
                .unwrap_or_default();
        }
        Row { id, title: page.title, anchor: &passage.anchor, heading: &passage.heading, text }
    })
}

fn json(state: &SiteState, rows: &[Row]) -> Vec<u8> {
    let mut json = Vec::with_capacity(2 * FILE_BYTES);
    for page in rows.chunk_by(|a, b| a.id == b.id) {
        let id = page[0].id;
        let address = state.config().base_url.href(&state.site().pages[id].route);
        for (place, &Row { title, anchor, heading, text, .. }) in page.iter().enumerate() {
            json.push(if json.is_empty() { b'[' } else { b',' });
            let url =
                if anchor.is_empty() { &address } else { &format!("{address}#{}", encode_path(anchor)) };
            // Writing to a vector cannot fail.
            let _ = if place == 0 {
                serde_json::to_writer(&mut json, &(url, title, heading, text, state.site().groups_around(id)))
            } else {
                serde_json::to_writer(&mut json, &(url, title, heading, text))
            };
        }
    }
    json.push(b']');
    json
}
