//! The editor: its page, and the requests with which that reads, previews and saves the site's pages.
//!
//! It has a port of its own and serves nothing of the site there. A script in a page is therefore
//! of another origin, and can reach neither the editor's token nor its window.

mod access;
mod catalogue;
mod disk;
mod draft;
mod encode;
mod files;
mod images;
mod new_page;
mod refusal;
mod vacancy;

use std::path::PathBuf;

use hyper::header;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::access::Token;
use self::draft::Drafts;
use self::files::Files;
use self::refusal::Refusal;
use super::events;
use super::http::{self, Handler, Reply, Request, Status, With};
use super::notice::cannot_start;
use super::pipeline::PreviewPipeline;
use super::state::{State, States};
use crate::build::{self, Payload};
use crate::diagnostic::Diagnostic;
use crate::render::SiteState;
use crate::source::{Changes, Plan, Root};
use crate::{hash, limits};

pub(super) const FOLDER: &str = "/__edit/";

/// Both panes scroll by it. This is where its path among the sources leads a browser from [`FOLDER`].
const SHARED_SCRIPT: &str = "/client/follow.js";

const FILES: &[(&str, &str)] = &[
    (SHARED_SCRIPT, include_str!("../client/follow.js")),
    ("index.html", include_str!("ui/index.html")),
    ("api.js", include_str!("ui/api.js")),
    ("completion.css", include_str!("ui/completion.css")),
    ("completion.js", include_str!("ui/completion.js")),
    ("dialogs.js", include_str!("ui/dialogs.js")),
    ("dom.js", include_str!("ui/dom.js")),
    ("editor.css", include_str!("ui/editor.css")),
    ("editor.js", include_str!("ui/editor.js")),
    ("edits.js", include_str!("ui/edits.js")),
    ("highlight.js", include_str!("ui/highlight.js")),
    ("icon.svg", include_str!("ui/icon.svg")),
    ("images.js", include_str!("ui/images.js")),
    ("keys.js", include_str!("ui/keys.js")),
    ("open-page.js", include_str!("ui/open-page.js")),
    ("panels.js", include_str!("ui/panels.js")),
    ("preview.js", include_str!("ui/preview.js")),
    ("recovery.js", include_str!("ui/recovery.js")),
    ("source.css", include_str!("ui/source.css")),
    ("source.js", include_str!("ui/source.js")),
    ("suggestions.js", include_str!("ui/suggestions.js")),
    ("typing-context.js", include_str!("ui/typing-context.js")),
];

pub(super) struct Editor {
    pub origin: String,
    site_origin: String,
    /// Tells this site from others that the browser has seen on the same port.
    site_id: String,
    token: Token,
    states: States,
    files: Files,
    drafts: Drafts,
}

impl Editor {
    pub fn new(
        mut request: build::Request,
        origin: String,
        site_origin: String,
        states: States,
    ) -> Result<Self, Diagnostic> {
        request.sets.push(("markdown.source_positions".into(), true.into()));
        let site_id = hash::fingerprint(Root::real_path(&request.folder).as_os_str().as_encoded_bytes());
        let drafts = Drafts::new(PreviewPipeline::new(request, site_origin.clone()));
        let token = Token::new().map_err(cannot_start)?;
        Ok(Self { origin, site_origin, site_id, token, states, files: Files::default(), drafts })
    }

    /// The token is in the fragment, which a browser sends to no server.
    pub fn address(&self) -> String {
        format!("{}{FOLDER}#token={}", self.origin, self.token.text())
    }

    /// Is told of changes on disk before anyone else hears of them.
    pub fn note(&self, changes: &Changes) {
        self.drafts.note(changes);
    }

    /// A stylesheet, script or image that only the unsaved text needs, by its path in the output.
    pub fn unsaved_asset(&self, name: &str) -> Option<Payload> {
        self.drafts.asset(name)
    }

    /// The next draft needs the file, and may be asked for before the watcher has seen it.
    fn note_new(&self, place: PathBuf) {
        self.note(&Changes::Paths([place].into()));
    }

