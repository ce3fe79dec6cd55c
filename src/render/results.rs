//! What jobs give. This is data only: it names everything portably, and so can be stored.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use compact_str::CompactString;
use minijinja::Value;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::outline::{Outline, Passage};
use crate::assets::Need;
use crate::diagnostic::{self, Diagnostic};
use crate::hash::{self, Digest};
use crate::transform::Link;

/// What a job leaves beside its HTML.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effects {
    #[serde(with = "diagnostic::stored")]
    pub diagnostics: Vec<Diagnostic>,
    pub links: Vec<Link>,
    /// Sorted.
    pub needs: Vec<Need>,
    /// How often each component was called, by its name.
    pub calls: BTreeMap<CompactString, usize>,
}

impl Effects {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Rendered text, which a template takes without a copy.
#[derive(Debug, PartialEq)]
pub(super) struct Html(pub Value);

impl Html {
    fn as_str(&self) -> &str {
        self.0.as_str().unwrap_or_default()
    }
}

impl From<String> for Html {
    fn from(html: String) -> Self {
        Self(Value::from_safe_string(html))
    }
}

impl Serialize for Html {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Html {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        String::deserialize(input).map(Self::from)
    }
}

/// What a listing shows of a body.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Teaser {
    pub summary: Html,
    /// What a page that shows the summary has to link.
    pub needs: Vec<Need>,
    pub minutes: usize,
}

impl Teaser {
    pub fn digest(&self) -> Digest {
        hash::of(&(self.summary.as_str(), &self.needs, self.minutes))
    }
}

/// A page's content as HTML, without a layout.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Body {
    pub(super) content: Html,
    pub(super) teaser: Teaser,
    pub(super) outline: Arc<Outline>,
    /// Empty if the page is not searched.
    pub passages: Vec<Passage>,
    pub passages_digest: Digest,
    pub effects: Effects,
    /// Stands for all that a layout can see of it.
    pub digest: Digest,
}

impl Body {
    pub(super) fn new(
        content: String,
        (summary, summary_needs): (String, &BTreeSet<Need>),
        outline: Arc<Outline>,
        passages: Vec<Passage>,
        effects: Effects,
    ) -> Self {
        let needs = summary_needs.iter().filter(|need| need.is_for_head()).cloned().collect();
        let teaser = Teaser { summary: summary.into(), needs, minutes: outline.length.minutes() };
        let digest = hash::of(&(&content, teaser.digest(), &outline, &effects.needs));
        Self {
            content: content.into(),
            teaser,
            outline,
            passages_digest: hash::of(&passages),
            passages,
            effects,
            digest,
        }
    }

    /// The body of a page that has no text, or that could not be rendered at all.
    pub fn empty(effects: Effects) -> Self {
        Self::new(String::new(), (String::new(), &BTreeSet::new()), Arc::default(), Vec::new(), effects)
    }

    pub fn html(&self) -> &str {
        self.content.as_str()
    }

    /// Each heading's id and text.
    #[cfg(feature = "cli")]
    pub fn headings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.outline.headings.iter().map(|heading| (heading.id.as_str(), heading.title.as_str()))
    }

    pub fn summary_html(&self) -> &str {
        self.teaser.summary.as_str()
    }
}

/// A page in its layout.
#[derive(Debug, Default)]
pub(crate) struct LaidOut {
    /// Each route with its HTML. A listing has several.
    pub pages: Vec<(String, String)>,
    pub effects: Effects,
}
