//! Zola's `{{ shortcodes() }}` and `{% shortcodes() %}`, and their later spelling, `{{ <components /> }}`.

use super::hidden;
use super::output::Output;
use super::shortcode::Shortcode;
use crate::import::template::{Language, Shown};
use crate::transform::{Context, Findings};

const PAIRS: [(&str, &str); 4] = [("{{/*", "*/}}"), ("{%/*", "*/%}"), ("{{", "}}"), ("{%", "%}")];

const END: &str = "{% end %}";

pub(super) fn run(output: &mut Output, start: usize, context: &Context, _: &mut Findings) {
    let source = output.source.clone();
    let text = source.text.as_str();
    let last_closers = PAIRS.map(|(_, closer)| text.rfind(closer));
    let last_end = text.rfind(END);
    let (mut done, mut at, mut open, mut is_raw) = (start, start, Vec::new(), false);
    while let Some(start) = text[at..].find('{').map(|found| at + found) {
        at = start + 1;
        let is_closed =
            |index: usize| last_closers[index].is_some_and(|last| last >= start + PAIRS[index].0.len());
        let Some(index) =
            (0..PAIRS.len()).find(|&index| text[start..].starts_with(PAIRS[index].0) && is_closed(index))
        else {
            continue;
        };
        let (opener, closer) = PAIRS[index];
        let inside = text[start + opener.len()..].split(closer).next().unwrap_or_default();
        let end = start + opener.len() + inside.len() + closer.len();
        let (words, is_block) = (inside.trim().trim_matches('-').trim(), opener == "{%");
        if let Some(call) = read(words).filter(|_| !is_raw && opener.len() == 2) {
            let shown = hidden::shown(&call.name, Language::Tags, context);
            if shown == Shown::Nothing || (shown == Shown::AllButBody && is_block) {
                output.copy(done..start);
                if shown == Shown::AllButBody {
                    output.write(&call.opening(false, context), start..end);
                }
                done = if is_block { end_of_body(text, end) } else { end };
                at = done;
                continue;
            }
        }
        if is_block
            && !is_raw
            && last_end.is_some_and(|last| last >= end)
            && let Some(language) = read(words).and_then(|call| call.code_language(context))
            && let Some((code, _)) = text[end..].split_once(END).filter(|(code, _)| !code.contains("```"))
        {
            output.copy(done..start);
            output.write_code(&language, code, start..end);
            done = end + code.len() + END.len();
            at = done;
            continue;
        }
        let written = match words {
            "raw" | "endraw" if is_block && is_raw == (words == "endraw") => {
                is_raw = !is_raw;
                Some(String::new())
            }
            _ if is_raw => continue,
            _ if opener.len() > 2 => Some([&opener[..2], inside, &closer[2..]].concat()),
            _ if is_block && (words == "end" || words.starts_with("</")) => {
                open.pop().map(|name| format!("</{name}>"))
            }
            _ => read(words).map(|call| {
                if is_block {
                    open.push(call.component());
                }
                call.opening(is_block, context)
            }),
        };
        at = end;
        if let Some(written) = written {
            output.copy(done..start);
            output.write(&written, start..end);
            done = end;
        }
    }
    output.copy(done..text.len());
}

/// Where the `{% end %}` ends that closes the body at `at`, or else the text.
fn end_of_body(text: &str, mut at: usize) -> usize {
    let mut depth = 1;
    while let Some((before, (inside, _))) =
        text[at..].split_once("{%").and_then(|(before, rest)| Some((before, rest.split_once("%}")?)))
    {
        at += before.len() + inside.len() + 4;
        match inside.trim_matches('-').trim() {
            "end" if depth == 1 => return at,
            "end" => depth -= 1,
            words if read(words).is_some() => depth += 1,
            _ => {}
        }
    }
    text.len()
}

/// Only literal arguments make a shortcode. Anything else is a template that a page speaks of.
fn read(words: &str) -> Option<Shortcode> {
    if let Some(tag) = words.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        let tag = tag.trim_end_matches('/');
        let (name, arguments) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        return Shortcode::read(name, arguments);
    }
    let (name, arguments) = words.strip_suffix(')')?.split_once('(')?;
    let call = Shortcode::read(name, arguments)?;
    let is_quoted = |text: &str| {
        ['"', '\'', '`'].iter().any(|quote| arguments.contains(&format!("{quote}{text}{quote}")))
    };
    let is_literal = call.named.values().all(|value| value.as_str().is_none_or(is_quoted));
    (call.unnamed.is_empty() && is_literal).then_some(call)
}
