//! The settings that shape the site's model: addresses, further folders, versions, sidebars and generated pages.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use super::either::Either;

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename = "Mount")]
pub(crate) struct MountSettings {
    /// A folder of pages.
    pub path: String,
    /// Where they appear, such as `/docs/`.
    pub url: String,
    /// The name of the old version that they belong to.
    pub version: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Version {
    /// Such as `"1.0"`.
    pub name: String,
    /// What the switcher shows, in the place of the name.
    pub label: Option<String>,
    /// The folder of its pages. The first version has the site's own.
    pub content: Option<String>,
    /// Where it appears; `/NAME/` unless it is the first. Without `content` it is only a link, and may be to another site.
    pub url: Option<String>,
    /// Its sidebar, if that differs from the site's.
    pub nav: Option<Nav>,
}

impl Version {
    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename = "Generate")]
pub(crate) struct Generator {
    /// A list or a map in `site.data`, by its dotted path. A part that is `*` stands for every entry.
    pub data: String,
    /// The page to make of each entry, by its path in the content folder.
    pub page: String,
    /// An expression that says whether an entry gets a page.
    #[serde(rename = "where")]
    pub condition: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Dates {
    #[default]
    FrontMatter,
    Git,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "Value")]
pub(crate) enum LlmsTxt {
    Off,
    Index,
    Full,
}

impl From<LlmsTxt> for Value {
    fn from(setting: LlmsTxt) -> Self {
        if setting == LlmsTxt::Full { "full".into() } else { (setting == LlmsTxt::Index).into() }
    }
}

impl<'de> Deserialize<'de> for LlmsTxt {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match Value::deserialize(input)? {
            Value::Bool(is_on) => Ok(if is_on { Self::Index } else { Self::Off }),
            Value::String(text) if text == "full" => Ok(Self::Full),
            Value::String(text) => Err(D::Error::unknown_variant(&text, &["true", "false", "full"])),
            _ => Err(D::Error::custom("expected a boolean or `full`")),
        }
    }
}

/// One sidebar, or one for each part of the site, by the start of its addresses.
pub(crate) type Nav = Either<Vec<NavEntry>, BTreeMap<String, Vec<NavEntry>>>;

/// A page's path, a folder's path, or an entry with a title.
pub(crate) type NavEntry = Either<String, NavFields>;

impl Nav {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Short(entries) => entries.is_empty(),
            Self::Map(parts) => parts.is_empty(),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default, rename = "NavEntry")]
pub(crate) struct NavFields {
    /// The text of the entry.
    pub title: Option<String>,
    /// The path of the page that it leads to.
    pub page: Option<String>,
    /// The address that it leads to.
    pub url: Option<String>,
    /// The entries under it.
    pub pages: Vec<NavEntry>,
    /// Whether those start closed.
    pub collapsed: Option<bool>,
    /// A word beside the text.
    pub badge: Option<Either<String, Badge>>,
    /// An icon's name, or an emoji.
    pub icon: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Badge {
    /// The word.
    pub text: String,
    /// Its colour: `note`, `tip`, `success`, `caution` or `danger`.
    pub variant: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename = "Feed", rename_all = "lowercase")]
pub(crate) enum FeedKind {
    Atom,
    Rss,
    Json,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct FeedAtPath {
    /// The format.
    #[serde(rename = "type")]
    pub kind: FeedKind,
    /// Its file beside each listing. With a leading `/`, only the whole site has one.
    pub path: Option<String>,
}

pub(crate) type Feed = Either<FeedKind, FeedAtPath>;

impl Feed {
    pub fn kind(&self) -> FeedKind {
        let (Self::Short(kind) | Self::Map(FeedAtPath { kind, .. })) = self;
        *kind
    }

    pub fn path(&self) -> &str {
        match (self, self.kind()) {
            (Self::Map(FeedAtPath { path: Some(path), .. }), _) => path,
            (_, FeedKind::Atom) => "atom.xml",
            (_, FeedKind::Rss) => "rss.xml",
            (_, FeedKind::Json) => "feed.json",
        }
    }

    /// Its route for the listing at `route`, if that has one.
    pub fn route(&self, route: &str, is_home: bool) -> Option<String> {
        (is_home || !self.path().starts_with('/'))
            .then(|| [route, self.path().trim_start_matches('/')].concat())
    }

    pub fn media_type(&self) -> &'static str {
        match self.kind() {
            FeedKind::Atom => "application/atom+xml",
            FeedKind::Rss => "application/rss+xml",
            FeedKind::Json => "application/feed+json",
        }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename = "Taxonomy")]
pub(crate) struct TaxonomyFields {
    /// The front matter key.
    pub name: String,
    /// Where its pages appear, such as `/blog/tags/`.
    pub url: Option<String>,
    /// What parts the terms where they are one text; a comma unless given.
    pub separator: Option<char>,
    /// The keys to read in the place of its name, whose values may also be maps with a `name`.
    #[serde(default)]
    pub keys: Vec<String>,
}

pub(crate) type Taxonomy = Either<String, TaxonomyFields>;

impl Taxonomy {
    pub fn name(&self) -> &str {
        let (Self::Short(name) | Self::Map(TaxonomyFields { name, .. })) = self;
        name
    }

    pub fn separator(&self) -> char {
        match self {
            Self::Map(TaxonomyFields { separator: Some(separator), .. }) => *separator,
            _ => ',',
        }
    }

    pub fn keys(&self) -> &[String] {
        match self {
            Self::Short(_) => &[],
            Self::Map(taxonomy) => &taxonomy.keys,
        }
    }

    pub fn url(&self) -> Option<&str> {
        match self {
            Self::Short(_) => None,
            Self::Map(taxonomy) => taxonomy.url.as_deref(),
        }
    }
}

/// One pattern, or several, of which the first that a page can fill is used.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected a pattern, or a list of them")]
pub(crate) enum Permalink {
    One(String),
    Several(Vec<String>),
}

impl Permalink {
    pub fn patterns(&self) -> &[String] {
        match self {
            Self::One(pattern) => std::slice::from_ref(pattern),
            Self::Several(patterns) => patterns,
        }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Defaults {
    /// A glob of paths in the content folder, or in the site.
    pub path: String,
    /// The front matter that those pages have, unless they say otherwise.
    pub values: serde_json::Map<String, Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Copying {
    /// Every file beside the pages.
    All,
    /// Those that a page uses.
    Used,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum HoldBack {
    /// The pages that no sidebar names.
    OutsideNav,
    /// The pages in a folder whose own page is an `index.md`.
    InBundles,
    /// A section whose `cascade` makes the pages under it drafts.
    UnderDrafts,
}
