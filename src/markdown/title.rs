//! Finds the heading that a page opens with, without parsing the whole page.

use std::sync::Arc;

use super::mdx_comment::{self, Comment};
use super::syntax::{Input, Notation, Syntax};
use super::vocabulary::Vocabulary;
use crate::config::{Construct, Markdown};
use crate::diagnostic::SourceText;
use crate::tree::{Kind, Tree, TreeFile};

/// The text of the level-1 heading that `body` starts with. Comments and definitions may come first.
/// Expressions stay as they are typed. `formula` gives the words for some TeX.
pub(crate) fn leading_title(
    body: &str,
    notation: Notation,
    settings: &Arc<Markdown>,
    formula: &dyn Fn(&str) -> String,
) -> Option<String> {
    let block = first_block(body)?;
    let mut lines = block.lines();
    let first = lines.next()?;
    let is_plain = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || " ,.?!()/-+".contains(c));
    if notation != Notation::Html
        && !settings.smart_punctuation
        && let Some(plain) = first.strip_prefix("# ").filter(is_plain)
    {
        return Some(plain.trim().to_owned());
    }
    let is_underlined = lines
        .next()
        .is_some_and(|line| line.starts_with('=') && line.trim_end().bytes().all(|byte| byte == b'='));
    // The chapters of an mdBook open at their depth in the book.
    let takes_any_level = settings.has(Construct::Helpers);
    let heading = match first.as_bytes() {
        [b'#', b' ' | b'\t', ..] => first,
        [b'#', b'#', ..] if takes_any_level => first,
        [b'<', b'h', b'1', ..] => block,
        _ if is_underlined => block,
        _ => return None,
    };
    // A link by reference needs its definition, which may stand anywhere.
    let definitions =
        body.lines().filter(|line| heading.contains(']') && line.starts_with('[') && line.contains("]:"));
    let text = definitions.fold(format!("{heading}\n\n"), |text, line| text + line + "\n");
    let input = Input { file: 0, range: 0..text.len() };
    let mut tree = Tree::new(TreeFile { source: SourceText::new("", text), markdown: settings.clone() });
    super::parse(
        &mut tree,
        Tree::ROOT,
        &input,
        Syntax { notation, settings, vocabulary: &Vocabulary::default(), expressions: false },
        &mut Vec::new(),
    );
    let heading = tree
        .first_child(Tree::ROOT)
        .filter(|&id| tree.element(id).and_then(|first| first.heading_level()).is_some())?;
    super::attribute_list::take_trailing(&mut tree, heading);
    for id in tree.select(|kind| matches!(kind, Kind::Expression(_))) {
        *tree.kind_mut(id) = Kind::text(tree.source_of(id));
    }
    Some(super::emoji::replace_codes(&tree.own_text_with(heading, formula)).into_owned())
}

fn first_block(mut text: &str) -> Option<&str> {
    const UNSEEN: [(&str, &str); 10] = [
        ("<!--", "-->"),
        ("<a id=", "</a>"),
        ("<Let ", "/>"),
        ("```yaml export\n", "\n```"),
        ("```yml export\n", "\n```"),
        ("%%", "%%"),
        ("import ", "\n\n"),
        ("export ", "\n\n"),
        ("<script", "</script>"),
        ("<style", "</style>"),
    ];
    loop {
        text = text.trim_start();
        if let Comment::Closed(length) = mdx_comment::read(text, 0) {
            text = &text[length..];
            continue;
        }
        match UNSEEN.iter().find_map(|(opener, closer)| Some((text.strip_prefix(opener)?, closer))) {
            Some((rest, closer)) => text = rest.split_once(closer)?.1,
            None => return text.split("\n\n").next(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn title(body: &str) -> Option<String> {
        leading_title(body, Notation::Markdown, &Arc::default(), &str::to_owned)
    }

    #[test]
    fn the_title_is_the_headings_own_text() {
        assert_eq!(title("<!-- x -->\n\n# The `Rc<T>` *type* <Badge /> {#id}").unwrap(), "The Rc<T> type");
        assert_eq!(title("A [b][c]\n===\n\n[c]: /x").unwrap(), "A b");
        assert_eq!(title("<h1 align=center>A</h1>").unwrap(), "A");
    }

    #[test]
    fn a_later_or_lower_heading_is_no_title() {
        assert_eq!(title("Text\n\n# A"), None);
        assert_eq!(title("## A"), None);
    }
}
