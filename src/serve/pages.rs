//! Answers requests for the site, from the build that is shown.

use std::fs::File;
use std::sync::Arc;

use hyper::body::Bytes;
use hyper::header;
use parking_lot::Mutex;

use super::editor::{self, Editor};
use super::http::{self, Handler, Reply, Request, Status, With};
use super::state::{State, States};
use super::{address, events, live};
use crate::build::{Build, Payload, early};
use crate::images::location;
use crate::site::{Edition, output_path};
use crate::source::{canonical, path};
use crate::{limits, url};

pub(super) struct Pages {
    /// As it was given with `--host`.
    host: String,
    states: States,
    editor: Option<Arc<Editor>>,
    /// Makes search indexes, one at a time. In the common pool that work would hold up the next build.
    indexer: Option<Mutex<rayon::ThreadPool>>,
}

impl Handler for Pages {
    const BODY_BYTES: usize = 0;

    fn refusal(&self, request: &Request) -> Option<Reply> {
        if !request.header(header::HOST).is_some_and(|host| address::is_own_host(host, &self.host)) {
            let message =
                "This preview answers only to its address, to localhost and to the name given with --host.";
            return Some(http::text(Status::FORBIDDEN, message));
        }
        let refusal = || http::text(Status::METHOD_NOT_ALLOWED, "A static site can only be read.");
        (!matches!(request.method(), "GET" | "HEAD")).then(|| refusal().with("allow", "GET, HEAD"))
    }

    fn answer(&self, request: &Request, _: &[u8], state: &State) -> Option<Reply> {
        let query = request.query().map(|query| format!("?{query}")).unwrap_or_default();
        Some(match (request.path().strip_prefix(live::FOLDER), &self.editor) {
            (Some("events"), _) if state.is_behind => return None,
            (Some("events"), _) => {
                events::subscribe(self.states.clone(), request.parameter("since").unwrap_or_default())
            }
            (Some(name), _) => http::embedded(live::FILES, name),
            (None, Some(editor))
                if request.path().trim_end_matches('/') == editor::FOLDER.trim_end_matches('/') =>
            {
                http::redirect(&format!("{}{}{query}", editor.origin, editor::FOLDER))
            }
            (None, _) if state.is_behind => self.early_reply(request, state)?,
            (None, _) => self.site_reply(request, &query, state).unwrap_or_else(|| self.not_found(state)),
        })
    }
}

impl Pages {
    pub fn new(host: String, states: States, editor: Option<Arc<Editor>>) -> Self {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .stack_size(limits::THREAD_STACK_BYTES);
        Self { host, states, editor, indexer: pool.build().ok().map(Mutex::new) }
    }

    /// A page of the build that is under way, or a file that such a page needs.
    fn early_reply(&self, request: &Request, state: &State) -> Option<Reply> {
        let ahead = state.ahead.as_ref()?;
        let route = route_of(request, ahead.site.config().base_url.path())?;
        let name = output_path(&route);
        let needed = ahead.files.lock().get(&name).cloned();
        if let Some(payload) = needed {
            return self.send(request, &name, payload, state);
        }
        // Whether a new page gets its place is known only at the end.
        state.shown.outputs.get(Some(&name).filter(|name| path::has_extension(name, &["html"]))?)?;
        let page = early::page(&ahead.site, &route)?;
        ahead.files.lock().extend(page.files);
        self.send(request, &name, Payload::Bytes(page.html.into_bytes().into()), state)
    }

    fn site_reply(&self, request: &Request, query: &str, state: &State) -> Option<Reply> {
        let (wanted, base) = (url::decode(request.path()), state.base_path());
        let decoded_base = url::decode(base);
        if !base.is_empty() && (wanted == "/" || wanted == decoded_base) {
            return Some(http::redirect(&format!("{base}/{query}")));
        }
        let route = route_of(request, base)?;
        let name = output_path(&route);
        // Hosts give `about.html` for `/about`.
        let page = format!("{name}.html");
        let name = if self.find(&state.shown, &name).is_none() && state.shown.outputs.get(&page).is_some() {
            page
        } else {
            name
        };
        let content = self.find(&state.shown, &name).or_else(|| self.editor.as_ref()?.unsaved_asset(&name));
        match content {
            Some(content) => self.send(request, &name, content, state),
            None => {
                let folder = format!("{route}/");
                self.find(&state.shown, &output_path(&folder))?;
                Some(http::redirect(&format!("{base}{}{query}", url::encode_path(&folder))))
            }
        }
    }

    fn find(&self, build: &Build, name: &str) -> Option<Payload> {
        let find = || build.outputs.get(name).cloned();
        let content = match &self.indexer {
            Some(indexer) if name.starts_with(&Edition::SEARCH_FOLDER[1..]) => indexer.lock().install(find),
            _ => find(),
        };
        // The last good build outlives its files, and one may since have become a link out of the site.
        content.filter(|content| match content {
            Payload::Copy(file) | Payload::WithoutLocation(file) => {
                canonical(file).is_ok_and(|real| real == *file && real.is_file())
            }
            _ => true,
        })
    }

    fn send(&self, request: &Request, name: &str, content: Payload, state: &State) -> Option<Reply> {
        let media_type = http::media_type(name);
        let bytes = match content {
            _ if path::has_extension(name, &["html", "htm"]) => {
                self.made_live(&content.bytes().ok()?, state).into()
            }
            Payload::Copy(file) => return http::send_file(request, &media_type, File::open(file).ok()?).ok(),
            Payload::WithoutLocation(file) => {
                let cache = &state.shown.state.as_ref()?.inputs.setup.cache;
                return http::send_file(request, &media_type, location::open(&file, cache).ok()?).ok();
            }
            Payload::Bytes(bytes) => Bytes::from_owner(bytes),
            Payload::Listing(_) | Payload::Image(..) | Payload::Card(_) => {
                Bytes::copy_from_slice(&content.bytes().ok()?)
            }
        };
        Some(http::send_bytes(request, &media_type, bytes))
    }

    fn not_found(&self, state: &State) -> Reply {
        let own = self.find(&state.shown, "404.html");
        let own = own.as_ref().and_then(|content| content.bytes().ok());
        let page = self.made_live(own.as_deref().unwrap_or(live::EMPTY_PAGE.as_bytes()), state);
        let status = if state.shown.has_errors() || state.shown.state.is_none() {
            Status::INTERNAL_SERVER_ERROR
        } else {
            Status::NOT_FOUND
        };
        http::whole(&http::media_type("404.html"), page).with_status(status)
    }

    fn made_live(&self, page: &[u8], state: &State) -> Vec<u8> {
        live::inject(page, &state.version(), self.editor.as_ref().map(|editor| editor.origin.as_str()))
    }
}

/// What a request asks for below the base path.
fn route_of(request: &Request, base: &str) -> Option<String> {
    let wanted = url::decode(request.path());
    let route = wanted.strip_prefix(&*url::decode(base))?;
    (route.starts_with('/') && !route.starts_with("//")).then(|| path::nfc(route).into_owned())
}
