//! What a page says about itself: its front matter, checked, and the heading that it opens with.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::keys::Reader;
use super::renaming::Renamed;
use crate::config::{Config, Construct, Markdown};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::hash::{self, Digest};
use crate::markdown::{self, Notation};
use crate::math;
use crate::source::data::Document;
use crate::source::front_matter::FrontMatter;
use crate::source::publication::{any_line_holds_back, implied_by_misplaced, says_draft, switch};
use crate::source::{Text, front_matter};

#[derive(Clone, Debug)]
pub(crate) struct Head {
    /// Every key. The known ones are also here in lower case, with values of the right type.
    pub meta: Map<String, Value>,
    pub heading: Option<String>,
    pub body_start: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Why the page is taken for a draft, if it does not plainly say so.
    pub(super) implied_drafts: Vec<Diagnostic>,
    /// Whether its author typed `publish`, and not another key that means it.
    pub(super) has_typed_publish: bool,
    /// Stays the same while only the body below the heading changes.
    pub digest: Digest,
    /// Where the keys stand that later stages may complain of.
    places: Vec<(&'static str, Location)>,
    start: Location,
}

impl Head {
    pub fn read(text: &Text, config: &Config) -> Self {
        let source = &text.source;
        let settings = config.markdown_for(&source.name);
        let found = front_matter_of(source, &settings);
        let mut reader = Reader::new(&found.document, config, true);
        let nothing = Map::new();
        let typed = found.document.value.as_object().unwrap_or(&nothing);
        let mut meta = reader.normalise(typed, "");
        let (front, body) = source.text.split_at(found.body_start);
        // No later stage sees a draft, so its fault is reported from here.
        let of_faulty_draft = found.fault.clone().filter(|fault| {
            fault.is_error() && (says_draft(&meta) == Some(true) || any_line_holds_back(front))
        });
        let of_misplaced =
            || implied_by_misplaced(source, found.body_start).filter(|_| says_draft(&meta) != Some(true));
        if let Some(report) = of_faulty_draft.or_else(of_misplaced) {
            reader.implied_drafts.push(report);
            meta.insert("draft".to_owned(), true.into());
        }
        reader.diagnostics.extend(found.fault);
        let notation = Notation::of_file(&source.name, &settings);
        let formula = |tex: &str| math::readable(tex, &config.settings.math);
        let heading = markdown::leading_title(body, notation, &settings, &formula);
        let Reader { diagnostics, implied_drafts, places, .. } = reader;
        let implied: Vec<String> = implied_drafts.iter().map(ToString::to_string).collect();
        let digest = hash::of(&(front, &heading, implied));
        Self {
            meta,
            heading,
            body_start: found.body_start,
            diagnostics,
            implied_drafts,
            has_typed_publish: typed.keys().any(|key| key.eq_ignore_ascii_case("publish")),
            digest,
            places,
            start: source.at(0..0),
        }
    }

    /// Values from the settings as a head would have them, and their faults.
    pub(super) fn normalised(
        values: &Map<String, Value>,
        config: &Config,
    ) -> (Map<String, Value>, Vec<Diagnostic>) {
        let document = Document::empty(&SourceText::new("", ""));
        let mut reader = Reader::new(&document, config, false);
        let mut meta =
            reader.check(&Renamed { values: Cow::Borrowed(values), typed_as: Default::default() }, "");
        reader.imply_draft(values, "", &mut meta);
        (meta, [reader.diagnostics, reader.implied_drafts].concat())
    }

    /// This head with other values, which stand where those of `document` do.
    pub(super) fn with_front_matter(
        &self,
        document: &Document,
        values: &Map<String, Value>,
        config: &Config,
    ) -> Self {
        let mut reader = Reader::new(document, config, false);
        let meta = reader.normalise(values, "");
        let Reader { diagnostics, implied_drafts, places, .. } = reader;
        let (&Self { body_start, has_typed_publish, digest, .. }, start) = (self, self.start.clone());
        Self {
            meta,
            diagnostics,
            implied_drafts,
            has_typed_publish,
            places,
            heading: None,
            body_start,
            digest,
            start,
        }
    }

    /// Makes the page a draft, or unlists it, if `data` would, as front matter.
    pub(super) fn hold_back_like(&mut self, data: &Map<String, Value>, config: &Config) {
        // A list or a map is data of its own, like a schema's `password`. So is `draft: 2` in a table of ships.
        let is_plain = |value: &Value| !value.is_array() && !value.is_object();
        let mut plain = data.clone();
        plain.retain(|key, value| {
            is_plain(value) && (!key.eq_ignore_ascii_case("draft") || switch(value).is_some())
        });
        let document = Document::empty(&self.start.source);
        let mut reader = Reader::new(&document, config, false);
        let meta = reader.normalise(&plain, "");
        if meta.get("unlisted") == Some(&true.into()) {
            self.meta.insert("unlisted".to_owned(), true.into());
        }
        if says_draft(&meta) == Some(true) {
            self.meta.insert("draft".to_owned(), true.into());
            self.implied_drafts.append(&mut reader.implied_drafts);
        }
    }

    /// Where a key's value stands, or else the start of the page.
    pub fn place(&self, key: &str) -> Location {
        self.places.iter().find(|(known, _)| *known == key).map_or(&self.start, |(_, place)| place).clone()
    }
}

fn front_matter_of(source: &Arc<SourceText>, settings: &Markdown) -> FrontMatter {
    let found = front_matter::read(source, Code::FrontMatter);
    if found.body_start == 0 && found.fault.is_none() && settings.has(Construct::Metadata) {
        return front_matter::without_dashes(source);
    }
    found.salvaged(&source.text)
}