    fn call(&self, action: &str, request: &Request, body: &[u8], state: &State) -> Result<Value, Refusal> {
        let parameter = |name| request.parameter(name).unwrap_or_default();
        match (request.method(), action) {
            ("GET", "pages") => Ok(json!({
                "id": self.site_id,
                "origin": self.site_origin,
                "pages": files::list(state),
                "components": files::site_of(state).map(catalogue::components).unwrap_or_default(),
                "images": files::site_of(state).map(catalogue::images).unwrap_or_default(),
                "largestImage": images::LARGEST_BYTES,
            })),
            ("GET", "anchors") => {
                let site = state.shown.state.as_ref();
                Ok(site.map(|site| catalogue::anchors(site, &parameter("name"))).unwrap_or_default().into())
            }
            ("GET", "page") => self.files.read(&parameter("name"), state),
            ("PUT", "page") => self.files.save(parse(body)?, state),
            ("POST", "page") => {
                let (site, plan) = site_and_plan(state)?;
                let (name, place) = new_page::create(parse(body)?, site, plan)?;
                self.note_new(place.clone());
                self.files.admit(&name, place);
                self.files.read(&name, state)
            }
            ("POST", "image") => {
                let page = parameter("page");
                self.files.locate(&page, state)?;
                let (name, place) = images::store(site_and_plan(state)?.1, &page, &parameter("name"), body)?;
                self.note_new(place);
                Ok(json!({"name": name}))
            }
            ("POST", "preview") => {
                let draft: draft::Draft = parse(body)?;
                self.files.locate(&draft.name, state)?;
                Ok(self.drafts.render(draft))
            }
            _ => Err(Refusal::new(Status::NOT_FOUND, "request", "The editor has no such action.")),
        }
    }
}

fn site_and_plan(state: &State) -> Result<(&SiteState, &Plan), Refusal> {
    files::site_of(state).and_then(|site| Some((site, site.config().plan.as_ref()?))).ok_or_else(|| {
        Refusal::new(Status::CONFLICT, "site", "The site's settings cannot be read. Mend them first.")
    })
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body)
        .map_err(|error| Refusal::new(Status::BAD_REQUEST, "request", error.to_string()))
}

impl Handler for Editor {
    /// A page of the largest size, with room for JSON's escapes. An image is smaller.
    const BODY_BYTES: usize = 2 * limits::PAGE_BYTES;

    fn refusal(&self, request: &Request) -> Option<Reply> {
        if !access::is_from(request, &self.origin) {
            let message = "The editor answers only at its own address, and only to its own page.";
            return Some(Refusal::new(Status::FORBIDDEN, "origin", message).reply());
        }
        let is_public = matches!(request.method(), "GET" | "HEAD")
            && !request.path().starts_with(&format!("{FOLDER}api/"));
        let is_let_in =
            is_public || request.header(header::AUTHORIZATION).is_some_and(|given| self.token.is_in(given));
        let message = "Open the editor at the address that `marquetry serve --edit` printed.";
        (!is_let_in).then(|| {
            Refusal::new(Status::UNAUTHORIZED, "token", message).reply().with("www-authenticate", "Bearer")
        })
    }

    fn answer(&self, request: &Request, body: &[u8], state: &State) -> Option<Reply> {
        let path = request.path();
        let Some(name) = path.strip_prefix(FOLDER).or((path == SHARED_SCRIPT).then_some(path)) else {
            return Some(http::redirect(FOLDER));
        };
        let reply = match name.strip_prefix("api/") {
            Some("events") => events::subscribe(self.states.clone(), state.version()),
            Some(action) => self
                .call(action, request, body, state)
                .map_or_else(Refusal::reply, |value| http::json(&value)),
            None => http::embedded(FILES, if name.is_empty() { "index.html" } else { name }),
        };
        // A policy cannot name an IPv6 address.
        let frames = if self.site_origin.contains('[') { "http:" } else { &self.site_origin };
        let policy =
            format!("default-src 'self'; frame-src {frames}; frame-ancestors 'none'; base-uri 'none'");
        let reply = reply
            .with("content-security-policy", &policy)
            .with("cross-origin-opener-policy", "same-origin")
            .with("cross-origin-resource-policy", "same-origin")
            .with("referrer-policy", "same-origin")
            // Asks for a process apart from the frame's, so that patching a long page does not delay typing.
            .with("origin-agent-cluster", "?1");
        Some(reply)
    }
}
