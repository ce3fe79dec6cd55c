//! Hugo's `{{< shortcodes >}}` and `{{% shortcodes %}}`.

use std::ops::Range;

use foldhash::HashMap;

use super::hidden;
use super::output::Output;
use super::shortcode::Shortcode;
use crate::diagnostic::{Code, Diagnostic};
use crate::import::template::{Language, Shown};
use crate::transform::{Context, Findings};
use crate::url;

enum Token {
    Open(Shortcode),
    Close(String),
    /// `{{</* name */>}}`, and the text that it shows.
    Escaped(String),
}

struct Found {
    token: Token,
    range: Range<usize>,
    /// The index of the token that ends its body.
    closer: Option<usize>,
    /// Whether it opens in a quote and closes outside it. A tag cannot, so its body follows it.
    leaves_quote: bool,
}

pub(super) fn run(output: &mut Output, start: usize, context: &Context, findings: &mut Findings) {
    let source = output.source.clone();
    let all = tokens(&source.text, start);
    let ranges: Vec<_> = all.iter().map(|found| found.range.clone()).collect();
    let mut done = start;
    for Found { token, range, closer, leaves_quote } in all {
        if range.start < done {
            continue;
        }
        output.copy(done..range.start);
        done = range.end;
        let call = match token {
            Token::Open(call) => call,
            Token::Close(text) | Token::Escaped(text) => {
                output.write(&text, range);
                continue;
            }
        };
        let closer = closer.map(|index| ranges[index].clone());
        let shown = hidden::shown(&call.name, Language::Go, context);
        if shown == Shown::Nothing || (shown == Shown::AllButBody && closer.is_some()) {
            if shown == Shown::AllButBody {
                output.write(&call.opening(false, context), range);
            }
            done = closer.map_or(done, |closer| closer.end);
            continue;
        }
        let closer = closer.filter(|_| !leaves_quote || call.name == "comment");
        let is_inline_template = call.name.ends_with(".inline");
        match (call.name.as_str(), &closer) {
            ("ref" | "relref", _) => {
                output.write(&url::encode(&call.text("path", 0).unwrap_or_default()), range)
            }
            ("param", _) => {
                let key = call.text("", 0).unwrap_or_default();
                match param(&key, context) {
                    Some(value) => output.write(&value, range),
                    None => findings.diagnostics.push(unknown_param(&key).at(source.at(range))),
                }
            }
            ("highlight", Some(closer)) => {
                let options = call.text("options", 1).unwrap_or_default().replace(',', " ");
                let info = format!("{} {options}", call.text("lang", 0).unwrap_or_default());
                let code = unescaped(&source.text[range.end..closer.start]);
                if options.contains("hl_inline=true") {
                    output.write_code_span(&code, range);
                } else {
                    output.write_code(&info, &code, range);
                }
                done = closer.end;
            }
            (_, Some(closer))
                if let Some(language) = call.code_language(context)
                    && !source.text[range.end..closer.start].contains("```") =>
            {
                output.write_code(&language, &unescaped(&source.text[range.end..closer.start]), range);
                done = closer.end;
            }
            ("comment", Some(closer)) => done = closer.end,
            _ if is_inline_template => {
                let warning = Diagnostic::warning(
                    Code::Dialect,
                    format!("`{}` is a Go template, and is left out", call.name),
                );
                findings.diagnostics.push(warning.at(source.at(range)).with_hint("write it as a component"));
                done = closer.map_or(done, |closer| closer.end);
            }
            _ => output.write(&call.opening(closer.is_some(), context), range),
        }
    }
    output.copy(done..source.text.len());
}

fn is_quoted(text: &str, at: usize) -> bool {
    text[..at].trim_end_matches(' ').ends_with('>') && text[..at].trim_end_matches([' ', '>']).ends_with('\n')
}

fn unescaped(code: &str) -> String {
    code.replace("{{</*", "{{<").replace("*/>}}", ">}}").replace("{{%/*", "{{%").replace("*/%}}", "%}}")
}

/// A key of the front matter, or else of the site.
fn param(dotted: &str, context: &Context) -> Option<String> {
    let pointer = format!("/{}", dotted.replace('.', "/"));
    let of_site = context
        .config
        .settings
        .extra
        .get("params")
        .and_then(|params| params.pointer(&pointer.to_lowercase()));
    match context.site.own_facts().pointer(&pointer).or(of_site)? {
        serde_json::Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}

fn unknown_param(key: &str) -> Diagnostic {
    Diagnostic::warning(Code::Dialect, format!("there is no parameter `{key}`, so nothing is shown"))
        .with_hint("give it in the front matter, or in the setting `extra.params`")
}

fn tokens(text: &str, mut at: usize) -> Vec<Found> {
    let (mut all, mut open) = (Vec::<Found>::new(), HashMap::<String, Vec<usize>>::default());
    // A closer that is not there once is not there later.
    let mut absent = Vec::new();
    while let Some(start) = text[at..].find("{{").map(|found| at + found) {
        at = start + 1;
        let closer = match &text.as_bytes()[start + 2..] {
            [b'<', b'/', b'*', ..] => "*/>}}",
            [b'%', b'/', b'*', ..] => "*/%}}",
            [b'<', ..] => ">}}",
            [b'%', ..] => "%}}",
            _ => continue,
        };
        if absent.contains(&closer) {
            continue;
        }
        let Some(length) = text[start + 3..].find(closer) else {
            absent.push(closer);
            continue;
        };
        at = start + 3 + length + closer.len();
        let inside = text[start + 3..at - 3].trim();
        let token = if closer.len() > 3 {
            Token::Escaped(unescaped(&text[start..at]))
        } else if let Some(name) = inside.strip_prefix('/').map(str::trim) {
            let Some(index) = open.get_mut(name).and_then(Vec::pop) else { continue };
            let Token::Open(call) = &all[index].token else { continue };
            let leaves_quote = is_quoted(text, all[index].range.start) && !is_quoted(text, start);
            let closing = if leaves_quote { String::new() } else { format!("</{}>", call.component()) };
            (all[index].closer, all[index].leaves_quote) = (Some(all.len()), leaves_quote);
            Token::Close(closing)
        } else {
            let unclosed = inside
                .strip_suffix('/')
                .filter(|rest| rest.ends_with([' ', '"', '`']) || !rest.contains(' '));
            let words = unclosed.unwrap_or(inside);
            let (name, arguments) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
            let Some(call) = Shortcode::read(name, arguments) else { continue };
            if unclosed.is_none() {
                open.entry(name.to_owned()).or_default().push(all.len());
            }
            Token::Open(call)
        };
        all.push(Found { token, range: start..at, closer: None, leaves_quote: false });
    }
    all
}
