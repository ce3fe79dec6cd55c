//! `katex-rs` keeps attributes in hash maps, so their order changes from run to run. This fixes it.

/// KaTeX escapes `<`, `>` and `"` in text and in values, so those always are markup.
pub(super) fn sort_attributes(html: &str) -> String {
    let mut out = String::with_capacity(html.len());
    let (mut attributes, mut done) = (Vec::new(), 0);
    let mut quotes = memchr::memchr_iter(b'"', html.as_bytes());
    while let Some(first_quote) = quotes.next() {
        let start = html[..first_quote].rfind(' ').unwrap_or(first_quote);
        let mut end = start;
        attributes.clear();
        while let Some(close) = quotes.next() {
            attributes.push(&html[end..=close]);
            end = close + 1;
            let has_more = html[end..].starts_with(' ') && !html[end..].starts_with(" /");
            if !has_more || quotes.next().is_none() {
                break;
            }
        }
        if !attributes.is_sorted() {
            attributes.sort_unstable();
            out.push_str(&html[done..start]);
            out.extend(attributes.iter().copied());
            done = end;
        }
    }
    out + &html[done..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_tag_is_sorted_on_its_own() {
        let sorted = super::sort_attributes(r#"<a z="1 2" b="">x y</a><p c="3"/><i y="1" x="2" />"#);
        assert_eq!(sorted, r#"<a b="" z="1 2">x y</a><p c="3"/><i x="2" y="1" />"#);
    }
}
