//! Code to HTML with short classes. Both engines give TextMate scopes, which one table turns into classes.

mod classes;
mod decorate;
mod spans;
mod stylesheet;
mod sublime;
mod textmate;

use std::sync::Arc;

pub(crate) use stylesheet::stylesheet;

use self::sublime::Sublime;
use self::textmate::TextMate;
use crate::cache::Cache;
use crate::config::HighlightEngine;
use crate::diagnostic::{Code, Diagnostic};
use crate::hash::{self, Digest};
use crate::limits;
use crate::source::{Snapshot, path};
use crate::tree::{CodeBlock, html};

const TOO_MUCH_WORK: &str = "highlighting it takes too much work";

pub(crate) struct Highlighter {
    engine: HighlightEngine,
    sublime: Sublime,
    /// Stands for the engine and the site's own grammars in cache keys.
    digest: Digest,
}

impl Highlighter {
    pub fn new(engine: HighlightEngine, snapshot: &Snapshot, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let files =
            snapshot.folder("syntaxes").filter(|(name, _)| path::has_extension(name, &["sublime-syntax"]));
        let grammars: Vec<_> = files.filter_map(|(_, file)| file.text.as_ref()).collect();
        let digest = hash::of(&(engine, grammars.iter().map(|text| text.digest).collect::<Vec<_>>()));
        Self { engine, sublime: Sublime::new(grammars.iter().map(|text| &text.source), diagnostics), digest }
    }

    /// Fills in the block's HTML. The warning, which has no place yet, says why it was left plain.
    pub fn highlight(&self, block: &mut CodeBlock, cache: &Cache) -> Option<Diagnostic> {
        let (coloured, reason) = match self.colour(&block.fence.language, &block.code, cache) {
            Some(Ok(html)) => (Some(html), None),
            Some(Err(reason)) => (None, Some(reason)),
            None => (None, None),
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
        reason.map(|reason| {
            Diagnostic::warning(Code::Limit, format!("this code is shown without colours, because {reason}"))
                .with_hint("shorten it or its lines, or name its language `text`")
        })
    }

    /// `None` if no grammar knows the language.
    fn colour(&self, language: &str, code: &str, cache: &Cache) -> Option<crate::cache::Outcome> {
        if matches!(language, "" | "text" | "txt" | "plain" | "plaintext" | "none") {
            return None;
        }
        let uses_sublime = self.sublime.is_own(language)
            || (self.engine == HighlightEngine::Syntect && self.sublime.knows(language));
        let bundled = if uses_sublime {
            None
        } else {
            Some(TextMate::shared().language(language).filter(|_| self.engine == HighlightEngine::Textmate)?)
        };
        if code.len() > limits::CODE_BYTES {
            return Some(Err("it is larger than 1 MB".into()));
        }
        Some(cache.get_or_make(hash::of(&(self.digest, language, code)), || {
            match bundled {
                Some(language) => language.highlight(code),
                None => self.sublime.highlight(language, code),
            }
            .ok_or_else(|| TOO_MUCH_WORK.to_owned())
        }))
    }
}
