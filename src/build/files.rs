//! Decides which files the output has, and hands them over.
//!
//! Pages come first, then the site's own files, then what is generated. So a `static/robots.txt`
//! replaces ours without a word, while a file that loses to a page is reported.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use rayon::prelude::*;

use super::jobs::Finished;
use super::ledger::Ledger;
use super::outputs::{Content, Outputs, Sink};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::generate::{self, redirect, search};
use crate::render::{Need, Record, World};
use crate::site::{Alias, FileOrigin, PageId, Target, output_path};
use crate::transform::sanitize::active_file::may_run_script;

pub(super) struct Publisher<'a> {
    world: &'a Arc<World>,
    sink: Option<&'a dyn Sink>,
    pub ledger: Ledger,
    /// Whether each page got its place.
    placed: Vec<bool>,
    /// The files that have a place and wait to be handed over, by route.
    waiting: Vec<(String, Content)>,
    outputs: Outputs,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Publisher<'a> {
    /// Gives the pages and the static files their places.
    pub fn new(world: &'a Arc<World>, sink: Option<&'a dyn Sink>) -> Self {
        let site = &world.site;
        let ledger = Ledger::with_capacity(site.pages.len() + site.files.len());
        let (waiting, outputs, diagnostics) = Default::default();
        let mut publisher = Self {
            world,
            sink,
            ledger,
            placed: vec![false; site.pages.len()],
            waiting,
            outputs,
            diagnostics,
        };
        for (id, page) in site.pages.iter().enumerate().filter(|(_, page)| page.source.is_some()) {
            publisher.placed[id] =
                publisher.claim_or_report(&page.route, || world.text(id).map(|text| text.source.at(0..0)));
        }
        // Where the site's folder is the content, a file is published only if a page refers to it.
        let copies_all = !world.config().content_folder().is_empty()
            && !world.config().plan.as_ref().is_some_and(|plan| plan.is_bare);
        let is_copied =
            |&index: &usize| copies_all || matches!(site.files[index].origin, FileOrigin::Static(_));
        (0..site.files.len()).filter(is_copied).for_each(|index| publisher.add_copy(index));
        for (id, page) in site.pages.iter().enumerate().filter(|(_, page)| page.source.is_none()) {
            publisher.placed[id] = publisher.ledger.claim(&page.route).is_ok();
        }
        publisher
    }

    pub fn is_in_memory(&self) -> bool {
        self.sink.is_none()
    }

    pub fn has_place_for(&self, id: PageId) -> bool {
        self.placed[id]
    }

    /// Writes a page to the sink now, if there is one.
    pub fn stream(&self, route: &str, html: &[u8]) -> bool {
        self.sink.inspect(|sink| sink.write(&output_path(route), html)).is_some()
    }

    fn claim_or_report(&mut self, route: &str, place: impl FnOnce() -> Option<Location>) -> bool {
        let Err(taken) = self.ledger.claim(route) else { return true };
        let warning = Diagnostic::warning(
            Code::UrlConflict,
            format!("`{route}` is not published, because `/{taken}` is in its way"),
        );
        let warning = warning
            .at(place())
            .with_hint("rename one of the two; names that differ only in case count as one");
        let page = match self.world.site.at_route(&format!("/{}", taken.trim_end_matches("index.html"))) {
            Some(Target::Page(id)) => self.world.text(id).map(|text| text.source.at(0..0)),
            _ => None,
        };
        self.diagnostics.push(
            page.into_iter().fold(warning, |warning, page| warning.with_trace("this page is there", page)),
        );
        false
    }

    fn add_copy(&mut self, index: usize) {
        let world = self.world;
        let (copied, Some(file)) = (&world.site.files[index], world.file(index)) else { return };
        let content = match (&copied.origin, file.disk_path()) {
            (FileOrigin::Static(key), _) if file.text.is_some() => {
                world.compile_sass(key).map(|css| Content::Bytes(css.into()))
            }
            (FileOrigin::Content(_), _)
                if may_run_script(file) && !world.config().markdown_for(&file.name).html.is_trusted() =>
            {
                let warning = Diagnostic::warning(
                    Code::UnsafeHtml,
                    "this file is not published, because it can run script and `markdown.html` is not `allow`",
                );
                Err(warning
                    .at(Location::of_file(&file.name))
                    .with_hint("if you trust it, move it to `static/`, or allow its path in `overrides`"))
            }
            (_, Some(path)) => Ok(Content::Copy(path.to_owned())),
            (_, None) => Ok(Content::Bytes(file.bytes().unwrap_or_default().into())),
        };
        match content {
            Ok(content) if self.claim_or_report(&copied.route, || Some(Location::of_file(&file.name))) => {
                self.waiting.push((copied.route.clone(), content))
            }
            Ok(_) => {}
            Err(error) => self.diagnostics.push(error),
        }
    }

    /// Adds a generated file, unless the site has one of its own there.
    fn offer(&mut self, route: String, content: Content) {
        if self.ledger.claim(&route).is_ok() {
            self.waiting.push((route, content));
        }
    }

    fn deferred(&self, make: generate::Maker) -> Content {
        let world = self.world.clone();
        Content::Deferred(Arc::new(LazyLock::new(Box::new(move || make(&world).into_bytes()))))
    }

    /// Adds all that could not be known before the pages were rendered.
    pub fn add_rest(&mut self, pages: &[Arc<Finished>]) {
        let world = self.world;
        for (id, finished) in pages.iter().enumerate() {
            for (route, html) in &finished.files {
                if *route == world.site.pages[id].route
                    || self.claim_or_report(route, || world.text(id).map(|text| text.source.at(0..0)))
                {
                    self.waiting.push((route.clone(), Content::Bytes(html.clone())));
                }
            }
        }
        let bodies = (0..pages.len()).filter_map(|id| world.body(id)).map(|body| &body.record);
        self.add_needs(&bodies.chain(pages.iter().map(|finished| &finished.record)).collect::<Vec<_>>());
        generate::listings(world)
            .into_iter()
            .for_each(|(route, make)| self.offer(route, self.deferred(make)));
        for &Alias { ref route, page } in &world.site.aliases {
            if self.claim_or_report(route, || {
                Some(world.site.pages[page].source.as_ref()?.head.place("aliases"))
            }) {
                self.waiting.push((
                    route.clone(),
                    self.deferred(Box::new(move |world| redirect::write(world, page))),
                ));
            }
        }
        self.hand_over();
    }

    fn add_needs(&mut self, records: &[&Record]) {
        let world = self.world;
        let mut needs: BTreeSet<&Need> = BTreeSet::new();
        records.iter().for_each(|record| needs.extend(&record.needs));
        let linked = records.iter().flat_map(|record| &record.links).filter_map(|link| link.route.as_ref());
        let named =
            needs.iter().filter_map(|need| if let Need::Copied(route) = need { Some(route) } else { None });
        let file_at = |route: &String| {
            if let Target::File(index) = world.site.at_route(route)? { Some(index) } else { None }
        };
        for index in linked.chain(named).filter_map(file_at).collect::<BTreeSet<_>>() {
            if !self.ledger.has(&world.site.files[index].route) {
                self.add_copy(index);
            }
        }
        for need in needs {
            match world.files_for(need) {
                Ok(files) => files
                    .iter()
                    .for_each(|file| self.offer(file.route.clone(), Content::Bytes(file.bytes.clone()))),
                Err(error) => self.diagnostics.push(error),
            }
        }
    }

    pub fn add_search(&mut self) {
        let world = self.world.clone();
        let files = move || {
            search::files(&world).into_iter().map(|(route, bytes)| (route, Content::Bytes(bytes.into())))
        };
        if self.is_in_memory() {
            self.outputs.search = Some(LazyLock::new(Box::new(move || {
                files().map(|(route, content)| (output_path(&route), content)).collect()
            })));
        } else {
            files().for_each(|(route, content)| self.offer(route, content));
            self.hand_over();
        }
    }

    fn hand_over(&mut self) {
        let waiting = std::mem::take(&mut self.waiting);
        let Some(sink) = self.sink else {
            return self
                .outputs
                .files
                .extend(waiting.into_iter().map(|(route, content)| (output_path(&route), content)));
        };
        waiting.into_par_iter().with_max_len(4).for_each(|(route, content)| match &content {
            Content::Copy(source) => sink.copy(&output_path(&route), source),
            // Only a copy has anything to read.
            _ => sink.write(&output_path(&route), &content.bytes().unwrap_or_default()),
        });
    }

    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Outputs {
        diagnostics.append(&mut self.diagnostics);
        self.outputs
    }
}
