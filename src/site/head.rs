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
use crate::source::publication::{implied_by_misplaced, says_draft, switch};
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
        let mut meta = reader.normalise(found.document.value.as_object().unwrap_or(&Map::new()), "");
        if says_draft(&meta) == Some(true) {
            // Its plain values were salvaged, and no later stage sees a draft.
            reader.implied_drafts.extend(found.fault.clone().filter(Diagnostic::is_error));
        } else if let Some(warning) = implied_by_misplaced(source, found.body_start) {
            reader.implied_drafts.push(warning);
            meta.insert("draft".to_owned(), true.into());
        }
        reader.diagnostics.extend(found.fault);
        let (front, body) = source.text.split_at(found.body_start);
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
        let (body_start, digest, start) = (self.body_start, self.digest, self.start.clone());
        Self { meta, diagnostics, implied_drafts, places, heading: None, body_start, digest, start }
    }

    /// Makes the page a draft if `data` would, as front matter.
    pub(super) fn hold_back_like(&mut self, data: &Map<String, Value>, config: &Config) {
        // A list or a map is data of its own, like a schema's `password`. So is `draft: 2` in a table of ships.
        let is_plain = |value: &Value| !value.is_array() && !value.is_object();
        let mut plain = data.clone();
        plain.retain(|key, value| {
            is_plain(value) && (!key.eq_ignore_ascii_case("draft") || switch(value).is_some())
        });
        let document = Document::empty(&self.start.source);
        let mut reader = Reader::new(&document, config, false);
        if says_draft(&reader.normalise(&plain, "")) == Some(true) {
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
