//! Gives the bundler its modules, and notes each in the graph.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use oxc_resolver::ResolveContext;
use parking_lot::Mutex;

use super::generated::{self, Framework};
use super::graph::Graph;
use super::manifests::MANIFESTS;
use super::miss::Miss;
use super::packages::{is_in_package, is_part_of_node, package_of};
use super::resolver::{Found, Resolver};
use crate::hash;
use crate::script::bundle::{ABSENT, FOLDER, Fault, Place, Request, Target, class_suffix, state_of};
use crate::source::{Root, decode, path};
use crate::url;

/// What may follow a file's name, to ask for its text or its URL.
const QUERIES: [&str; 2] = ["?raw", "?url"];
/// Code for other tools, which would be of no use as a URL.
const FOREIGN: [&str; 8] = ["astro", "less", "md", "mdx", "styl", "svelte", "vue", "yaml"];

pub(super) struct Loader {
    pub request: Request,
    resolver: Resolver,
    graph: Mutex<Graph>,
    /// The text of each module, in which its imports are looked for.
    texts: Mutex<HashMap<String, Arc<str>>>,
}

pub(super) enum Resolved {
    Module {
        id: String,
        package_json: Option<PathBuf>,
    },
    /// Left to the browser, under this name.
    External(String),
}

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Js,
    Jsx,
    Ts,
    Tsx,
    Json,
}

fn module(id: impl Into<String>) -> Resolved {
    Resolved::Module { id: id.into(), package_json: None }
}

fn split_query(id: &str) -> (&str, &str) {
    QUERIES.iter().find_map(|&query| Some((id.strip_suffix(query)?, query))).unwrap_or((id, ""))
}

impl Loader {
    pub fn new(request: Request) -> Arc<Self> {
        let manifests =
            MANIFESTS.map(|name| (name.to_owned(), present_state(&request.reach.root().join(name))));
        let graph = Graph { reads: manifests.into(), ..Graph::default() };
        let resolver = Resolver::new(&request.reach, request.target);
        Arc::new(Self { request, resolver, graph: Mutex::new(graph), texts: Mutex::default() })
    }

    pub fn framework(&self) -> Framework {
        self.resolver.framework
    }

    pub fn take_graph(&self) -> Graph {
        std::mem::take(&mut self.graph.lock())
    }

    /// What a module is called in messages and source maps.
    pub fn name_of(&self, id: &str) -> String {
        if generated::is_generated(id) {
            id.to_owned()
        } else {
            self.request.reach.name_of(Path::new(split_query(id).0))
        }
    }

    /// An import that leads nowhere is noted as a fault, and the run goes on to find the others.
    pub fn resolve(&self, importer: &str, specifier: &str, is_require: bool) -> Resolved {
        let text = self.texts.lock().get(importer).cloned().unwrap_or_default();
        let mentions = memchr::memmem::find_iter(text.as_bytes(), specifier);
        let is_quoted = |&at: &usize| {
            text[..at].ends_with(['"', '\'', '`'])
                && text[at + specifier.len()..].starts_with(['"', '\'', '`'])
        };
        let offset = mentions.into_iter().find(is_quoted).map_or(0, |at| at - 1);
        match self.find(importer, specifier, is_require) {
            Ok(resolved) => {
                if let Resolved::Module { id, .. } = &resolved {
                    self.graph
                        .lock()
                        .imports
                        .entry(importer.to_owned())
                        .or_default()
                        .insert((offset, id.clone()));
                }
                resolved
            }
            Err(Miss { message, hint }) => {
                let place = Place::in_text(&self.name_of(importer), &text, offset);
                self.graph.lock().faults.insert((importer.to_owned(), Fault { place, message, hint }));
                Resolved::External(specifier.to_owned())
            }
        }
    }

    fn find(&self, importer: &str, specifier: &str, is_require: bool) -> Result<Resolved, Miss> {
        let (reach, target) = (&self.request.reach, self.request.target);
        let from =
            if generated::is_generated(importer) { reach.root().join("entry") } else { importer.into() };
        if generated::is_generated(importer) {
            if let Some(id) = generated::sibling(specifier) {
                return Ok(module(id));
            }
        } else if let Some(url) = self.left_to_browser(importer, specifier) {
            return Ok(Resolved::External(url));
        }
        let (specifier, query) = split_query(specifier);
        let specifier = match specifier.strip_prefix(generated::FILE) {
            Some(name) => &format!("./{name}"),
            None if target == Target::Build && specifier.contains("/react-dom-server.browser.production") => {
                // React's streaming renderer is never used, and loading it would cost each page a third of its time.
                return Ok(module(generated::EMPTY));
            }
            // The same renderer, with its messages in words.
            None if target == Target::Build
                && specifier.contains("/react-dom-server-legacy.browser.production") =>
            {
                &specifier.replace(".browser.", ".node.")
            }
            None => specifier,
        };
        let mut looked = ResolveContext::default();
        let found = self.resolver.find(&from, specifier, is_require, &mut looked);
        self.note(&looked);
        match found {
            Ok(Found::File { place, package_json }) => {
                Ok(Resolved::Module { id: format!("{}{query}", place.to_string_lossy()), package_json })
            }
            Ok(Found::Nothing) => Ok(module(generated::EMPTY)),
            // A library's version for servers imports these for features that are never used here, such as streams.
            Err(_) if target == Target::Build && is_in_package(&from) && is_part_of_node(specifier) => {
                Ok(module(generated::NODE))
            }
            Err(_) if is_require && is_in_package(&from) => Ok(module(generated::absent_id(specifier))),
            Err(miss) => Err(miss),
        }
    }

