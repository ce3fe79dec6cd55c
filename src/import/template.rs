//! What another tool's template prints in a production build, as far as its text tells. Nothing is run.

use serde_json::Value;

use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Go,
    /// Tera or Liquid, whose tags are alike.
    Tags,
}

#[derive(Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    /// Code whose value is printed.
    Value(&'a str),
    /// An assignment, an include or the like.
    Statement(&'a str),
    /// The head of a loop or of a condition that cannot be decided. All its branches follow.
    Undecided(&'a str),
}

/// How much of a shortcode's call its template shows.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    Nothing,
    AllButBody,
    All,
}

pub(crate) fn shown_by(template: &str, language: Language, params: &Value) -> Shown {
    let template = without_comments(template, "<!--", "-->");
    let pieces = in_production(&template, language, params);
    // The names that hold the body. Whatever is given the whole context may print it.
    let mut names =
        if language == Language::Go { vec![".Inner", ".InnerDeindent", ".", "$"] } else { vec!["body"] };
    // Within `with`, any field may be a part of the body.
    let (mut prints, mut is_within_body) = (false, false);
    for piece in pieces {
        let has_body = |code: &str| {
            words(code)
                .iter()
                .any(|word| names.contains(word) || word.contains(".Inner") || *word == "include")
        };
        match piece {
            Piece::Text(text) => prints |= !text.trim().is_empty(),
            Piece::Value(code) if is_within_body || has_body(code) => return Shown::All,
            Piece::Value(_) => prints = true,
            Piece::Statement(code) | Piece::Undecided(code) if has_body(code) => match words(code)[..] {
                ["if" | "elif", ..] | ["else", "if", ..] if !code.contains(":=") => {}
                ["with", ..] | ["else", "with", ..] => is_within_body = true,
                [name, ":=" | "=", ..] | ["set" | "set_global", name, "=", ..] => names.push(name),
                _ => return Shown::All,
            },
            Piece::Statement(_) | Piece::Undecided(_) => {}
        }
    }
    if prints { Shown::AllButBody } else { Shown::Nothing }
}

pub(crate) fn without_comments(text: &str, opener: &str, closer: &str) -> String {
    let mut parts = text.split(opener);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |kept, part| kept + part.split_once(closer).map_or("", |(_, after)| after))
}

/// An open `if` or loop.
struct Block {
    is_shown: bool,
    /// Whether one of its branches so far was surely taken.
    is_settled: bool,
}

pub(super) fn in_production<'a>(template: &'a str, language: Language, params: &Value) -> Vec<Piece<'a>> {
    let (mut pieces, mut open) = (Vec::new(), Vec::<Block>::new());
    for piece in split(template, language) {
        let mut shown = Some(piece);
        if let Some(Piece::Statement(code)) = shown {
            let words = words(code);
            let decide = |test: &[&str]| truth(test, language, params, 0);
            let branch = match words[..] {
                ["if" | "with", ref test @ ..] => Some((true, decide(test))),
                ["unless", ref test @ ..] => Some((true, decide(test).map(|holds| !holds))),
                ["comment"] => Some((true, Some(false))),
                ["range" | "for" | "define" | "block" | "case", ..] => Some((true, None)),
                ["else", "if" | "with", ref test @ ..] | ["elif" | "elsif", ref test @ ..] => {
                    Some((false, decide(test)))
                }
                ["else"] => Some((false, Some(true))),
                ["end" | "endif" | "endunless" | "endcomment" | "endfor" | "endblock" | "endcase", ..] => {
                    open.pop();
                    continue;
                }
                _ => None,
            };
            if let Some((opens, holds)) = branch {
                let was_settled = !opens && open.pop().is_some_and(|block| block.is_settled);
                let is_shown =
                    open.last().is_none_or(|outer| outer.is_shown) && !was_settled && holds != Some(false);
                open.push(Block { is_shown, is_settled: was_settled || holds == Some(true) });
                shown = holds.is_none().then_some(Piece::Undecided(code));
            }
        }
        pieces.extend(shown.filter(|_| open.last().is_none_or(|block| block.is_shown)));
    }
    pieces
}

