//! The keys of `marquetry.yaml`. Their comments become the descriptions in the JSON Schema.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::images::Images;
use super::markdown::Markdown;
use super::model::{
    Copying, Dates, Defaults, Feed, FeedKind, Generator, HoldBack, LlmsTxt, MountSettings, Nav, Permalink,
    Taxonomy, Version,
};
use super::urls::Urls;
use crate::import::Tool;
use crate::source::theme::Strings;

/// The settings of a Marquetry site.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Settings {
    /// The tool whose project these settings are laid over, or `none` if they stand alone.
    #[cfg_attr(feature = "cli", schemars(extend("enum" = Settings::values_of_from())))]
    pub from: Option<String>,
    /// The site's name. Defaults to the title of the home page.
    pub title: Option<String>,
    /// One sentence about the site, for feeds and search engines.
    pub description: Option<String>,
    /// The author of pages that name none.
    pub author: Option<String>,
    /// Where the site is published. Feeds and the sitemap need an absolute URL.
    pub base_url: String,
    /// The main language, as a BCP 47 tag.
    pub language: String,
    /// Every language of the site, by its tag.
    pub languages: BTreeMap<String, Option<LanguageSettings>>,
    /// The IANA time zone of dates that give no offset.
    pub timezone: String,
    /// `docs`, `blog`, `none`, or a folder in `themes/`.
    pub theme: Option<String>,
    /// The folder of pages.
    pub content: Option<String>,
    /// Further folders of pages, and where they appear.
    pub mounts: Vec<MountSettings>,
    /// The versions of the site, the current one first.
    pub versions: Vec<Version>,
    /// The part of the site that has versions, such as `/docs/`, if it is not all of it.
    pub versions_of: Option<String>,
    /// Pages that are made from data.
    pub generate: Vec<Generator>,
    /// The folders that are copied to the root.
    #[serde(rename = "static")]
    pub statics: Vec<String>,
    /// How files become addresses.
    pub urls: Urls,
    /// Old addresses, and the page, address or other site that each leads to.
    pub redirects: BTreeMap<String, String>,
    /// What keys of front matter mean, such as `{pubDate: date}`. With `null`, a known key means nothing.
    pub front_matter: BTreeMap<String, Option<String>>,
    /// Front matter for the pages at some paths. Later ones win.
    pub defaults: Vec<Defaults>,
    /// With `git`, a page that gives no `updated` has that of its last commit.
    pub dates: Dates,
    /// Whether pages that are dated in the future are drafts.
    pub hold_future: bool,
    /// Further kinds of page that are not published.
    pub hold_back: Vec<HoldBack>,
    /// Whether a fault in a page is only a warning.
    pub lenient: bool,
    /// The folder that holds `layouts/`, `components/` and the rest, if those in the site's own are another tool's.
    pub templates: Option<String>,
    /// The folder of data files, if it is not `data/`.
    pub data: Option<String>,
    /// The folder that `@/`, `@site/` and `_includes/` count from.
    pub project: Option<String>,
    /// Further folders in which snippets are looked for.
    pub snippets: Vec<String>,
    /// Which files beside the pages are published. All, unless the site's folder is the content.
    pub copy: Option<Copying>,
    /// The folder that a build writes.
    pub output: String,
    /// Globs of files that are not published. One that starts with `!` is an exception.
    pub ignore: Vec<String>,
    /// Globs of files that are published although git ignores them, or their names start with `_` or `.`. A plain path also publishes a secret, or what another tool holds back.
    pub include: Vec<String>,
    /// The folders of components.
    pub components: Vec<String>,
    /// Hidden or outside folders that includes, imports and symbolic links may reach.
    pub include_roots: Vec<String>,
    /// The front matter keys that group pages.
    pub taxonomies: Vec<Taxonomy>,
    /// Entries on each page of a listing; 0 for all on one.
    pub paginate: usize,
    /// URL patterns by folder, such as `/:year/:month/:slug/`.
    pub permalinks: BTreeMap<String, Permalink>,
    /// The feeds to write.
    pub feeds: Vec<Feed>,
    /// Whether to write `sitemap.xml` and `robots.txt`.
    pub sitemap: bool,
    /// The rules in `robots.txt`, in the place of those that allow all.
    pub robots: Option<String>,
    /// Whether to write the search index.
    pub search: bool,
    /// Whether to write `llms.txt`. `full` adds each page as markdown, and `llms-full.txt`.
    #[cfg_attr(feature = "cli", schemars(with = "Value", extend("enum" = [true, false, "full"])))]
    pub llms_txt: LlmsTxt,
    /// Whether to add a page of all posts by year, if the theme has a layout for one.
    pub archive: bool,
    /// Whether to add a page for printing to the site and to each section at its top.
    pub print: bool,
    /// Whether to draw a social card for each page that has no `image`.
    pub cards: bool,
    /// Whether `mermaid` fences are drawn.
    pub diagrams: bool,
    /// The sidebar, in place of the one made from the folders; or one for each part of the site.
    pub nav: Nav,
    /// The address for editing a page, where `{path}` is its path in the site, and `{page}` that in the content folder.
    pub edit_url: Option<String>,
    /// The theme's strings, by language and key.
    pub strings: Strings,
    /// Renames an element, or sends it to a component.
    pub elements: BTreeMap<String, String>,
    /// How markdown is read.
    pub markdown: Markdown,
    /// Other `markdown` settings for some paths.
    pub overrides: Vec<Override>,
    /// How code is coloured.
    pub highlight: Highlight,
    /// How formulas are rendered.
    pub math: Math,
    /// How links are checked and written.
    pub links: Links,
    /// How images are resized.
    pub images: Images,
    /// Programs that change each page's tree. They run only with `--allow-plugins`.
    pub plugins: Vec<Plugin>,
    /// Your own values, as `site.extra`.
    pub extra: Map<String, Value>,
}

