//! The bundled grammars, of the kind that VS Code uses. Each is loaded when a page first needs it.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;
use syntaxmate::{Catalog, PreparedLanguage, ScopeStackId, Tokenizer, TokenizerOptions};

use super::aliases;
use super::classes::{self, Class};
use super::spans::{self, Spans};

pub(super) struct TextMate {
    catalog: &'static Catalog,
    grammars: HashMap<&'static str, Grammar>,
    /// What each unknown name was found to be a slip for.
    slips: Mutex<HashMap<String, Option<&'static str>>>,
}

pub(super) struct Grammar {
    pub id: &'static str,
    prepared: OnceLock<Option<PreparedLanguage>>,
    /// A tokeniser learns as it works, so it is kept for the next block.
    idle: Mutex<Vec<Worker>>,
}

struct Worker {
    tokenizer: Tokenizer,
    classes: HashMap<Option<ScopeStackId>, Class>,
}

impl TextMate {
    /// The grammars are the same for every site, so one process loads each once.
    pub fn shared() -> &'static Self {
        static CATALOG: LazyLock<Catalog> = LazyLock::new(Catalog::bundled);
        static SHARED: LazyLock<TextMate> = LazyLock::new(|| {
            let unloaded = |id| (id, Grammar { id, prepared: OnceLock::new(), idle: Mutex::default() });
            let grammars = CATALOG.languages().into_iter().map(unloaded).collect();
            TextMate { catalog: &CATALOG, grammars, slips: Mutex::default() }
        });
        &SHARED
    }

    pub fn language(&self, name: &str) -> Option<&Grammar> {
        if let Some(grammar) = self.grammars.get(name) {
            return Some(grammar);
        }
        let id = match self.catalog.canonical_language(aliases::grammar_for(name).unwrap_or(name)) {
            Some(id) => id,
            None if name.contains(['.', '/']) => return None,
            None => self.catalog.detect_path(format!("a.{name}"))?,
        };
        self.grammars.get(id)
    }

    /// The language that an unknown name is a slip for.
    pub fn meant_by(&self, name: &str) -> Option<&'static str> {
        let catalog = self.catalog;
        *self.slips.lock().entry(name.to_owned()).or_insert_with(|| {
            let languages = catalog.languages().into_iter().filter_map(|id| catalog.language(id));
            let names =
                languages.flat_map(|info| info.aliases().iter().map(String::as_str).chain([info.id()]));
            crate::diagnostic::suggest::slip(name, names)
        })
    }
}

impl Grammar {
    /// `None` if the engine reached its work limit.
    pub fn highlight(&self, code: &str) -> Option<String> {
        let idle = self.idle.lock().pop();
        let mut worker = idle.or_else(|| self.new_worker())?;
        let html = worker.highlight(code);
        self.idle.lock().push(worker);
        html
    }

    fn new_worker(&self) -> Option<Worker> {
        let options = TokenizerOptions { line_cache_entries: 8192, ..TokenizerOptions::default() };
        // Preparing a grammar lets threads share its compiled patterns, but walks every grammar that it embeds,
        // which takes 70 ms for markdown. Only the patterns of C++ cost enough to repay that.
        let tokenizer = if self.id.ends_with("cpp") {
            self.prepared
                .get_or_init(|| PreparedLanguage::for_bundled_language(self.id).ok())
                .as_ref()?
                .tokenizer(options)
        } else {
            Tokenizer::for_bundled_language(self.id, options).ok()?
        };
        Some(Worker { tokenizer, classes: HashMap::default() })
    }
}

impl Worker {
    fn highlight(&mut self, code: &str) -> Option<String> {
        let mut spans = Spans::for_code(code);
        let mut state = self.tokenizer.initial_state();
        for (line, line_end) in spans::lines(code) {
            let mut done = 0;
            let status = self.tokenizer.tokenize_line_with(line, &mut state, |token| {
                let class = *self
                    .classes
                    .entry(token.scope_stack())
                    .or_insert_with(|| classes::of_scopes(token.scopes()));
                if let Some(text) = line.get(done..token.range().end) {
                    spans.push(class, text);
                    done += text.len();
                }
            });
            status.ok().filter(|status| status.is_complete())?;
            spans.push(Class::Plain, &line[done..]);
            spans.end_line(line_end);
        }
        Some(spans.finish())
    }
}
