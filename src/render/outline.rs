//! What can be said of a page from its tree alone: its headings and its length.

use serde::{Deserialize, Serialize};

use crate::tree::{Kind, NodeId, Tree};
use crate::{config, math};

const WORDS_PER_MINUTE: usize = 200;
/// Of Chinese and Japanese.
const CHARACTERS_PER_MINUTE: usize = 400;
/// In Thai and Lao, which have no spaces to count by.
const LETTERS_PER_WORD: usize = 5;

#[derive(Debug, Hash, Serialize, Deserialize)]
pub(super) struct Heading {
    pub id: String,
    pub title: String,
    pub level: u8,
}

#[derive(Debug, Default, Hash, Serialize, Deserialize)]
pub(super) struct Outline {
    /// Without a level-1 heading at the very start, which is the page's title.
    pub headings: Vec<Heading>,
    pub length: Length,
    /// Whether a heading is missing, because its expression has not been evaluated yet.
    pub is_incomplete: bool,
}

#[derive(Clone, Copy, Debug, Default, Hash, Serialize, Deserialize)]
pub(super) struct Length {
    /// Each Chinese or Japanese character is one.
    pub words: usize,
    /// How many of the words are such characters.
    characters: usize,
}

/// The text under one heading, for the search index.
#[derive(Debug, Default, Hash, Serialize, Deserialize)]
pub(crate) struct Passage {
    /// Both are empty for the text before the first heading.
    pub anchor: String,
    pub heading: String,
    pub text: String,
}

/// The level-1 heading that the content opens with.
pub(super) fn leading_title(tree: &Tree) -> Option<NodeId> {
    tree.first_shown_child(Tree::ROOT).filter(|&id| tree.is(id, "h1"))
}

pub(super) fn heading(tree: &Tree, id: NodeId, settings: &config::Math) -> Option<Heading> {
    let element = tree.element(id).filter(|element| element.role.is_none())?;
    let level = element.heading_level()?;
    Some(Heading {
        id: element.get("id")?.to_owned(),
        title: tree.own_text_with(id, &|tex| math::readable(tex, settings)),
        level,
    })
}

impl Outline {
    pub fn of(tree: &Tree, settings: &config::Math) -> Self {
        let (mut headings, mut is_incomplete, title) = (Vec::new(), false, leading_title(tree));
        // Most texts are short, and counting them as one is much quicker.
        let (mut all, mut signs) = (String::with_capacity(tree.files[0].source.text.len()), 0);
        let mut gather = |text: &str| {
            // Punctuation after a link or emphasis starts a node, but not a word.
            signs += usize::from(text.as_bytes().first().is_some_and(u8::is_ascii_punctuation));
            all.push(' ');
            all.push_str(text);
        };
        for id in tree.visible_descendants(Tree::ROOT) {
            match tree.kind(id) {
                Kind::Text(text) => gather(text),
                Kind::Code(block) => gather(&block.code),
                Kind::Element(element) if element.heading_level().is_some() && Some(id) != title => {
                    is_incomplete |= tree.holds_expression(id);
                    headings.extend(heading(tree, id, settings))
                }
                _ => {}
            }
        }
        let length = Length::of(&all);
        Self { headings, is_incomplete, length: Length { words: length.words - signs, ..length } }
    }
}

impl Length {
    /// How long the page takes to read.
    pub fn minutes(self) -> usize {
        let characters_as_words = self.characters * WORDS_PER_MINUTE / CHARACTERS_PER_MINUTE;
        (self.words - self.characters + characters_as_words).div_ceil(WORDS_PER_MINUTE).max(1)
    }

    /// Of a text that starts with a space. It is written without branches, so that it compiles to vector code.
    fn of(text: &str) -> Self {
        // Sums that fit in a byte let each step take four times as many.
        const CHUNK: usize = 224;
        let (bytes, [mut words, mut characters, mut letters]) = (text.as_bytes(), [0; 3]);
        for (before, chunk) in bytes.chunks(CHUNK).zip(bytes.get(1..).unwrap_or_default().chunks(CHUNK)) {
            let [mut starts, mut ideographs, mut thai_or_lao] = [0u8; 3];
            for (&before, &byte) in before.iter().zip(chunk) {
                let starts_ideograph = (0xe3..=0xe9).contains(&byte);
                starts += u8::from(((before <= b' ') & (byte > b' ')) | starts_ideograph);
                ideographs += u8::from(starts_ideograph);
                thai_or_lao += u8::from((before == 0xe0) & (0xb8..=0xbb).contains(&byte));
            }
            words += usize::from(starts);
            characters += usize::from(ideographs);
            letters += usize::from(thai_or_lao);
        }
        Self { words: words + letters / LETTERS_PER_WORD, characters }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn five_thai_letters_are_a_further_word() {
        assert_eq!(super::Length::of(" กขค กขค กขค").words, 4);
    }

    #[test]
    fn words_and_ideographs_are_counted() {
        assert_eq!(super::Length::of(" Two words,\n  déjà vu").words, 4);
        assert_eq!(super::Length::of(" 日本語 text").words, 4);
    }
}
