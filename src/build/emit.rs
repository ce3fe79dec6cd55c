//! Decides which files the output has, and hands them over.
//!
//! Pages come first, then the site's own files, then what is generated. So a `static/robots.txt`
//! replaces ours without a word, while a file that loses to a page is reported.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use rayon::prelude::*;

use super::diagnostics::start_of;
use super::output_paths::OutputPaths;
use super::outputs::{Deferred, Outputs, Payload};
use super::page_output::{PageHtml, PageOutput};
use super::sink::Sink;
use super::whole_site::{self, WholeSite};
use super::{copies, media, needs};
use crate::assets::Need;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::generate::redirect;
use crate::hash;
use crate::render::{Effects, SiteState};
use crate::site::{Alias, PageId, output_path};

pub(super) struct Emitter<'a> {
    state: &'a Arc<SiteState>,
    sink: Option<&'a dyn Sink>,
    pub paths: OutputPaths,
    /// The files that have a place and wait to be handed over, by route.
    waiting: Vec<(String, Payload)>,
    /// The site's files that are published, by their indexes.
    copied: Vec<usize>,
    outputs: Outputs,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Emitter<'a> {
    pub fn new(state: &'a Arc<SiteState>, sink: Option<&'a dyn Sink>) -> Self {
        let paths = OutputPaths::with_capacity(state.site().pages.len() + state.site().files.len());
        let (waiting, copied, outputs, diagnostics) = Default::default();
        Self { state, sink, paths, waiting, copied, outputs, diagnostics }
    }

    /// Gives the pages and the static files their places. Says which pages got one.
    pub fn place_pages(&mut self) -> Vec<PageId> {
        let (state, site) = (self.state, self.state.site());
        let mut placed = Vec::with_capacity(site.pages.len());
        for (id, page) in site.pages.iter().enumerate() {
            if page.source.is_some()
                && !page.is_redirected
                && self.claim_or_report(&page.route, || start_of(state, id))
            {
                placed.push(id);
            }
        }
        let unasked = copies::unasked(state, &mut self.diagnostics);
        media::prepare(state, unasked.iter().copied());
        for index in unasked {
            self.add_copy(index, &site.files[index].route);
        }
        for (id, page) in site.pages.iter().enumerate() {
            if page.source.is_none() && !page.is_redirected && self.paths.claim(&page.route).is_ok() {
                placed.push(id);
            }
        }
        placed
    }

    fn claim_or_report(&mut self, route: &str, place: impl FnOnce() -> Option<Location>) -> bool {
        let Err(taken) = self.paths.claim(route) else { return true };
        let warning = Diagnostic::warning(
            Code::UrlConflict,
            format!("`{route}` is not published, because `/{taken}` is in its way"),
        );
        let warning = warning
            .at(place())
            .with_hint("rename one of the two; names that differ only in case count as one");
        let page = self.state.site().page_at(&format!("/{}", taken.trim_end_matches("index.html")));
        self.diagnostics
            .push(warning.with_trace("this page is there", page.and_then(|id| start_of(self.state, id))));
        false
    }

    fn add_copy(&mut self, index: usize, route: &str) {
        let Some(file) = self.state.file(index) else { return };
        match copies::payload(self.state, index, file) {
            Ok(payload) => {
                if self.claim_or_report(route, || Some(Location::of_file(&file.name))) {
                    self.waiting.push((route.to_owned(), payload));
                    self.copied.push(index);
                    self.diagnostics.extend(media::lfs_warning(file));
                }
            }
            Err(error) => self.diagnostics.push(error),
        }
    }

    /// Adds the files that copied ones name, at the places where a browser will look for them.
    fn add_named_files(&mut self) {
        let state = self.state;
        for (index, route) in copies::named_by(state, &self.copied) {
            let Some(file) = state.file(index) else { continue };
            self.diagnostics.extend(media::held_back(state, file).or_else(|| media::lfs_warning(file)));
            let Ok(payload) = copies::payload(state, index, file) else { continue };
            if self.paths.claim_as_twin(&route, &state.site().files[index].route) {
                self.waiting.push((route, payload));
            }
        }
    }

    /// Adds a generated file, unless the site has one of its own there.
    fn offer(&mut self, route: String, payload: Payload) {
        if self.paths.claim(&route).is_ok() {
            self.waiting.push((route, payload));
        }
    }

    /// Adds all that could not be known before the pages were rendered.
    pub fn add_rest(&mut self, pages: &[Arc<PageOutput>], whole_site: WholeSite) {
        let state = self.state;
        for (id, output) in pages.iter().enumerate() {
            for (index, file) in output.files.iter().enumerate() {
                if index > 0 && !self.claim_or_report(&file.route, || start_of(state, id)) {
                    continue;
                }
                match (&file.html, self.sink) {
                    (PageHtml::Here(html), _) => {
                        self.waiting.push((file.route.clone(), Payload::Bytes(html.clone())))
                    }
                    (PageHtml::InOutput, Some(sink)) => sink.keep(&output_path(&file.route)),
                    _ => {}
                }
            }
        }
        let bodies = (0..pages.len()).filter_map(|id| state.body(id)).map(|body| &body.effects);
        self.add_needs(bodies.chain(pages.iter().map(|output| &output.effects)));
        for (route, listing) in whole_site.listings {
            self.offer(route, listing);
        }
        for (index, Alias { route, page, .. }) in state.site().aliases.iter().enumerate() {
            if self.claim_or_report(route, || {
                Some(state.site().pages[*page].source.as_ref()?.head.place("aliases"))
            }) {
                let redirect =
                    whole_site::deferred(state, Box::new(move |state| redirect::write(state, index)));
                self.waiting.push((route.clone(), redirect));
            }
        }
        self.add_search(whole_site.search);
        self.hand_over();
    }

    fn add_needs<'e>(&mut self, all: impl Iterator<Item = &'e Effects>) {
        let (state, site) = (self.state, self.state.site());
        let (mut needs, mut copied, mut last) = (BTreeSet::new(), BTreeSet::new(), [].as_slice());
        for effects in all {
            // Most pages need the same as the one before.
            if effects.needs != std::mem::replace(&mut last, &effects.needs) {
                needs.extend(&effects.needs);
            }
            copied.extend(effects.links.iter().filter_map(|link| site.file_at(link.route.as_ref()?)));
        }
        for need in &needs {
            if let Need::Copied(route) = need {
                copied.extend(site.file_at(route));
            }
        }
        media::prepare(state, copied.iter().copied());
        for index in copied {
            if !self.paths.has(&site.files[index].route) {
                self.add_copy(index, &site.files[index].route);
            }
        }
        self.add_named_files();
        self.diagnostics.extend(copies::left_to_git(state, |route| self.paths.has(route)));
        for need in needs {
            for (route, payload) in needs::files(state, need, &mut self.diagnostics) {
                self.offer(route, payload);
            }
        }
    }

    fn add_search(&mut self, files: Deferred<Vec<(String, Payload)>>) {
        if self.sink.is_some() {
            for (route, payload) in files.iter() {
                self.offer(route.clone(), payload.clone());
            }
            return;
        }
        self.outputs.search = Some(LazyLock::new(Box::new(move || {
            files.iter().map(|(route, payload)| (output_path(route), payload.clone())).collect()
        })));
    }

    fn hand_over(&mut self) {
        let waiting = std::mem::take(&mut self.waiting);
        match self.sink {
            Some(sink) => {
                let hand =
                    |(route, payload): (String, Payload)| hand_to(sink, &output_path(&route), &payload).err();
                self.diagnostics.par_extend(waiting.into_par_iter().with_max_len(4).filter_map(hand));
            }
            None => self
                .outputs
                .files
                .extend(waiting.into_iter().map(|(route, payload)| (output_path(&route), payload))),
        }
    }

    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Outputs {
        diagnostics.append(&mut self.diagnostics);
        self.outputs
    }
}

fn hand_to(sink: &dyn Sink, path: &str, payload: &Payload) -> Result<(), Diagnostic> {
    match payload {
        Payload::Copy(source) => sink.copy(path, source),
        Payload::WithoutLocation(source) => sink.copy_without_location(path, source),
        Payload::Image(digest, _) if sink.holds(path, *digest) => sink.keep(path),
        _ => {
            let bytes = payload.bytes().map_err(|error| {
                Diagnostic::error(Code::Io, format!("cannot make `{path}`: {error}")).with_hint("build again")
            })?;
            sink.write(path, &bytes, hash::of_bytes(&bytes));
        }
    }
    Ok(())
}
