//! Takes the links out of a line of text that is shown plain, such as a description.

use pulldown_cmark::{Event, LinkType, Parser, Tag};

/// The text with each `[words](address)` as its words. All else stays as typed.
pub(crate) fn without_links(text: &str) -> String {
    if !text.contains("](") {
        return text.to_owned();
    }
    let (mut plain, mut done) = (String::new(), 0);
    for (event, range) in Parser::new(text).into_offset_iter() {
        let Event::Start(Tag::Link { link_type: LinkType::Inline, .. }) = event else { continue };
        if range.start >= done
            && let Some((words, _)) = text[range.clone()].rsplit_once("](")
        {
            plain.extend([&text[done..range.start], &words[1..]]);
            done = range.end;
        }
    }
    plain + &text[done..]
}
