//! Marks each use of an abbreviation that the page defines.

use std::collections::BTreeMap;

use super::{Context, Findings};
use crate::tree::{Element, Kind, Statement, Tree};

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    let mut meanings = BTreeMap::new();
    for (_, statement) in &tree.statements {
        if let Statement::Abbreviation { word, meaning } = statement {
            meanings.insert(word.clone(), meaning.clone());
        }
    }
    meanings.retain(|word, meaning| !word.is_empty() && !meaning.is_empty());
    if meanings.is_empty() {
        return;
    }
    for id in tree.select(|kind| matches!(kind, Kind::Text(_))) {
        let text = tree.as_text(id).unwrap_or_default();
        let (mut pieces, mut words, mut done, mut is_in_word) = (Vec::new(), Vec::new(), 0, false);
        for (at, letter) in text.char_indices() {
            let starts_word = !std::mem::replace(&mut is_in_word, letter.is_alphanumeric());
            if at >= done
                && starts_word
                && let Some((word, meaning)) = longest_at(&text[at..], &meanings)
            {
                done = at + word.len();
                pieces.push((at..done, Element::new("abbr").with("title", meaning).into()));
                words.push(word);
            }
        }
        if !pieces.is_empty() && !tree.is_in_literal(id) {
            for (element, word) in tree.splice_text(id, pieces).into_iter().zip(words) {
                tree.append_text(element, word);
            }
        }
    }
}

fn longest_at<'a>(text: &str, meanings: &'a BTreeMap<String, String>) -> Option<(&'a String, &'a String)> {
    let first_word = text.split(|c: char| !c.is_alphanumeric()).next().filter(|word| !word.is_empty())?;
    let alike = meanings.range::<str, _>((std::ops::Bound::Included(first_word), std::ops::Bound::Unbounded));
    let fits =
        |word: &str| text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
    alike.take_while(|(word, _)| word.starts_with(first_word)).filter(|(word, _)| fits(word)).last()
}
