//! What the passes are given, and what they give back.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::plugin_process::Plugins;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Location};
use crate::extension::Extensions;
use crate::markdown::Vocabulary;
use crate::source::{ReadError, Text, path};
use crate::tree::{NodeId, Tree};

/// What the passes need to know about the templates.
#[derive(Debug, Default)]
pub(crate) struct Mapping {
    pub vocabulary: Vocabulary,
    pub has_fallback: bool,
    /// Whether a template draws each footnote, and so its links back too.
    pub has_footnote: bool,
    /// The schemes that have an `a-SCHEME` template.
    pub link_schemes: Vec<String>,
    /// The languages that have a `pre-LANGUAGE` template.
    pub fence_languages: Vec<String>,
    /// Each component's name, by its file without the extension and by its export.
    pub imports: BTreeMap<(String, String), String>,
}

impl Mapping {
    pub fn add_import(&mut self, file: &str, export: &str, name: &str) {
        self.imports.insert((path::split_extension(file).0.to_owned(), export.to_owned()), name.to_owned());
    }

    /// The component that an import names by its path in the site, with an extension or without, or by its folder.
    pub fn imported(&self, path: &str, export: &str) -> Option<&str> {
        let files = [path.to_owned(), path::split_extension(path).0.to_owned(), format!("{path}/index")];
        let exact = files.into_iter().find_map(|file| self.imports.get(&(file, export.to_owned())));
        // A folder's index passes on what the files in it export.
        let folder = if path::stem(path) == "index" { path::parent(path) } else { path };
        let is_passed_on = |(file, own): &(String, String)| {
            path::below(folder, file).is_some()
                && (own == export || (own == "default" && path::file_name(file) == export))
        };
        let in_folder = || {
            self.imports
                .iter()
                .find(|(key, _)| export != "default" && is_passed_on(key))
                .map(|(_, name)| name)
        };
        exact.or_else(in_folder).map(String::as_str)
    }
}

/// An included file's text, or why there is none.
pub(crate) type Included = Arc<Result<Text, ReadError>>;

/// Where a link leads.
#[derive(Debug, Hash)]
pub(crate) struct Destination {
    /// From the site's root and not encoded. `None` if the link climbs out of the site.
    pub route: Option<String>,
    /// What goes before the ids on the page there.
    pub id_prefix: String,
}

/// What a wikilink names.
#[derive(Debug, Hash)]
pub(crate) struct Named {
    pub route: String,
    /// The file's path in the site, if it is a page that has one.
    pub page_path: Option<Arc<str>>,
}

/// The site around one page. A pass has no other way to it, so whoever implements this sees every read.
pub(crate) trait Surroundings {
    /// The page itself, as a wikilink would find it.
    fn own_page(&self) -> Named;

    fn own_front_matter(&self) -> Option<&Map<String, Value>>;

    /// Follows the path of a link that stands in `file`. An empty path is the page itself.
    fn destination(&self, path: &str, file: &str) -> Destination;

    /// Finds the target of a wikilink that stands in `file`.
    fn named(&self, name: &str, file: &str) -> Option<Named>;

    /// A file by its path in the site.
    fn included(&self, path: &str) -> Included;

    /// The page's front matter, with its `title`, `url`, `date` and `path` in the site.
    fn own_facts(&self) -> Value;

    /// The same of every page that is listed in its language, in order.
    fn all_facts(&self) -> Vec<Value>;

    /// The data at a path of `data/`.
    fn data_at(&self, path: &str) -> Value;

    /// Whether a template writes this id, so that a heading must leave it alone.
    fn is_reserved_id(&self, id: &str) -> bool;

    /// The start of the build's day in UTC, or `SOURCE_DATE_EPOCH`.
    fn today(&self) -> jiff::Timestamp;

    /// Says that another run may give another result, as when a time limit or a program had a part in this one.
    fn never_reuse(&self);
}

/// What the passes may read.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub config: &'a Config,
    pub mapping: &'a Mapping,
    pub extensions: &'a Extensions,
    pub plugins: &'a Plugins,
    pub site: &'a dyn Surroundings,
    /// Whether `{{ }}` is evaluated in this page, and so in what it includes.
    pub expressions: bool,
    /// The words around footnotes in the page's language: their heading, and each link back.
    pub footnote_words: (&'a str, &'a str),
}

/// An internal link or image, as the check at the end of a build needs it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    /// The path as typed, decoded.
    pub typed: String,
    /// `None` if it leads out of the site, or is a wikilink without a target.
    pub route: Option<String>,
    /// Decoded, and without its `#`.
    pub fragment: String,
    pub is_wikilink: bool,
    pub at: Location,
}

impl Link {
    pub(super) fn to_missing_name(name: &str, at: Location) -> Self {
        Self { typed: name.to_owned(), route: None, fragment: String::new(), is_wikilink: true, at }
    }
}

/// What the passes find out on their way.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub links: Vec<Link>,
    /// The ids in use on the page, with the last number that was tried after each.
    pub ids: foldhash::HashMap<String, usize>,
}

impl Findings {
    pub(super) fn report(&mut self, diagnostic: Diagnostic, tree: &Tree, id: NodeId) {
        self.diagnostics.push(diagnostic.at(tree.location(id)));
    }
}
