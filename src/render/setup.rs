//! What rendering takes from the settings, the themes' manifests, the grammars, the icons and the fonts.

use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;
use minijinja::Value;

use super::icons::Icons;
use super::plain::from_json_map;
use crate::assets::{Bundles, Published};
use crate::cache::Cache;
use crate::card::{self, Fonts};
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::extension::Extensions;
use crate::hash::{self, Digest};
use crate::highlight::{self, Highlighter};
use crate::source::{Root, Support};
use crate::transform::Plugins;

/// Every job depends on all of this, so nothing may be here that `digest` does not stand for. The exceptions
/// are code, the plugins and extensions, which stay the same for one process and keep jobs from being stored.
pub(crate) struct Setup {
    pub config: Arc<Config>,
    pub digest: Digest,
    pub diagnostics: Vec<Diagnostic>,
    /// Where includes are read from.
    pub root: Option<Root>,
    pub plugins: Plugins,
    pub extensions: Arc<Extensions>,
    pub cache: Arc<Cache>,
    pub bundles: Bundles,
    pub highlight_stylesheet: Published,
    /// Those of the cards, if there are any.
    pub fonts: Fonts,
    pub(super) fonts_digest: Digest,
    /// The width of the text in pixels.
    pub(super) column: Option<u32>,
    pub(super) highlighter: Highlighter,
    pub(super) extra: Value,
    pub(super) icons: Icons,
    /// By language tag, then by key.
    strings: HashMap<String, HashMap<String, String>>,
}

impl Setup {
    /// Equal digests give setups that render alike.
    pub fn digest_of(config: &Config, support: &Support) -> Digest {
        let colours = &config.settings.highlight;
        let named = [&colours.light, &colours.dark].map(|key| support.text(key).map(|text| text.digest));
        let grammars = support
            .folder("syntaxes")
            .chain(support.folder("icons"))
            .map(|(_, file)| (&file.name, file.text.as_ref().map(|text| text.digest)));
        hash::of(&(
            config.digest,
            &support.themes,
            named,
            grammars.collect::<Vec<_>>(),
            config.settings.cards.then(|| card::fonts_digest(support)),
            [
                cfg!(feature = "brand-icons"),
                cfg!(feature = "cards"),
                cfg!(feature = "diagrams"),
                cfg!(feature = "images"),
                cfg!(feature = "scripts"),
            ],
        ))
    }

    pub fn new(
        config: Arc<Config>,
        support: &Support,
        root: Option<Root>,
        extensions: Arc<Extensions>,
        cache: Arc<Cache>,
    ) -> Self {
        let (settings, mut diagnostics) = (&config.settings, Vec::new());
        let stylesheet = highlight::stylesheet(&config, support).unwrap_or_else(|error| {
            diagnostics.push(error);
            String::new()
        });
        let languages = settings.languages.keys().chain([&settings.language]);
        Self {
            digest: Self::digest_of(&config, support),
            plugins: Plugins::new(&settings.plugins, root.as_ref().map_or(Path::new("."), Root::folder)),
            highlighter: Highlighter::new(settings.highlight.engine, support, &mut diagnostics),
            highlight_stylesheet: Published::fingerprinted("assets/highlight.css", stylesheet.as_bytes()),
            fonts: if settings.cards { Fonts::new(support) } else { Fonts::default() },
            fonts_digest: if settings.cards { card::fonts_digest(support) } else { 0 },
            column: settings.images.column.or(support.themes.iter().find_map(|theme| theme.manifest.column)),
            icons: Icons::new(support),
            extra: from_json_map(&settings.extra),
            strings: languages.map(|tag| (tag.clone(), strings_in(tag, &config, support))).collect(),
            config,
            root,
            extensions,
            cache,
            bundles: Bundles::default(),
            diagnostics,
        }
    }

    /// A theme string in a language.
    pub(super) fn string(&self, language: &str, key: &str) -> Option<&str> {
        self.strings.get(language)?.get(key).map(String::as_str)
    }
}

/// The strings for one language. `pt-BR` wins over `pt` over `en`, and the site's over the theme's. Where one
/// file has both, its `*` stands in for `en` in other languages.
fn strings_in(tag: &str, config: &Config, support: &Support) -> HashMap<String, String> {
    let language = tag.split('-').next().unwrap_or(tag);
    let fallbacks: &[&str] = if language.eq_ignore_ascii_case("en") { &["en"] } else { &["en", "*"] };
    let mut strings = HashMap::default();
    for level in [fallbacks, &[language], &[tag]] {
        let themes = support.themes.iter().rev().map(|theme| &theme.manifest.strings);
        for tables in themes.chain([&config.settings.strings]) {
            for wanted in level {
                let fitting = tables.iter().filter(|(known, _)| known.eq_ignore_ascii_case(wanted));
                strings.extend(fitting.flat_map(|(_, table)| table.clone()));
            }
        }
    }
    strings
}
