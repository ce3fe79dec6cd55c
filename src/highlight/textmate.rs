//! The bundled grammars, which are VS Code's. Each is loaded when a page first needs it.

use std::sync::{Arc, LazyLock, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;
use syntaxmate::{Catalog, PreparedLanguage, ScopeStackId, Tokenizer, TokenizerOptions};

use super::aliases;
use super::classes::{self, Class};
use super::spans::{self, Spans};

pub(super) struct TextMate {
    catalog: Catalog,
    /// By the name in the fence, and by the grammar's own.
    languages: Mutex<HashMap<String, Arc<Grammar>>>,
}

pub(super) struct Grammar {
    pub id: String,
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
        static SHARED: LazyLock<TextMate> =
            LazyLock::new(|| TextMate { catalog: Catalog::bundled(), languages: Mutex::default() });
        &SHARED
    }

    pub fn language(&self, name: &str) -> Option<Arc<Grammar>> {
        if let Some(known) = self.languages.lock().get(name) {
            return Some(known.clone());
        }
        let id =
            self.catalog.canonical_language(aliases::grammar_for(name).unwrap_or(name)).or_else(|| {
                self.catalog.detect_path(format!("a.{name}")).filter(|_| !name.contains(['.', '/']))
            })?;
        let mut languages = self.languages.lock();
        let new =
            || Arc::new(Grammar { id: id.to_owned(), prepared: OnceLock::new(), idle: Mutex::default() });
        let language = languages.entry(id.to_owned()).or_insert_with(new).clone();
        languages.insert(name.to_owned(), language.clone());
        Some(language)
    }

    /// The language that an unknown name is a slip for.
    pub fn meant_by(&self, name: &str) -> Option<&str> {
        let languages = self.catalog.languages().into_iter().filter_map(|id| self.catalog.language(id));
        let names = languages.flat_map(|info| info.aliases().iter().map(String::as_str).chain([info.id()]));
        crate::diagnostic::suggest::slip(name, names)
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
                .get_or_init(|| PreparedLanguage::for_bundled_language(&self.id).ok())
                .as_ref()?
                .tokenizer(options)
        } else {
            Tokenizer::for_bundled_language(&self.id, options).ok()?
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
            spans.push("", &line[done..]);
            spans.end_line(line_end);
        }
        Some(spans.finish())
    }
}
