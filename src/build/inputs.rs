//! The first stage: settings, files, templates, data and the site's model, each kept if it is unchanged.
//!
//! When only the text of known files has changed, only those are read, and the cost does not grow with the site.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::request::Request;
use super::titles::{self, Retitled};
use crate::cache::Cache;
use crate::config::{Config, Dates};
use crate::diagnostic::{Code, Diagnostic};
use crate::render::{self, Inputs, Setup, SiteData, Templates};
use crate::site::{Extras, Head, Heads, Site, SourcePages, Sources, part_in_model};
use crate::source::{Changes, Content, Entry, History, Plan, Root, Support};

#[derive(Default)]
pub(super) struct Reader {
    /// A page's path in the site, and text to use in the place of its file's.
    pub unsaved: Option<(String, String)>,
    last: Option<Last>,
    retitled: Option<Retitled>,
    /// What the last settings were read under, and what was said of them.
    sets: Vec<(String, serde_json::Value)>,
    nested: Vec<String>,
    about_settings: Vec<Diagnostic>,
}

struct Last {
    inputs: Inputs,
    /// The content as it is on disk, without the unsaved page.
    saved: Content,
    theme: String,
}

impl Reader {
    pub fn read(
        &mut self,
        request: &Request,
        cache: &Arc<Cache>,
        changes: &Changes,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Inputs> {
        // A failure must not leave files behind that the next changes would be applied to.
        let last = self.last.take();
        let root = Root::open(&request.folder).map_err(|error| diagnostics.push(error)).ok()?;
        let config = match last.as_ref().filter(|last| self.has_same_import(last, request, changes)) {
            Some(last) => Some(last.inputs.setup.config.clone()),
            None => self.load_config(&root, request),
        };
        let Some(config) = config else {
            diagnostics.append(&mut self.about_settings);
            return None;
        };
        let last = last.filter(|last| is_same_site(&last.inputs.setup.config, &config));
        let reading =
            NextReading { request, cache, config: &config, plan: config.plan.as_ref()?, last: last.as_ref() };
        let next = reading.read(changes, self.unsaved.as_ref());
        // Only the walk sees a vault or a book deep in the content, and the settings then have to hold back what that does.
        let nested = next.iter().flat_map(|next| next.saved.nested.iter());
        let unknown: Vec<String> = nested.filter(|folder| !self.nested.contains(folder)).cloned().collect();
        if !unknown.is_empty() {
            self.nested.extend(unknown);
            return self.read(request, cache, changes, diagnostics);
        }
        diagnostics.extend(self.about_settings.iter().cloned());
        let next = next.map_err(|error| diagnostics.push(error)).ok()?;
        next.inputs.setup.plugins.revive();
        let inputs = self.last.insert(next).inputs.clone();
        Some(titles::apply(inputs, &mut self.retitled, request.drafts))
    }

    fn load_config(&mut self, root: &Root, request: &Request) -> Option<Arc<Config>> {
        (self.sets, self.about_settings) = (request.sets.clone(), Vec::new());
        let Self { sets, nested, about_settings, .. } = self;
        Config::load_with_nested(Some(root), sets, request.from, nested, about_settings).map(Arc::new)
    }

    /// Reading another tool's project takes a while, and only the text of a page that it has not read has changed.
    /// A configuration may read the clock, so it is read again each day.
    fn has_same_import(&self, last: &Last, request: &Request, changes: &Changes) -> bool {
        let (config, Changes::Paths(places)) = (&last.inputs.setup.config, changes) else { return false };
        let is_other_page = |place: &PathBuf| {
            place.is_file() && last.saved.has_page_at(place) && !config.imported.reads.are_outdated_by(place)
        };
        self.sets == request.sets && last.inputs.today == request.today() && places.iter().all(is_other_page)
    }
}

fn is_same_site(before: &Config, now: &Config) -> bool {
    fn places(config: &Config) -> Option<(&Root, &PathBuf)> {
        config.plan.as_ref().map(|plan| (&plan.root, &plan.output))
    }
    before.digest == now.digest
        && before.imported.reads.places().eq(now.imported.reads.places())
        && places(before) == places(now)
}

/// One reading of a site, beside the last one under the same settings.
struct NextReading<'a> {
    request: &'a Request,
    cache: &'a Arc<Cache>,
    config: &'a Arc<Config>,
    plan: &'a Plan,
    last: Option<&'a Last>,
}