impl Settings {
    pub(super) fn values_of_from() -> Vec<String> {
        Tool::ALL.into_iter().map(Tool::flag).chain(["none".to_owned()]).collect()
    }

    pub fn taxonomy_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.taxonomies.iter().map(Taxonomy::name)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            from: None,
            title: None,
            description: None,
            author: None,
            base_url: "/".into(),
            language: "en".into(),
            languages: BTreeMap::new(),
            timezone: "UTC".into(),
            theme: None,
            content: None,
            mounts: Vec::new(),
            versions: Vec::new(),
            generate: Vec::new(),
            statics: vec!["static".into()],
            urls: Urls::default(),
            redirects: BTreeMap::new(),
            front_matter: BTreeMap::new(),
            dates: Dates::default(),
            hold_future: false,
            output: "_site".into(),
            ignore: Vec::new(),
            components: vec!["components".into()],
            include_roots: Vec::new(),
            taxonomies: vec![Taxonomy::Short("tags".into())],
            versions_of: None,
            defaults: Vec::new(),
            hold_back: Vec::new(),
            lenient: false,
            templates: None,
            data: None,
            project: None,
            snippets: Vec::new(),
            copy: None,
            include: Vec::new(),
            paginate: 10,
            permalinks: BTreeMap::new(),
            feeds: [FeedKind::Atom, FeedKind::Rss].map(Feed::Short).into(),
            sitemap: true,
            robots: None,
            search: true,
            llms_txt: LlmsTxt::Index,
            archive: false,
            print: false,
            cards: false,
            diagrams: true,
            nav: Nav::default(),
            edit_url: None,
            strings: Strings::new(),
            elements: BTreeMap::new(),
            markdown: Markdown::default(),
            overrides: Vec::new(),
            highlight: Highlight::default(),
            math: Math::default(),
            links: Links::default(),
            images: Images::default(),
            plugins: Vec::new(),
            extra: Map::new(),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default, rename = "Language")]
pub(crate) struct LanguageSettings {
    /// The site's name in this language.
    pub title: Option<String>,
    /// The site's description in this language.
    pub description: Option<String>,
    /// The language's own name, for the switcher.
    pub name: Option<String>,
    /// The writing direction, if it is not the language's usual one.
    pub dir: Option<Direction>,
    /// The sidebar in this language.
    pub nav: Nav,
    /// Whether a page that is not translated appears in the main language.
    pub fallback: bool,
    /// The name of its folder, if that is not its tag.
    pub folder: Option<String>,
    /// What its addresses start with, if not its folder. The main language has nothing unless this is given.
    pub url: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Ltr,
    Rtl,
}

impl LanguageSettings {
    pub fn is_right_to_left(&self) -> Option<bool> {
        self.dir.map(|direction| direction == Direction::Rtl)
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Override {
    /// A glob of paths in the content folder.
    pub path: String,
    /// The `markdown` settings that differ there.
    #[serde(default)]
    #[cfg_attr(feature = "cli", schemars(with = "Markdown"))]
    pub markdown: Map<String, Value>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Highlight {
    /// The light colours: a bundled theme, or a VS Code theme's JSON file in `syntaxes/`.
    pub light: String,
    /// The dark colours.
    pub dark: String,
    /// `auto` has quick lexers for the commonest languages, and `textmate`'s grammars for the rest.
    pub engine: HighlightEngine,
}

impl Default for Highlight {
    fn default() -> Self {
        Self { light: "github-light".into(), dark: "github-dark".into(), engine: HighlightEngine::Auto }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename = "Engine", rename_all = "lowercase")]
pub(crate) enum HighlightEngine {
    Auto,
    Textmate,
    Syntect,
}

#[derive(Clone, Debug, Default, Hash, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Math {
    /// KaTeX's HTML with MathML, or MathML alone.
    pub output: MathOutput,
    /// TeX macros for every page.
    pub macros: BTreeMap<String, String>,
    /// A folder with `katex.min.css` and `fonts/`, to use in the place of the built-in ones.
    pub assets: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum MathOutput {
    #[default]
    Html,
    Mathml,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Links {
    /// Whether to warn of internal links, anchors and images that lead nowhere.
    pub check: bool,
    /// The `target` of links to other sites, such as `_blank`.
    pub external_target: Option<String>,
    /// Prefixes of URLs to replace.
    pub rewrite: Vec<Rewrite>,
    /// Whether a link that leads nowhere is looked for by name, as a wikilink is.
    pub by_name: bool,
    /// Further folders of the content that a link with a leading `/` may count from.
    pub roots: Vec<String>,
}

impl Default for Links {
    fn default() -> Self {
        Self { check: true, external_target: None, rewrite: Vec::new(), by_name: false, roots: Vec::new() }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Rewrite {
    /// The prefix to look for.
    pub from: String,
    /// What takes its place.
    pub to: String,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub(crate) struct Plugin {
    /// The program and its arguments. No shell is involved.
    pub command: Vec<String>,
    /// The seconds that it may take for one page; 30 unless given.
    pub timeout: Option<f64>,
    /// Whether it may run several times at once, each with a share of the pages.
    #[serde(default)]
    pub parallel: bool,
}
