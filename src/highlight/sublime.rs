//! Sublime Text grammars through syntect: the site's own, and syntect's bundled ones.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use foldhash::HashSet;
use parking_lot::Mutex;
use syntect::easy::ScopeRegionIterator;
use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition, SyntaxReference, SyntaxSet};

use super::classes;
use super::spans::{self, Spans};
use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::hash::{self, Digest};
use crate::limits;
use crate::source::path;
use crate::timeout::{self, TimedOut};

pub(super) struct Sublime {
    /// For one block.
    pub time_limit: Duration,
    /// The blocks that ran out of time. Their threads may still be running, so none gets a second one.
    timed_out: Mutex<HashSet<Digest>>,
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
            time_limit: Duration::from_secs(limits::CODE_SECONDS),
            timed_out: Mutex::default(),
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
        if self.timed_out.lock().contains(&key) {
            return Err(TimedOut);
        }
        let (all, language, code) = (self.all().clone(), language.to_owned(), code.to_owned());
        let work = move || highlight(&all, all.find_syntax_by_token(&language)?, &code);
        let html = timeout::run(self.time_limit, || catch_unwind(AssertUnwindSafe(work)).ok().flatten());
        if html.is_err() {
            self.timed_out.lock().insert(key);
        }
        html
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
