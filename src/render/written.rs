//! What a component has written around its children: the text and the headings that the page's tree lacks.

use std::ops::Range;

use crate::tree::{markup, plain};

#[derive(Debug)]
pub(super) enum Piece {
    Text(String),
    Heading { id: String, title: String, level: u8 },
}

#[derive(Debug, Default)]
pub(super) struct Written {
    pub before: Vec<Piece>,
    pub after: Vec<Piece>,
    /// Whether the pieces may hold some of the call's own content, which could not be told apart.
    pub repeats_content: bool,
    /// Whether the component has left all of the call's content out of the page.
    pub omits_content: bool,
}

impl Written {
    /// `html` is what a component made of `children`, and perhaps of slots.
    pub fn of(html: &str, children: &str, has_slots: bool) -> Self {
        // A table of contents or a menu says nothing of its own.
        if html.trim_start().starts_with("<nav") {
            return Self::default();
        }
        let children = children.trim_ascii();
        let body = find_outside_tags(html, children);
        let repeats_content = has_slots || (body.is_none() && !children.is_empty());
        let mut written = Self { repeats_content, ..Self::default() };
        let Some(body) = body else {
            add_pieces(html, &mut written.before);
            return written;
        };
        // Children that are a heading's text belong to it.
        let around = heading_around(html, body.start).filter(|heading| heading.end >= body.end);
        let (before, after) = around.map_or((body.start, body.end), |heading| (heading.end, heading.end));
        add_pieces(&html[..before], &mut written.before);
        add_pieces(&html[after..], &mut written.after);
        written
    }

    pub fn has_heading(&self) -> bool {
        self.before.iter().chain(&self.after).any(|piece| matches!(piece, Piece::Heading { .. }))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.before
            .iter()
            .chain(&self.after)
            .map(|(Piece::Text(text) | Piece::Heading { title: text, .. })| text.as_str())
    }

    pub fn shows(&self, words: &str) -> bool {
        self.texts().any(|text| text.contains(words))
    }
}

fn find_outside_tags(html: &str, wanted: &str) -> Option<Range<usize>> {
    const MOST_TRIES: usize = 16;
    if wanted.is_empty() {
        return None;
    }
    let stands_alone = |&at: &usize| {
        let is_outside = html[..at].rfind(['<', '>']).is_none_or(|sign| html[sign..].starts_with('>'));
        let is_letter = |c: char| c.is_alphanumeric();
        is_outside && !html[..at].ends_with(is_letter) && !html[at + wanted.len()..].starts_with(is_letter)
    };
    // Preparing a search grows with what is sought, and the first place with its opening is nearly always right.
    let first = memchr::memmem::find(html.as_bytes(), &wanted.as_bytes()[..wanted.len().min(64)])?;
    let start = if html[first..].starts_with(wanted) && stands_alone(&first) {
        first
    } else {
        memchr::memmem::find_iter(html.as_bytes(), wanted).take(MOST_TRIES).find(stands_alone)?
    };
    Some(start..start + wanted.len())
}

/// The first heading with an id from `from` on, with its end tag.
fn next_heading(html: &str, from: usize) -> Option<Range<usize>> {
    for start in memchr::memmem::find_iter(&html.as_bytes()[from..], "<h").map(|at| from + at) {
        let rest = &html[start..];
        if !matches!(rest.as_bytes()[2..], [b'1'..=b'6', b' ' | b'\n', ..]) {
            continue;
        }
        if markup::ids(&rest[..rest.find('>')?]).next().is_some_and(|id| !id.is_empty()) {
            let close = format!("</h{}>", &rest[2..3]);
            return Some(start..start + rest.find(&close)? + close.len());
        }
    }
    None
}

/// The heading that starts before `offset` and is still open there.
fn heading_around(html: &str, offset: usize) -> Option<Range<usize>> {
    let mut from = 0;
    loop {
        let heading = next_heading(html, from).filter(|heading| heading.start < offset)?;
        if heading.end > offset {
            return Some(heading);
        }
        from = heading.end;
    }
}

fn add_pieces(html: &str, pieces: &mut Vec<Piece>) {
    // Elements that touch are mostly set apart by their styles.
    let text = |html: &str| {
        Some(plain::of_html(&html.replace("><", "> <"))).filter(|text| !text.is_empty()).map(Piece::Text)
    };
    let mut done = 0;
    while let Some(range) = next_heading(html, done) {
        pieces.extend(text(&html[done..range.start]));
        let heading = &html[range.clone()];
        let id = htmlize::unescape(markup::ids(heading).next().unwrap_or_default()).into_owned();
        // The link to itself that many headings have.
        let title = plain::of_html(heading).trim_matches(['#', '¶', ' ']).to_owned();
        pieces.push(Piece::Heading { id, title, level: heading.as_bytes()[2] - b'0' });
        done = range.end;
    }
    pieces.extend(text(&html[done..]));
}
