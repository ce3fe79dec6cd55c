//! The files that hold what a result shows.

use std::sync::Arc;

use json_escape_simd::escape_into;
use rayon::prelude::*;

use super::fields::PageText;
use crate::url::{BaseUrl, encode_path};

const FILE_BYTES: usize = 5 << 10;
/// How much of a passage is kept for excerpts. All of it is indexed.
const EXCERPT_BYTES: usize = 3000;
/// How much of the next one is shown for a page that starts with a heading.
const OPENING_BYTES: usize = 240;

struct Row<'a> {
    page: &'a PageText<'a>,
    anchor: &'a str,
    heading: &'a str,
    text: &'a str,
}

/// Each file with the number of its first passage. A passage is `[url, title, heading, text]`, and the first of a
/// page in a file also has the groups that the page stands in.
pub(super) fn files(pages: &[PageText], base_url: &BaseUrl) -> Vec<(usize, Arc<[u8]>)> {
    let rows: Vec<Row> = pages.iter().flat_map(rows).collect();
    let (mut starts, mut bytes) = (Vec::new(), FILE_BYTES);
    for (number, row) in rows.iter().enumerate() {
        if bytes >= FILE_BYTES {
            starts.push(number);
            bytes = 0;
        }
        bytes += row.text.len() + 2 * (row.page.title.len() + row.heading.len());
    }
    let file = |(place, &first): (usize, &usize)| {
        (first, json(base_url, &rows[first..starts.get(place + 1).copied().unwrap_or(rows.len())]).into())
    };
    starts.par_iter().enumerate().map(file).collect()
}

fn rows<'a>(page: &'a PageText<'a>) -> impl Iterator<Item = Row<'a>> {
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
        Row { page, anchor: &passage.anchor, heading: &passage.heading, text }
    })
}

fn json(base_url: &BaseUrl, rows: &[Row]) -> Vec<u8> {
    // The escaper reserves six times each text, and this saves it growing the vector.
    let mut json = Vec::with_capacity(2 * FILE_BYTES + 6 * EXCERPT_BYTES);
    for of_page in rows.chunk_by(|a, b| std::ptr::eq(a.page, b.page)) {
        let PageText { route, title, trail, .. } = of_page[0].page;
        let address = base_url.href(route);
        for (place, &Row { anchor, heading, text, .. }) in of_page.iter().enumerate() {
            json.extend_from_slice(if json.is_empty() { b"[[" } else { b",[" });
            let url =
                if anchor.is_empty() { &address } else { &format!("{address}#{}", encode_path(anchor)) };
            for field in [url, *title, heading] {
                escape_into(field, &mut json);
                json.push(b',');
            }
            escape_into(text, &mut json);
            if place == 0 {
                json.push(b',');
                // Writing to a vector cannot fail.
                let _ = serde_json::to_writer(&mut json, trail);
            }
            json.push(b']');
        }
    }
    json.push(b']');
    json
}
