//! Renders unsaved text, in a build of its own, so that the plain preview never shows it.

use std::sync::Arc;

use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::{Value, json};

use super::catalogue;
use crate::build::{Build, Payload};
use crate::diagnostic::Diagnostic;
use crate::serve::pipeline::PreviewPipeline;
use crate::site::{Edition, output_path};
use crate::source::{Changes, path};

const DIAGNOSTICS_SHOWN: usize = 200;

#[derive(Deserialize)]
pub(super) struct Draft {
    /// The page's path in the site.
    pub name: String,
    text: String,
}

pub(super) struct Drafts {
    pipeline: Mutex<PreviewPipeline>,
    /// What has changed on disk since that pipeline last ran.
    changes: Mutex<Changes>,
    last: Mutex<Arc<Build>>,
}

impl Drafts {
    pub fn new(pipeline: PreviewPipeline) -> Self {
        Self {
            pipeline: Mutex::new(pipeline),
            changes: Mutex::new(Changes::Anything),
            last: Mutex::default(),
        }
    }

    pub fn note(&self, changes: &Changes) {
        self.changes.lock().add(changes);
    }

    /// The whole page, unless it has errors, with its diagnostics and any errors elsewhere.
    pub fn render(&self, Draft { name, text }: Draft) -> Value {
        let mut pipeline = self.pipeline.lock();
        let changes = std::mem::replace(&mut *self.changes.lock(), Changes::none());
        let mut build = pipeline.read(&changes, Some((name.clone(), text)));
        pipeline.render_bodies(&mut build);
        pipeline.finish(&mut build, &|| false);
        let build = Arc::new(build);
        let shown =
            build.diagnostics.iter().filter(|found| found.is_error() || found.line_in(&name).is_some());
        let describe = |found: &Diagnostic| {
            let mut value = found.to_json();
            value["ownLine"] = found.line_in(&name).into();
            value
        };
        let diagnostics: Value = shown.take(DIAGNOSTICS_SHOWN).map(describe).collect();
        let html = page_html(&build, &name);
        let anchors = build.state.as_ref().map(|site| catalogue::anchors(site, &name)).unwrap_or_default();
        if html.is_some() {
            let before = std::mem::replace(&mut *self.last.lock(), build);
            // Freeing a large site takes longer than rendering one page of it.
            rayon::spawn(move || drop(before));
        }
        json!({"html": html, "diagnostics": diagnostics, "anchors": anchors})
    }

    /// Never a page, a feed or the search index: they would hold the unsaved text.
    pub fn asset(&self, name: &str) -> Option<Payload> {
        if path::has_extension(name, &["html"]) || name.starts_with(&Edition::SEARCH_FOLDER[1..]) {
            return None;
        }
        let content = self.last.lock().outputs.get(name)?.clone();
        (!matches!(content, Payload::Listing(_))).then_some(content)
    }
}

fn page_html(build: &Build, name: &str) -> Option<String> {
    let site = build.state.as_ref()?;
    let id = catalogue::page_named(site, name)?;
    let is_broken = build.diagnostics.iter().any(|found| found.is_error() && found.line_in(name).is_some());
    let bytes = build.outputs.get(&output_path(&site.site().pages[id].route))?.bytes().ok()?;
    (!is_broken && !bytes.is_empty()).then(|| {
        with_own_positions(&String::from_utf8_lossy(&bytes), site.body(id).map_or("", |body| body.html()))
    })
}

/// A listing shows the summaries of other pages, whose positions would be taken for this page's.
fn with_own_positions(page: &str, body: &str) -> String {
    let without = |html: &str| -> String {
        let mut parts = html.split(" data-sourcepos=\"");
        let first = parts.next();
        first
            .into_iter()
            .chain(parts.map(|part| part.split_once('"').map_or(part, |(_, rest)| rest)))
            .collect()
    };
    match memchr::memmem::find(page.as_bytes(), body.as_bytes()) {
        Some(start) => [&without(&page[..start]), body, &without(&page[start + body.len()..])].concat(),
        None => page.to_owned(),
    }
}
