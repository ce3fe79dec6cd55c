//! Raw HTML as tokens, each with its range, and with names in the case that they were typed in.

use std::cell::Cell;
use std::ops::Range;

use compact_str::CompactString;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, ForwardingEmitter, Span as TokenSpan, State, Tokenizer};

use crate::tree::{Attribute, Element, names};

pub(super) enum Token {
    Start { element: Element, is_self_closing: bool },
    End(CompactString),
    Text(CompactString),
    Comment(String),
}

/// Tells the tokeniser how to go on.
struct Steering<'a, E> {
    emitter: E,
    /// Whether the last start tag is one whose content a browser skips as text, although it is written as HTML.
    holds_fallback: &'a Cell<bool>,
}

impl<E: Emitter> ForwardingEmitter for Steering<'_, E> {
    type Token = E::Token;

    fn inner(&mut self) -> &mut impl Emitter<Token = Self::Token> {
        &mut self.emitter
    }

    /// Looking for errors takes the tokeniser half of its time, and a browser mends them all anyway.
    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.emitter.emit_current_tag().filter(|_| !self.holds_fallback.get())
    }
}

pub(super) fn tokenise(html: &str) -> Vec<(Token, Range<usize>)> {
    let mut tokens: Vec<(Token, Range<usize>)> = Vec::new();
    let (mut element, mut start, mut done) = (Element::default(), 0, 0);
    let (mut takes_value, holds_fallback) = (false, Cell::new(false));
    let lossy = |bytes: &[u8]| {
        CompactString::from_utf8(bytes).unwrap_or_else(|_| CompactString::from_utf8_lossy(bytes))
    };
    // The tokeniser lowers names, so they are looked up again near the place that it reports.
    let as_typed = |name: &[u8], from: usize| {
        let typed = (from..from + 3).find_map(|at| {
            html.get(at..at + name.len()).filter(|typed| typed.as_bytes().eq_ignore_ascii_case(name))
        });
        typed.map_or_else(|| lossy(name), CompactString::from)
    };
    let mut emitter =
        CallbackEmitter::new(|event: CallbackEvent<'_>, span: TokenSpan<usize>| -> Option<()> {
            let token = match event {
                CallbackEvent::OpenStartTag { name } => {
                    holds_fallback.set(matches!(name, b"iframe" | b"noembed" | b"noscript"));
                    (element, start) =
                        (Element { is_raw: true, ..Element::new(&as_typed(name, span.start)) }, span.start);
                    return None;
                }
                CallbackEvent::AttributeName { name } => {
                    let name = as_typed(name, span.start);
                    let is_repeat =
                        element.attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case(&name));
                    takes_value =
                        names::is_well_formed(&name) && element.attributes.len() < 256 && !is_repeat;
                    if takes_value {
                        element.attributes.push(Attribute { name, value: "".into() });
                    }
                    return None;
                }
                CallbackEvent::AttributeValue { value } => {
                    if takes_value {
                        element.attributes.last_mut()?.value = lossy(value);
                    }
                    return None;
                }
                CallbackEvent::CloseStartTag { self_closing } => {
                    done = span.end;
                    tokens.push((
                        Token::Start { element: std::mem::take(&mut element), is_self_closing: self_closing },
                        start..done,
                    ));
                    return None;
                }
                CallbackEvent::EndTag { name } => Some(Token::End(lossy(name))),
                CallbackEvent::String { value } => Some(Token::Text(lossy(value))),
                // `<?php` and `<!x>` are comments to a browser, but an author would miss them.
                CallbackEvent::Comment { .. } if !html.get(span.start..)?.starts_with("<!--") => {
                    Some(Token::Text(html.get(span.start..span.end)?.into()))
                }
                CallbackEvent::Comment { value } => Some(Token::Comment(lossy(value).into())),
                CallbackEvent::Doctype { .. } => None,
                CallbackEvent::Error(_) => return None,
            };
            done = span.end;
            tokens.extend(token.map(|token| (token, span.start..span.end)));
            None
        });
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(html, Steering { emitter, holds_fallback: &holds_fallback }).for_each(drop);
    // The tokeniser drops a tag that never ends, and we lose no text.
    if let Some(rest) = html.get(done..).filter(|rest| rest.contains('<')) {
        tokens.push((Token::Text(rest.into()), done..html.len()));
    }
    tokens
}
