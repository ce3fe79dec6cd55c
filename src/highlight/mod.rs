//! Code to HTML with short classes, from a lexer of our own or from a grammar's scopes.

mod aliases;
mod classes;
mod decorate;
mod lexers;
mod session;
mod spans;
mod stylesheet;
mod sublime;
mod textmate;

use std::sync::Arc;

pub(crate) use stylesheet::stylesheet;

use self::sublime::Sublime;
use self::textmate::{Grammar, TextMate};
use crate::cache::{Cache, Outcome};
use crate::config::HighlightEngine;
use crate::diagnostic::{Code, Diagnostic};
use crate::hash::{self, Digest};
use crate::limits;
use crate::source::{Support, path};
use crate::timeout::TimedOut;
use crate::tree::{CodeBlock, html};

const TOO_MUCH_WORK: &str = "highlighting it takes too much work";

/// Why a block was left plain.
pub(crate) struct LeftPlain {
    /// It has no place yet.
    pub warning: Diagnostic,
    /// Whether the clock decided, so that another try may end otherwise.
    pub is_timed_out: bool,
}

pub(crate) struct Highlighter {
    engine: HighlightEngine,
    sublime: Sublime,
    /// Stands for the engine and the site's own grammars in cache keys.
    digest: Digest,
}

fn is_plain(language: &str) -> bool {
    matches!(language, "" | "text" | "txt" | "plain" | "plaintext" | "none")
}

impl Highlighter {
    pub fn new(engine: HighlightEngine, support: &Support, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let files =
            support.folder("syntaxes").filter(|(name, _)| path::has_extension(name, &["sublime-syntax"]));
        let grammars: Vec<_> = files.filter_map(|(_, file)| file.text.as_ref()).collect();
        let digest = hash::of(&(engine, grammars.iter().map(|text| text.digest).collect::<Vec<_>>()));
        Self { engine, sublime: Sublime::new(grammars.iter().map(|text| &text.source), diagnostics), digest }
    }

    /// Fills in the block's HTML.
    pub fn highlight(&self, block: &mut CodeBlock, cache: &Cache) -> Option<LeftPlain> {
        let outcome = self.colour(&block.fence.language, &block.code, cache);
        let is_timed_out = outcome.is_err();
        let (coloured, reason) = match outcome {
            Ok(Some(Ok(html))) => (Some(html), None),
            Ok(Some(Err(reason))) => (None, Some(reason)),
            Ok(None) => (None, None),
            Err(TimedOut) => (None, Some(TOO_MUCH_WORK.into())),
        };
        block.highlighted = if decorate::is_needed(&block.fence) {
            let plain = || {
                let mut escaped = String::new();
                html::escape_text(&mut escaped, &block.code);
                Arc::from(escaped)
            };
            Some(decorate::apply(&coloured.unwrap_or_else(plain), &block.fence).into())
        } else {
            coloured
        };
        let message = format!("this code is shown without colours, because {}", reason?);
        let warning = Diagnostic::warning(Code::Limit, message)
            .with_hint("shorten it or its lines, or name its language `text`");
        Some(LeftPlain { warning, is_timed_out })
    }

    /// The warning, without a place, for a language that no grammar knows and that is plainly misspelt.
    pub fn misspelt(&self, language: &str) -> Option<Diagnostic> {
        let is_known = || self.sublime.is_own(language) || TextMate::shared().language(language).is_some();
        if is_plain(language) || is_known() {
            return None;
        }
        let meant = TextMate::shared().meant_by(language)?;
        let warning = Diagnostic::warning(Code::Highlight, format!("there is no language `{language}`"));
        Some(warning.suggesting(Some(meant), ""))
    }

    /// `None` if no grammar knows the language.
    fn colour(&self, language: &str, code: &str, cache: &Cache) -> Result<Option<Outcome>, TimedOut> {
        if is_plain(language) {
            return Ok(None);
        }
        let uses_sublime = self.sublime.is_own(language)
            || (self.engine == HighlightEngine::Syntect && self.sublime.knows(language));
        let bundled = match self.engine {
            HighlightEngine::Auto | HighlightEngine::Textmate if !uses_sublime => {
                TextMate::shared().language(language)
            }
            _ => None,
        };
        if !uses_sublime && bundled.is_none() {
            return Ok(None);
        }
        if code.len() > limits::CODE_BYTES {
            return Ok(Some(Err("it is larger than 1 MB".into())));
        }
        // A lexer is as quick as the cache.
        if self.engine == HighlightEngine::Auto
            && let Some(html) = bundled.and_then(|grammar| with_sessions(grammar, code, by_lexer))
        {
            return Ok(Some(Ok(html.into())));
        }
        let key = hash::of(&(self.digest, language, code));
        if let Some(known) = cache.get(key) {
            return Ok(Some(known));
        }
        let html = match bundled {
            Some(grammar) => with_sessions(grammar, code, Grammar::highlight),
            None => self.sublime.highlight(language, code)?,
        };
        Ok(Some(cache.put(key, html.ok_or_else(|| TOO_MUCH_WORK.to_owned()))))
    }
}

/// `None` if the code is left to the grammar.
fn by_lexer(grammar: &Grammar, code: &str) -> Option<String> {
    Some(spans::of_classes(code, &lexers::classes(grammar.id, code)?))
}

/// Gives `highlight` the code, or each command if it is a shell's session.
fn with_sessions(
    grammar: &Grammar,
    code: &str,
    highlight: fn(&Grammar, &str) -> Option<String>,
) -> Option<String> {
    if grammar.id == session::GRAMMAR {
        let shell = TextMate::shared().language(session::SHELL)?;
        return session::highlight(code, |command| highlight(shell, command));
    }
    highlight(grammar, code)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_time_out_is_not_remembered_as_the_result() {
        let highlighter = || Highlighter::new(HighlightEngine::Syntect, &Support::default(), &mut Vec::new());
        let (cache, code) = (Cache::default(), "let a = 1;\n".repeat(2000));
        let mut hurried = highlighter();
        hurried.sublime.time_limit = Duration::ZERO;
        assert!(hurried.colour("rust", &code, &cache).is_err());
        assert!(highlighter().colour("rust", &code, &cache).unwrap().unwrap().unwrap().contains("<span"));
    }
}
