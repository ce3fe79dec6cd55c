//! What differs between languages and scripts. A language is given by its BCP 47 tag.

mod alphabet;
mod case;
mod quotes;
pub(crate) mod script;
mod words;

pub(crate) use alphabet::Alphabet;
pub(crate) use case::capitalised;
pub(crate) use quotes::quotation_marks;
pub(crate) use words::{Stemmer, common_words};

/// `pt` of `pt-BR`.
fn primary(tag: &str) -> String {
    tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase()
}
