//! The first stage: settings, files, templates and the site's model, each reused if it is unchanged.

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::Request;
use crate::cache::Cache;
use crate::config::{Config, SETTINGS_FILE};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::hash::Digest;
use crate::render::{Engine, World};
use crate::site::{Head, Site, Sources};
use crate::source::{Changes, File, Plan, Root, Snapshot};

/// Files by their path in the content folder.
type Content = Vec<(Arc<str>, Arc<File>)>;

#[derive(Default)]
pub(super) struct Inputs {
    /// A page's path in the site, and text to use in the place of its file's.
    pub unsaved: Option<(String, String)>,
    cache: Option<Arc<Cache>>,
    /// The digest of the settings that all of the following were made under.
    settings: Digest,
    /// The site's own files, without the theme's.
    files: Option<Snapshot>,
    /// The last build's content, and each page's head.
    heads: (Content, Vec<Option<Arc<Head>>>),
    /// What chooses the theme where there are no settings, with the digest of the sources it was found for.
    is_mostly_dated: Option<(Digest, bool)>,
    engine: Option<Arc<Engine>>,
    site: Option<Arc<Site>>,
}

impl Inputs {
    pub fn read(
        &mut self,
        request: &Request,
        changes: &Changes,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Arc<World>> {
        // A failure must not leave files behind that the next changes would be applied to.
        let last_files = self.files.take();
        let root = Root::open(&request.folder).map_err(|error| diagnostics.push(error)).ok()?;
        let config = Arc::new(Config::load(Some(&root), &request.sets, diagnostics)?);
        check_consent(&config, request).map_err(|error| diagnostics.push(error)).ok()?;
        let is_same = std::mem::replace(&mut self.settings, config.digest) == config.digest;
        if !is_same {
            (self.heads, self.is_mostly_dated, self.site) = Default::default();
        }
        let plan = config.plan.as_ref()?;
        let edited = match (last_files, changes) {
            (Some(files), Changes::Paths(paths)) if is_same => files.with_edits(paths),
            _ => None,
        };
        let mut snapshot = self.files.insert(edited.unwrap_or_else(|| read_files(plan, request))).clone();
        if let Some((name, text)) = &self.unsaved {
            snapshot.put_page(plan, name, text);
        }
        self.read_heads(&snapshot, &config);
        let mut is_blog = || {
            let sources = Sources {
                config: &config,
                snapshot: &snapshot,
                heads: &self.heads.1,
                drafts: request.drafts,
            };
            let digest = sources.digest();
            let known = self.is_mostly_dated.filter(|&(last, _)| last == digest);
            self.is_mostly_dated.insert(known.unwrap_or_else(|| (digest, sources.is_mostly_dated()))).1
        };
        let theme = config
            .settings
            .theme
            .clone()
            .unwrap_or_else(|| if config.has_no_file && is_blog() { "blog" } else { "docs" }.into());
        snapshot
            .add_theme(Some(plan), &theme)
            .map_err(|error| diagnostics.push(error.or_at(config.place("theme"))))
            .ok()?;

        let cache = self.cache.get_or_insert_with(|| {
            Arc::new(if request.uses_cache { Cache::in_site(root.folder()) } else { Cache::default() })
        });
        let sources =
            Sources { config: &config, snapshot: &snapshot, heads: &self.heads.1, drafts: request.drafts };
        let (last_engine, last_site) = (self.engine.take(), self.site.take());
        let new_engine = || {
            let engine = Engine::new(config.clone(), &snapshot, request.extensions.clone(), cache.clone());
            Arc::new(engine.timing_templates(request.times_templates))
        };
        let (engine, site) = rayon::join(
            || {
                last_engine
                    .filter(|engine| engine.digest == Engine::digest_of(&config, &snapshot))
                    .unwrap_or_else(new_engine)
            },
            || {
                last_site
                    .filter(|site| site.digest == sources.digest())
                    .unwrap_or_else(|| Arc::new(Site::assemble(&sources)))
            },
        );
        engine.plugins.revive();
        let world = World::new(
            self.engine.insert(engine).clone(),
            self.site.insert(site).clone(),
            Arc::new(snapshot),
        );
        diagnostics.extend(input_diagnostics(&world).into_iter().chain(wrong_folder(plan, &world)));
        Some(world)
    }

    fn read_heads(&mut self, snapshot: &Snapshot, config: &Config) {
        let (last_content, last_heads) = &self.heads;
        let last = last_content
            .iter()
            .zip(last_heads)
            .filter_map(|((path, file), head)| Some((&**path, (file.text.as_ref()?.digest, head.as_ref()?))));
        let last: HashMap<&str, _> = last.collect();
        let head = |(path, file): &(Arc<str>, Arc<File>)| {
            let text = file.page_text()?;
            let known = last.get(&**path).filter(|(digest, _)| *digest == text.digest);
            Some(known.map_or_else(|| Arc::new(Head::read(text, config)), |(_, head)| Arc::clone(head)))
        };
        self.heads =
            (snapshot.content.clone(), snapshot.content.par_iter().with_min_len(16).map(head).collect());
    }

    /// Stores the cache after a build that runs once, and bounds it between the builds of a preview.
    pub fn keep_cache(&self, is_final: bool, most_bytes: usize) {
        match &self.cache {
            Some(cache) if is_final => cache.save(),
            Some(cache) => cache.trim(most_bytes),
            None => {}
        }
    }
}

/// Any folder builds, so only a hint can tell the author that another one was meant.
fn wrong_folder(plan: &Plan, world: &World) -> Option<Diagnostic> {
    let mut near =
        std::iter::once("..".to_owned()).chain(
            world.snapshot.content.iter().filter_map(|(path, _)| {
                Some(path.strip_suffix(SETTINGS_FILE)?.strip_suffix('/')?.to_owned())
            }),
        );
    let site = plan
        .is_bare
        .then(|| near.find(|folder| plan.root.exists(&format!("{folder}/{SETTINGS_FILE}"))))
        .flatten();
    let (message, hint) = match site {
        Some(folder) => (
            format!("this folder has no settings, but `{folder}` is a site"),
            format!("if you meant that one, name it: `marquetry build {folder}`"),
        ),
        None if world.site.source_paths().next().is_none() => (
            "there is no page here".into(),
            "name a folder of markdown, or start a site with `marquetry new DIR`".into(),
        ),
        None => return None,
    };
    Some(Diagnostic::new(Severity::Hint, Code::Usage, message).with_hint(hint))
}

pub(super) fn check_consent(config: &Config, request: &Request) -> Result<(), Diagnostic> {
    let Some(plugin) = config.settings.plugins.first().filter(|_| !request.allows_plugins) else {
        return Ok(());
    };
    let error =
        Diagnostic::error(Code::Plugin, format!("this site wants to run `{}`", plugin.command.join(" ")));
    Err(error
        .at(config.place("plugins"))
        .with_hint("if you trust the site's settings, pass `--allow-plugins`"))
}

/// A snapshot that holds only the templates of a library user, which win over any file.
pub(super) fn with_given_templates(request: &Request) -> Snapshot {
    let support = request
        .extensions
        .templates
        .iter()
        .map(|(key, text)| (key.clone(), File::in_memory(key, text)))
        .collect();
    Snapshot { support, ..Snapshot::default() }
}

fn read_files(plan: &Plan, request: &Request) -> Snapshot {
    let mut snapshot = with_given_templates(request);
    snapshot.read_content(plan);
    snapshot.read_support(plan);
    snapshot
}

/// All that is known to be wrong before any page is rendered.
pub(super) fn input_diagnostics(world: &World) -> Vec<Diagnostic> {
    let sources = world.site.pages.iter().filter_map(|page| page.source.as_ref());
    let files = sources
        .clone()
        .map(|source| &world.snapshot.content[source.index].1)
        .chain(world.snapshot.support.values());
    let encodings = files.filter_map(|file| file.text.as_ref()?.warning.as_ref());
    let found =
        world.snapshot.diagnostics.iter().chain(&world.engine.diagnostics).chain(&world.site.diagnostics);
    found.chain(encodings).chain(sources.flat_map(|source| &source.head.diagnostics)).cloned().collect()
}