/// Text, values and statements, without comments.
fn split(mut rest: &str, language: Language) -> Vec<Piece<'_>> {
    const KEYWORDS: [&str; 7] = ["block", "define", "else", "end", "if", "range", "with"];
    let mut pieces = Vec::new();
    let opens =
        |after: &str| after.starts_with('{') || (language == Language::Tags && after.starts_with(['%', '#']));
    while let Some((start, _)) = rest.match_indices('{').find(|(at, _)| opens(&rest[at + 1..])) {
        let (sign, inside) = (rest.as_bytes()[start + 1], &rest[start + 2..]);
        let is_go_comment =
            language == Language::Go && inside.trim_start_matches(['-', ' ']).starts_with("/*");
        let skipped = if is_go_comment { inside.find("*/").unwrap_or(0) } else { 0 };
        let closer = match sign {
            b'%' => "%}",
            b'#' => "#}",
            _ => "}}",
        };
        let Some(end) = inside[skipped..].find(closer).map(|end| skipped + end) else { break };
        // White space stays even beside a `-`, so that no two lines are joined.
        pieces.push(Piece::Text(&rest[..start]));
        rest = &inside[end + 2..];
        let code = inside[..end].trim_matches('-').trim();
        let is_statement = match words(code)[..] {
            _ if language == Language::Tags => sign == b'%',
            [_, ":=" | "=", ..] => true,
            [first, ..] => KEYWORDS.contains(&first),
            [] => false,
        };
        if sign != b'#' && !is_go_comment {
            pieces.push(if is_statement { Piece::Statement(code) } else { Piece::Value(code) });
        }
    }
    pieces.push(Piece::Text(rest));
    pieces
}

/// Names, quoted texts, operators and single brackets.
fn words(mut code: &str) -> Vec<&str> {
    let is_operator = |c: char| ":=!<>".contains(c);
    let mut words = Vec::new();
    loop {
        code = code.trim_start();
        let length = match code.chars().next() {
            None => return words,
            Some(quote @ ('"' | '\'' | '`')) => code[1..].find(quote).map(|end| end + 2),
            Some('(' | ')' | '|' | ',' | '~') => Some(1),
            Some(first) if is_operator(first) => code.find(|c| !is_operator(c)),
            Some(_) => code.find(|c: char| c.is_whitespace() || is_operator(c) || "()|,~".contains(c)),
        };
        let word;
        (word, code) = code.split_at(length.unwrap_or(code.len()));
        words.push(word);
    }
}

fn truth(test: &[&str], language: Language, params: &Value, depth: usize) -> Option<bool> {
    let value = if language == Language::Go { go(test, params, depth) } else { infix(test, params, depth) };
    value.as_ref().map(is_true)
}

fn is_true(value: &Value) -> bool {
    !(value.is_null() || *value == false || *value == "" || *value == 0)
}

/// Calls like `or (eq a "b") c`, in a pipeline that passes each value on as the last argument.
fn go(words: &[&str], params: &Value, depth: usize) -> Option<Value> {
    let (mut arguments, mut piped, mut function, mut nesting, mut start) = (Vec::new(), None, None, 0, 0);
    for (index, &word) in words.iter().chain(&["|"]).enumerate() {
        match (word, nesting) {
            _ if depth > limits::CALLS => return None,
            ("(", 0) => (start, nesting) = (index + 1, 1),
            ("(", _) => nesting += 1,
            (")", 1) => {
                nesting = 0;
                arguments.push(go(&words[start..index], params, depth + 1));
            }
            (")", 2..) => nesting -= 1,
            (_, 1..) => {}
            ("|", _) => {
                arguments.extend(piped.take());
                piped = Some(call(function.take(), &std::mem::take(&mut arguments)));
            }
            ("and" | "or" | "not" | "eq" | "ne" | "default" | "getenv" | "os.Getenv", _) => {
                function = Some(word)
            }
            _ => arguments.push(value_of(word, params)),
        }
    }
    piped?
}

/// Tests like `a == "b" or not c`.
fn infix(words: &[&str], params: &Value, depth: usize) -> Option<Value> {
    if depth > limits::CALLS || words.contains(&"(") {
        return None;
    }
    for (operator, function) in [("or", "or"), ("and", "and"), ("==", "eq"), ("!=", "ne")] {
        if words.contains(&operator) {
            let sides = words.split(|word| *word == operator).map(|side| infix(side, params, depth + 1));
            return call(Some(function), &sides.collect::<Vec<_>>());
        }
        if let ("and", ["not", rest @ ..]) = (operator, words) {
            return call(Some("not"), &[infix(rest, params, depth + 1)]);
        }
    }
    if let [word] = words { value_of(word, params) } else { None }
}

