//! GFM's tag filter: in verbatim HTML, the tags that change how a browser reads what follows become text.

use super::{Context, Findings};
use crate::tree::{Kind, Tree};

const FILTERED: [&str; 9] =
    ["title", "textarea", "style", "xmp", "iframe", "noembed", "noframes", "script", "plaintext"];

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    for id in tree.select(|kind| matches!(kind, Kind::Raw(_))) {
        if let Kind::Raw(html) = tree.kind_mut(id) {
            let mut pieces = html.split('<');
            let first = pieces.next().unwrap_or_default().to_owned();
            *html =
                pieces.fold(first, |out, piece| out + if is_filtered(piece) { "&lt;" } else { "<" } + piece);
        }
    }
}

fn is_filtered(after_bracket: &str) -> bool {
    let name = after_bracket
        .strip_prefix('/')
        .unwrap_or(after_bracket)
        .split([' ', '\t', '\n', '/', '>'])
        .next()
        .unwrap_or_default();
    FILTERED.iter().any(|filtered| name.eq_ignore_ascii_case(filtered))
}
