//! A language's word forms, and the words that say little in it.

use std::borrow::Cow;

/// Gives the forms of a word one stem. For a language that it does not know, each form is its own.
pub(crate) struct Stemmer {
    #[cfg(feature = "languages")]
    rules: Option<frostem::Stemmer>,
}

#[cfg(feature = "languages")]
impl Stemmer {
    pub fn of(tag: &str) -> Self {
        Self { rules: frostem::Stemmer::try_from_name(&as_listed(tag)).ok() }
    }

    /// `word` is in lower case.
    pub fn stem<'a>(&self, word: &'a str) -> Cow<'a, str> {
        match &self.rules {
            Some(rules) => rules.stem(word),
            None => word.into(),
        }
    }
}

#[cfg(not(feature = "languages"))]
impl Stemmer {
    pub fn of(_tag: &str) -> Self {
        Self {}
    }

    pub fn stem<'a>(&self, word: &'a str) -> Cow<'a, str> {
        word.into()
    }
}

/// Words like `the` and `how`.
#[cfg(feature = "languages")]
pub(crate) fn common_words(tag: &str) -> &'static [&'static str] {
    stop_words::lookup(as_listed(tag)).unwrap_or_default()
}

#[cfg(not(feature = "languages"))]
pub(crate) fn common_words(_tag: &str) -> &'static [&'static str] {
    &[]
}

#[cfg(feature = "languages")]
fn as_listed(tag: &str) -> String {
    let language = super::primary(tag);
    if language == "nb" || language == "nn" { "no".into() } else { language }
}
