//! Sublime Text grammars through syntect: the site's own, and syntect's bundled ones.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use foldhash::HashMap;
use parking_lot::Mutex;
use syntect::easy::ScopeRegionIterator;
use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition, SyntaxReference, SyntaxSet};

use super::classes;
use super::spans::{self, Spans};
use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::hash::{self, Digest};
use crate::source::path;

/// syntect has no work limit and loops on some input, so it gets this long for one block.
const PATIENCE: Duration = Duration::from_secs(5);

/// The clock ended the wait for a block.
pub(super) struct TimedOut;

type Task = Box<dyn FnOnce() + Send>;

pub(super) struct Sublime {
    pub patience: Duration,
    /// The blocks that are still being worked on. A thread cannot be stopped, so none gets a second one.
    overdue: Mutex<HashMap<Digest, Receiver<Option<String>>>>,
    /// The ways to the threads that are waiting for a block. Each ends when its way is dropped.
    idle: Mutex<Vec<Sender<Task>>>,
    own: Vec<SyntaxDefinition>,
    all: OnceLock<Arc<SyntaxSet>>,
}

impl Sublime {
    pub fn new<'a>(
        grammars: impl Iterator<Item = &'a Arc<SourceText>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let load = |source: &Arc<SourceText>| {
            let loaded = SyntaxDefinition::load_from_str(&source.text, true, Some(path::stem(&source.name)));
            let fault = |error| {
                let error =
                    Diagnostic::error(Code::Highlight, format!("this grammar cannot be loaded: {error}"));
                diagnostics.push(
                    error
                        .at(source.at_line(1))
                        .with_hint("it needs `scope` and a `main` context, and cannot use `extends`"),
                );
            };
            loaded.map_err(fault).ok()
        };
        let own = grammars.filter_map(load).collect();
        Self {
            patience: PATIENCE,
            overdue: Mutex::default(),
            idle: Mutex::default(),
            own,
            all: OnceLock::new(),
        }
    }

    /// Whether one of the site's own grammars is for this language.
    pub fn is_own(&self, language: &str) -> bool {
        let mut names =
            self.own.iter().flat_map(|grammar| grammar.file_extensions.iter().chain([&grammar.name]));
        names.any(|name| name.eq_ignore_ascii_case(language))
    }

    pub fn knows(&self, language: &str) -> bool {
        self.all().find_syntax_by_token(language).is_some()
    }

    fn all(&self) -> &Arc<SyntaxSet> {
        self.all.get_or_init(|| {
            let bundled = SyntaxSet::load_defaults_newlines();
            if self.own.is_empty() {
                return Arc::new(bundled);
            }
            let mut builder = bundled.into_builder();
            self.own.iter().cloned().for_each(|grammar| builder.add(grammar));
            Arc::new(builder.build())
        })
    }

    /// `None` if the grammar fails.
    pub fn highlight(&self, language: &str, code: &str) -> Result<Option<String>, TimedOut> {
        let key = hash::of(&(language, code));
        let overdue = self.overdue.lock().remove(&key);
        let (receiver, worker, patience) = match overdue {
            Some(receiver) => (receiver, None, Duration::ZERO),
            None => {
                let worker = self.worker()?;
                (self.start(&worker, language, code), Some(worker), self.patience)
            }
        };
        match receiver.recv_timeout(patience) {
            Ok(html) => {
                self.idle.lock().extend(worker);
                Ok(html)
            }
            Err(RecvTimeoutError::Disconnected) => Ok(None),
            Err(RecvTimeoutError::Timeout) => {
                self.overdue.lock().insert(key, receiver);
                Err(TimedOut)
            }
        }
    }

    fn worker(&self) -> Result<Sender<Task>, TimedOut> {
        if let Some(idle) = self.idle.lock().pop() {
            return Ok(idle);
        }
        let (worker, tasks) = mpsc::channel::<Task>();
        // A lack of threads passes too, like a slow moment.
        std::thread::Builder::new()
            .spawn(|| tasks.into_iter().for_each(|task| task()))
            .map_err(|_| TimedOut)?;
        Ok(worker)
    }

    fn start(&self, worker: &Sender<Task>, language: &str, code: &str) -> Receiver<Option<String>> {
        let (all, language, code) = (self.all().clone(), language.to_owned(), code.to_owned());
        let (sender, receiver) = mpsc::channel();
        // If either end is gone, the other learns of it from its own.
        let _ = worker.send(Box::new(move || {
            let syntax = all.find_syntax_by_token(&language);
            let _ = sender.send(syntax.and_then(|syntax| highlight(&all, syntax, &code)));
        }));
        receiver
    }
}

fn highlight(all: &SyntaxSet, syntax: &SyntaxReference, code: &str) -> Option<String> {
    let (mut state, mut stack, mut spans) =
        (ParseState::new(syntax), ScopeStack::new(), Spans::for_code(code));
    for (text, line_end) in spans::lines(code) {
        let line = format!("{text}\n");
        let changes = state.parse_line(&line, all).ok()?;
        for (token, change) in ScopeRegionIterator::new(&changes, &line) {
            stack.apply(change).ok()?;
            if !token.trim_end_matches('\n').is_empty() {
                let scopes: Vec<String> = stack.as_slice().iter().map(|scope| scope.build_string()).collect();
                spans.push(
                    classes::of_scopes(scopes.iter().map(String::as_str)),
                    token.trim_end_matches('\n'),
                );
            }
        }
        spans.end_line(line_end);
    }
    Some(spans.finish())
}