impl NextReading<'_> {
    fn read(&self, changes: &Changes, unsaved: Option<&(String, String)>) -> Result<Last, Diagnostic> {
        check_consent(self.config, self.request)?;
        let edited = match changes {
            Changes::Paths(places) => self.with_edits(places),
            Changes::Anything => None,
        };
        let history = match self.last {
            Some(last) if edited.is_some() => last.inputs.history.clone(),
            _ => (self.config.settings.dates == Dates::Git).then(|| Arc::new(History::read(self.plan))),
        };
        let (saved, has_same_support) = edited.unwrap_or_else(|| (Content::read(self.plan), false));
        let mut content = saved.clone();
        if let Some((name, text)) = unsaved {
            content.put_page(self.plan, name, text);
        }
        let (heads, has_same_heads) = self.heads(&content);
        let with_same_pages = self.last.filter(|last| has_same_heads && last.inputs.history == history);
        let read_pages = |(generated, diagnostics)| {
            let extras = Extras {
                has_drafts: self.request.drafts,
                generated,
                history: history.as_deref(),
                diagnostics,
            };
            SourcePages::read(self.config, &content, &heads, extras)
        };
        let generates = !self.plan.patterns.is_empty();
        let pages = (with_same_pages.is_none() && !generates).then(|| read_pages(Default::default()));
        let theme =
            with_same_pages.map_or_else(|| self.theme(pages.as_ref()).to_owned(), |last| last.theme.clone());
        let support = match self.last {
            Some(last) if has_same_support && last.theme == theme => last.inputs.support.clone(),
            _ => Support::read(&self.request.extensions.templates, Some(self.plan), &theme)
                .map_err(|error| error.or_at(self.config.place("theme")))?
                .into(),
        };
        let with_same_model =
            with_same_pages.map(|last| &last.inputs).filter(|last| has_same_keys(&last.support, &support));
        let assemble = |pages| {
            Arc::new(Site::assemble(
                pages,
                &Sources { config: self.config, content: &content, heads: &heads, support: &support },
            ))
        };
        let from_support = || match self.last.map(|last| &last.inputs) {
            Some(last) if Arc::ptr_eq(&last.support, &support) => {
                (last.setup.clone(), last.templates.clone(), last.data.clone())
            }
            _ => self.made_from(&support),
        };
        let ((setup, templates, data), site) = if generates {
            // Only then does the model wait for the data.
            let (setup, templates, data) = from_support();
            let site = match with_same_model.filter(|last| Arc::ptr_eq(&last.data, &data)) {
                Some(last) => last.site.clone(),
                None => assemble(read_pages(render::generated_pages(&content, &setup, &templates, &data))),
            };
            ((setup, templates, data), site)
        } else if let Some(last) = with_same_model {
            (from_support(), last.site.clone())
        } else {
            rayon::join(from_support, || assemble(pages.unwrap_or_else(|| read_pages(Default::default()))))
        };
        Ok(Last {
            inputs: Inputs {
                content,
                heads,
                support,
                site,
                setup,
                templates,
                data,
                history,
                today: self.request.today(),
            },
            saved,
            theme,
        })
    }

    /// The last content with these files read again, and whether none is a support file.
    /// `None` unless nothing has changed but the text of files that the last reading had.
    fn with_edits(&self, places: &BTreeSet<PathBuf>) -> Option<(Content, bool)> {
        let last = self.last?;
        let (mut content, mut has_same_support) = (last.saved.clone(), true);
        for place in places {
            if !place.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
                return None;
            }
            let is_support = last.inputs.support.has_place(place);
            if !content.read_again(place)? && !is_support {
                return None;
            }
            has_same_support &= !is_support;
        }
        Some((content, has_same_support))
    }

    /// Each page's head, and whether the model would get the same from them as it did.
    fn heads(&self, content: &Content) -> (Heads, bool) {
        let is_pattern = |entry: &Entry| self.plan.patterns.iter().any(|path| **path == *entry.path);
        let read = |entry: &Entry| {
            if is_pattern(entry) {
                return None;
            }
            Some(Arc::new(Head::read(entry.file.page_text()?, self.config)))
        };
        let read_all = |head: &(dyn Fn(&Entry) -> Option<Arc<Head>> + Sync)| -> Heads {
            let indexes = (0..content.entries.len()).into_par_iter().with_min_len(16);
            indexes.map(|index| head(&content.entries[index])).collect::<Vec<_>>().into_iter().collect()
        };
        let Some(last) = self.last.map(|last| &last.inputs) else { return (read_all(&read), false) };
        let digest = |entry: &Entry| entry.file.text.as_ref().map(|text| text.digest);
        let is_same = |a: &Entry, b: &Entry| a.file.name == b.file.name && digest(a) == digest(b);
        match content.entries.differences(&last.content.entries, is_same) {
            Some(edited)
                if edited.iter().all(|&index| {
                    content.entries[index].file.name == last.content.entries[index].file.name
                }) =>
            {
                let (mut heads, mut has_same_pages) = (last.heads.clone(), true);
                for index in edited {
                    let (entry, before) = (&content.entries[index], &last.content.entries[index]);
                    let head = read(entry);
                    has_same_pages &= part_in_model(entry, head.as_deref())
                        == part_in_model(before, heads[index].as_deref());
                    heads.set(index, head);
                }
                (heads, has_same_pages)
            }
            _ => {
                let pairs = last.content.entries.iter().zip(last.heads.iter());
                let known: HashMap<_, _> =
                    pairs.map(|(entry, head)| ((&*entry.file.name, digest(entry)), head)).collect();
                let head = |entry: &Entry| match known.get(&(&*entry.file.name, digest(entry))) {
                    Some(&head) => head.clone(),
                    None => read(entry),
                };
                (read_all(&head), false)
            }
        }
    }

    fn theme(&self, pages: Option<&SourcePages>) -> &str {
        match &self.config.settings.theme {
            Some(theme) => theme,
            None if self.config.has_no_file && pages.is_some_and(SourcePages::are_mostly_dated) => "blog",
            None => "docs",
        }
    }

    /// The three things that are made from the support files.
    fn made_from(&self, support: &Support) -> (Arc<Setup>, Arc<Templates>, Arc<SiteData>) {
        let last = self.last.map(|last| &last.inputs);
        let data = match last {
            Some(last) if last.data.digest == SiteData::digest_of(support) => last.data.clone(),
            _ => Arc::new(SiteData::new(support)),
        };
        let last = last.filter(|last| last.setup.digest == Setup::digest_of(self.config, support));
        let setup = match last {
            Some(last) => last.setup.clone(),
            None => {
                let (root, extensions) = (Some(self.plan.root.clone()), self.request.extensions.clone());
                let mut setup =
                    Setup::new(self.config.clone(), support, root, extensions, self.cache.clone());
                setup.bundles.is_for_preview = self.request.is_preview;
                Arc::new(setup)
            }
        };
        let templates = match last {
            Some(last) if last.templates.digest == Templates::digest_of(support) => last.templates.clone(),
            _ => {
                let mut templates = render::load_templates(&setup, support);
                templates.timings = self.request.times_templates.then(Default::default);
                Arc::new(templates)
            }
        };
        (setup, templates, data)
    }
}

/// The model knows which support files there are, but not what they hold.
fn has_same_keys(before: &Arc<Support>, now: &Arc<Support>) -> bool {
    Arc::ptr_eq(before, now) || before.files.keys().eq(now.files.keys())
}

pub(super) fn check_consent(config: &Config, request: &Request) -> Result<(), Diagnostic> {
    match config.settings.plugins.first() {
        Some(plugin) if !request.allows_plugins => {
            let error = Diagnostic::error(
                Code::Plugin,
                format!("this site wants to run `{}`", plugin.command.join(" ")),
            );
            Err(error
                .at(config.place("plugins"))
                .with_hint("if you trust the site's settings, pass `--allow-plugins`"))
        }
        _ => Ok(()),
    }
}
