//! The setting `urls`: how files become addresses.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Urls {
    /// Whether `a/b.md` is at `/a/b/` or at `/a/b.html`.
    pub style: UrlStyle,
    /// Whether the names of files and folders become slugs in lower case, or stay as they are.
    pub case: UrlCase,
    /// How a name, a title or a term becomes a slug.
    pub slugs: SlugRule,
    /// Whether a date in front of a file's name stays. By default it does with `case: keep`.
    pub keep_dates: Option<bool>,
    /// Whether a number in front of a name only gives the order.
    pub drop_numbers: bool,
    /// Whether `id` in front matter replaces the name of a file that is not its folder's page.
    pub ids: bool,
    /// Whether the files beside an `index.md` follow it to the address that it asks for.
    pub bundles: bool,
    /// The names that make a file its folder's page, the strongest first. `:folder` is the folder's own.
    pub index: Vec<String>,
    /// What an address like `/a` in front matter is.
    pub typed: UrlStyle,
    /// What `aliases` in front matter count from.
    pub aliases: AliasRule,
    /// Whether the day in a permalink is that in `timezone`, rather than the one that was written.
    pub local_days: bool,
}

impl Default for Urls {
    fn default() -> Self {
        Self {
            style: UrlStyle::Folder,
            case: UrlCase::Lower,
            slugs: SlugRule::Words,
            keep_dates: None,
            drop_numbers: false,
            ids: false,
            bundles: false,
            index: ["_index", "index", "readme"].map(String::from).into(),
            typed: UrlStyle::Folder,
            aliases: AliasRule::Root,
            local_days: false,
        }
    }
}

impl Urls {
    pub fn keeps_dates(&self) -> bool {
        self.keep_dates.unwrap_or(self.case == UrlCase::Keep)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum UrlStyle {
    Folder,
    Html,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum UrlCase {
    Lower,
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum SlugRule {
    /// Each run of spaces and punctuation becomes a hyphen. Dots stay.
    Words,
    /// Each space becomes a hyphen, and punctuation goes.
    Github,
    /// Each run of spaces becomes a hyphen, also with `case: keep`. What a path can hold stays.
    Path,
    /// All is spelled in ASCII. The names of folders stay as they are.
    Transliterated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum AliasRule {
    /// The site's root.
    Root,
    /// The page's language, or without a leading slash its folder.
    Page,
    /// Nothing: they are only names for wikilinks.
    Names,
}