/// `None` is a value that is not known.
fn call(function: Option<&str>, arguments: &[Option<Value>]) -> Option<Value> {
    let any_is = |wanted: bool| arguments.iter().flatten().any(|value| is_true(value) == wanted);
    let are_known = arguments.iter().all(Option::is_some);
    Some(match (function, arguments) {
        (None, [only]) => only.clone()?,
        (Some("or"), _) if any_is(true) || are_known => any_is(true).into(),
        (Some("and"), _) if any_is(false) || are_known => (!any_is(false)).into(),
        (Some("not"), [Some(value)]) => (!is_true(value)).into(),
        (Some("eq"), [first, others @ ..]) if are_known => others.contains(first).into(),
        (Some("ne"), [first, others @ ..]) if are_known => (!others.contains(first)).into(),
        (Some("default"), [fallback, Some(Value::Null)]) => fallback.clone()?,
        (Some("default"), [_, Some(value)]) => value.clone(),
        // A build is told of no other variable.
        (Some("getenv" | "os.Getenv"), [Some(name)]) => {
            if name.as_str()?.starts_with("HUGO_ENV") { "production" } else { "" }.into()
        }
        _ => return None,
    })
}

fn value_of(word: &str, params: &Value) -> Option<Value> {
    if let Some(text) = word.strip_prefix(['"', '\'', '`']) {
        return Some(text.trim_end_matches(['"', '\'', '`']).into());
    }
    let name = word.trim_start_matches(['$', '.']).trim_start_matches("Page.").to_lowercase();
    let name = name.replace("site.hugo.", "hugo.");
    Some(match name.as_str() {
        _ if word.starts_with('$') && !word.starts_with("$.") => return None,
        "true" | "hugo.isproduction" => true.into(),
        "false" | "hugo.isserver" | "hugo.isdevelopment" | "site.isserver" | "site.builddrafts" => {
            false.into()
        }
        "hugo.environment" | "jekyll.environment" => "production".into(),
        "config.mode" => "build".into(),
        _ => {
            // Only Hugo's keys are in lower case.
            let keys = name.strip_prefix("site.params.").or(word.strip_prefix("config.extra."))?;
            keys.split('.').fold(params, |value, key| &value[key]).clone()
        }
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn shown(template: &str, language: Language) -> Shown {
        shown_by(template, language, &json!({"internal": false, "notes": {"show": true}}))
    }

    #[test]
    fn a_body_that_is_only_tested_or_stored_is_not_shown() {
        for template in [
            "{{ if .Inner }}{{ end }}",
            "{{- $unused := .Inner | markdownify -}}\n",
            "{{/* {{ .Inner }} */}}",
            "<!-- {{ .Inner }} -->",
            "{{ with .Inner }}{{ end }}",
        ] {
            assert_eq!(shown(template, Language::Go), Shown::Nothing, "{template}");
        }
        assert_eq!(shown("<hr>{{ $_ := .Inner }}", Language::Go), Shown::AllButBody);
        assert_eq!(shown("{# {{ body }} #}", Language::Tags), Shown::Nothing);
    }

    #[test]
    fn a_body_for_the_preview_is_not_shown() {
        for test in [
            "hugo.IsServer",
            "not hugo.IsProduction",
            "eq hugo.Environment \"development\" \"staging\"",
            "and (.Get 0) $.Site.BuildDrafts",
            "site.Params.Internal | default true",
            "eq (getenv \"STAFF\") \"1\"",
        ] {
            let template = format!("{{{{ if {test} }}}}{{{{ .Inner }}}}{{{{ end }}}}");
            assert_eq!(shown(&template, Language::Go), Shown::Nothing, "{test}");
        }
        let template = "{% if config.mode != 'build' %}{{ body }}{% else %}Later{% endif %}";
        assert_eq!(shown(template, Language::Tags), Shown::AllButBody);
    }

    #[test]
    fn a_body_that_may_be_printed_is_shown() {
        for template in [
            "{{ with unmarshal .Inner }}{{ .name }}{{ end }}",
            "{{ $text := trim .Inner \"\\n\" }}{{ $html := markdownify $text }}{{ $html }}",
            "{{ .Parent.Store.Add \"tabs\" (dict \"text\" .Inner) }}",
            "{{ partial \"note.html\" . }}",
            "{{ if .Site.Params.notes.show }}{{ $.InnerDeindent }}{{ end }}",
            "{{ if hugo.IsServer }}{{ else if .Get 0 }}{{ .Inner }}{{ end }}",
        ] {
            assert_eq!(shown(template, Language::Go), Shown::All, "{template}");
        }
        assert_eq!(shown("{% set text = body | trim %}{{text|safe}}", Language::Tags), Shown::All);
    }
}