    fn left_to_browser(&self, importer: &str, specifier: &str) -> Option<String> {
        let name = self.name_of(importer);
        let mut kept = self.request.entries.values().flat_map(|entry| &entry.kept);
        if let Some((.., url)) = kept.find(|(file, typed, _)| *file == name && typed == specifier) {
            return Some(url.clone());
        }
        let is_url = specifier.starts_with('/')
            || matches!(url::scheme(specifier).as_deref(), Some("http" | "https" | "data"));
        let is_for_import_map = self.request.target != Target::Build
            && !self.resolver.has_package_json
            && path::has_extension(&name, &["js", "mjs"])
            && !is_in_package(Path::new(importer))
            && package_of(specifier).is_some();
        (is_url || is_for_import_map).then(|| specifier.to_owned())
    }

    fn note(&self, looked: &ResolveContext) {
        let reach = &self.request.reach;
        let found = looked.file_dependencies.iter().map(|place| (place, true));
        let missed = looked.missing_dependencies.iter().map(|place| (place, false));
        let mut graph = self.graph.lock();
        for (place, was_found) in found.chain(missed).filter(|(place, _)| reach.permits(place)) {
            let name = reach.name_of(place);
            if graph.reads.contains_key(&name) {
                continue;
            }
            let state = if was_found {
                let real = reach.real_name(&name);
                if real != name {
                    graph.links.insert(name.clone(), real);
                }
                present_state(place)
            } else if place.is_dir() {
                FOLDER
            } else {
                // Even if it has appeared since, which must then count as a change.
                ABSENT
            };
            graph.reads.insert(name, state);
        }
    }

    pub fn load(&self, id: &str) -> (Arc<str>, Syntax) {
        let loaded = match generated::entry_name(id).and_then(|name| self.request.entries.get(name)) {
            Some(entry) => Ok((generated::entry(entry, self.request.target), Syntax::Js)),
            None if generated::is_generated(id) => {
                Ok((generated::module(id, self.framework(), self.request.target), Syntax::Js))
            }
            None => self.read(id),
        };
        let (text, syntax) = loaded.unwrap_or_else(|Miss { message, hint }| {
            let place = Place::start_of(&self.name_of(id));
            self.graph.lock().faults.insert((id.to_owned(), Fault { place, message, hint }));
            (generated::module(generated::EMPTY, self.framework(), self.request.target), Syntax::Js)
        });
        let text = Arc::<str>::from(text);
        self.texts.lock().insert(id.to_owned(), text.clone());
        (text, syntax)
    }

    fn read(&self, id: &str) -> Result<(String, Syntax), Miss> {
        let ((place, query), name) = (split_query(id), self.name_of(id));
        let bytes = Root::read_bytes(Path::new(place))
            .map_err(|error| Miss::new(format!("cannot read this file: {error}"), "check its permissions"))?;
        // The first look counts, so that a file which changed in between is bundled again.
        self.graph.lock().reads.entry(name.clone()).or_insert_with(|| hash::of_bytes(&bytes));
        self.request.reach.refuse_secret(Path::new(place)).map_err(|refusal| {
            let error = refusal.explain(&name);
            Miss::new(error.message().to_owned(), error.hint().unwrap_or_default())
        })?;
        let text = || decode::decode(&name, &bytes).source.text.clone();
        let extension = path::split_extension(&name).1.to_ascii_lowercase();
        Ok(match (extension.as_str(), query) {
            (_, "?raw") => (generated::exporting(&text()), Syntax::Js),
            ("js", "") if !is_in_package(Path::new(place)) => (text(), Syntax::Jsx),
            ("js" | "mjs" | "cjs", "") => (text(), Syntax::Js),
            ("jsx", "") => (text(), Syntax::Jsx),
            ("ts" | "mts" | "cts", "") => (text(), Syntax::Ts),
            ("tsx", "") => (text(), Syntax::Tsx),
            ("json", "") => (text(), Syntax::Json),
            ("css" | "scss" | "sass", "") => {
                let code = class_suffix(&name).map(|suffix| generated::class_names(&text(), &suffix));
                self.graph.lock().stylesheets.insert(id.to_owned(), name);
                (code.unwrap_or_else(|| "export {};".to_owned()), Syntax::Js)
            }
            (extension, "") if FOREIGN.contains(&extension) => {
                let hint = "add `?raw` to the import for the file's text, or `?url` for its address";
                return Err(Miss::new(format!("a script cannot import a `.{extension}` file"), hint));
            }
            _ => {
                let route = format!("/assets/files/{}", path::fingerprinted(path::file_name(&name), &bytes));
                let url = format!("{}{}", self.request.base_path, url::encode_path(&route));
                self.graph.lock().files.insert(id.to_owned(), (name, route));
                (generated::exporting(&url), Syntax::Js)
            }
        })
    }
}

fn present_state(place: &Path) -> hash::Digest {
    state_of(place, |file| Ok(hash::of_bytes(&Root::read_bytes(file)?)))
}
