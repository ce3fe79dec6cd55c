//! Noto Sans, and after it the site's own fonts.

use std::sync::{Arc, OnceLock};

use resvg::usvg::fontdb::{Database, Source};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use super::font_files;
use crate::source::Support;

pub(super) const FAMILY: &str = "Noto Sans";

#[derive(Default)]
pub(crate) struct Fonts {
    own: Vec<Arc<Vec<u8>>>,
    database: OnceLock<Arc<Database>>,
}

impl Fonts {
    pub fn new(support: &Support) -> Self {
        let own = font_files(support).filter_map(|file| Some(Arc::new(file.bytes().ok()?.into())));
        Self { own: own.collect(), database: OnceLock::new() }
    }

    /// A letter's width as a share of the font's size. `None` if no font has it.
    pub fn advance(&self, letter: char, is_bold: bool) -> Option<f32> {
        let first = if is_bold { notosans::BOLD_TTF } else { notosans::REGULAR_TTF };
        std::iter::once(first).chain(self.own.iter().map(|bytes| bytes.as_slice())).find_map(|bytes| {
            let font = FontRef::from_index(bytes, 0).ok()?;
            let glyph = font.charmap().map(letter)?;
            let units = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em;
            Some(
                font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(glyph)?
                    / f32::from(units),
            )
        })
    }

    pub(super) fn database(&self) -> Arc<Database> {
        let make = || {
            let mut database = Database::new();
            for bytes in [notosans::REGULAR_TTF, notosans::BOLD_TTF] {
                database.load_font_source(Source::Binary(Arc::new(bytes)));
            }
            for bytes in &self.own {
                database.load_font_source(Source::Binary(bytes.clone()));
            }
            // A family that is not here falls back to these.
            database.set_sans_serif_family(FAMILY);
            database.set_serif_family(FAMILY);
            Arc::new(database)
        };
        self.database.get_or_init(make).clone()
    }
}
