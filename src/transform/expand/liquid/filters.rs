//! Liquid's filters and Jekyll's, but for those that take an expression.

use std::cmp::Ordering;
use std::sync::Arc;

use serde_json::{Value, json};

use super::value::{self, from_number, items, number, text};
use crate::config::Markdown;
use crate::diagnostic::SourceText;
use crate::language::capitalised;
use crate::limits;
use crate::markdown::{self, Input, Notation, Syntax, Vocabulary};
use crate::site::date::Date;
use crate::site::slug::slugify;
use crate::transform::Context;
use crate::tree::{Tree, TreeFile, html, plain};
use crate::url;

/// `None` if there is no such filter.
pub(super) fn apply(name: &str, input: &Value, arguments: &[Value], context: &Context) -> Option<Value> {
    let argument = |index: usize| arguments.get(index).unwrap_or(&Value::Null);
    if name == "default" {
        return Some(if value::is_empty(input) { argument(0) } else { input }.clone());
    }
    on_lists(name, input, argument(0), argument(1))
        .or_else(|| on_numbers(name, input, argument(0)))
        .or_else(|| on_dates(name, input, argument(0), context).map(Value::from))
        .or_else(|| on_text(name, input, argument(0), argument(1), context))
}

fn on_text(name: &str, input: &Value, first: &Value, second: &Value, context: &Context) -> Option<Value> {
    let (own, a, b) = (text(input), text(first), text(second));
    let ending = || if second.is_null() { "..." } else { &b };
    let from_root =
        || if url::is_absolute(&own) { own.clone() } else { format!("/{}", own.trim_start_matches('/')) };
    Some(Value::String(match name {
        "append" => own + &a,
        "prepend" => a + &own,
        "downcase" => own.to_lowercase(),
        "upcase" => own.to_uppercase(),
        "capitalize" => capitalised(&own.to_lowercase()),
        "strip" => own.trim().into(),
        "lstrip" => own.trim_start().into(),
        "rstrip" => own.trim_end().into(),
        "strip_newlines" => own.replace('\n', ""),
        "normalize_whitespace" => own.split_whitespace().collect::<Vec<_>>().join(" "),
        "newline_to_br" => own.replace('\n', "<br>\n"),
        "strip_html" => html::escaped(&plain::of_html(&own)),
        "escape" | "xml_escape" => html::escaped(&own),
        "escape_once" => html::escaped(&htmlize::unescape(&own)),
        "url_encode" | "cgi_escape" => url::encode_part(&own).into(),
        "uri_escape" => url::encode(&own).into(),
        "replace" | "remove" => own.replacen(&a, &b, limits::OPERAND_BYTES / b.len().max(1)),
        "replace_first" | "remove_first" => own.replacen(&a, &b, 1),
        "truncate" if own.chars().count() > number(first) as usize => own
            .chars()
            .take((number(first) as usize).saturating_sub(ending().chars().count()))
            .chain(ending().chars())
            .collect(),
        "truncatewords" if own.split_whitespace().count() > number(first) as usize => {
            own.split_whitespace().take(number(first) as usize).collect::<Vec<_>>().join(" ") + ending()
        }
        "truncate" | "truncatewords" | "smartify" => own,
        "split" if a == " " => return Some(own.split_whitespace().collect()),
        "split" => {
            return Some(
                own.split(&a).filter(|part| !part.is_empty()).take(limits::OPERAND_BYTES / 32).collect(),
            );
        }
        "number_of_words" => return Some(own.split_whitespace().count().into()),
        "slugify" => slugify(&own.replace(['.', '_'], " ")),
        "relative_url" => from_root(),
        "absolute_url" if url::is_absolute(&own) || !context.config.base_url.is_absolute() => from_root(),
        "absolute_url" => context.config.base_url.permalink("") + &from_root(),
        "jsonify" | "inspect" => input.to_string(),
        "markdownify" => as_html(&own, Default::default()),
        _ => return None,
    }))
}

/// The result joins the page's text, and is sanitised with it.
pub(super) fn as_html(text: &str, markdown: Arc<Markdown>) -> String {
    let mut tree = Tree::new(TreeFile { source: SourceText::new("", text), markdown });
    let (settings, vocabulary) = (tree.files[0].markdown.clone(), Vocabulary::default());
    let syntax =
        Syntax { notation: Notation::Gfm, settings: &settings, vocabulary: &vocabulary, expressions: false };
    markdown::parse(&mut tree, Tree::ROOT, &Input { file: 0, range: 0..text.len() }, syntax, &mut Vec::new());
    html::write(&tree)
}

fn on_dates(name: &str, input: &Value, first: &Value, context: &Context) -> Option<String> {
    let format = match name {
        "date" => first.as_str().unwrap_or("%Y-%m-%d"),
        "date_to_string" => "%d %b %Y",
        "date_to_long_string" => "%d %B %Y",
        "date_to_xmlschema" => "%Y-%m-%dT%H:%M:%S%:z",
        "date_to_rfc822" => "%a, %d %b %Y %H:%M:%S %z",
        _ => return None,
    };
    let written = text(input);
    let is_now = ["now", "today"].iter().any(|word| written.eq_ignore_ascii_case(word));
    let written = if is_now { super::site::time(context) } else { written };
    let date = Date::parse(&written, &context.config.time_zone).ok();
    Some(
        date.and_then(|date| jiff::fmt::strtime::format(format, &date.zoned).ok())
            .unwrap_or_else(|| text(input)),
    )
}

fn on_numbers(name: &str, input: &Value, first: &Value) -> Option<Value> {
    let (a, b) = (number(input), number(first));
    Some(from_number(match name {
        "plus" => a + b,
        "minus" => a - b,
        "times" => a * b,
        "divided_by" if first.is_i64() => (a / b).floor(),
        "divided_by" => a / b,
        "modulo" => a.rem_euclid(b),
        "round" => (a * 10f64.powf(b)).round() / 10f64.powf(b),
        "floor" | "to_integer" => a.floor(),
        "ceil" => a.ceil(),
        "abs" => a.abs(),
        "at_least" => a.max(b),
        "at_most" => a.min(b),
        _ => return None,
    }))
}

fn on_lists(name: &str, input: &Value, first: &Value, second: &Value) -> Option<Value> {
    let all = || items(input.clone()).into_iter();
    let key = text(first);
    let field = |item: &Value| if first.is_null() { item.clone() } else { item[&key].clone() };
    let fits = |item: &Value| match &item[&key] {
        found if second.is_null() => value::is_true(found),
        Value::Array(list) => list.contains(second),
        found => text(found) == text(second),
    };
    Some(match name {
        "size" => value::length(input).into(),
        "first" => all().next().unwrap_or_default(),
        "last" => all().next_back().unwrap_or_default(),
        "reverse" => all().rev().collect(),
        "join" | "array_to_sentence_string" => {
            let separator = if name == "join" { first.as_str().unwrap_or(" ") } else { ", " };
            let most = limits::OPERAND_BYTES / separator.len().max(1);
            all().take(most).map(|item| text(&item)).collect::<Vec<_>>().join(separator).into()
        }
        "map" => all().map(|item| field(&item)).collect(),
        "compact" => all().filter(|item| !item.is_null()).collect(),
        "concat" => all().chain(items(first.clone())).collect(),
        "push" => all().chain([first.clone()]).collect(),
        "where" => all().filter(fits).collect(),
        "find" => all().find(fits).unwrap_or_default(),
        "uniq" => {
            let mut seen = foldhash::HashSet::default();
            all().filter(|item| seen.insert(item.to_string())).collect()
        }
        "sort" | "sort_natural" => {
            let mut keyed: Vec<(Value, Value)> = all().map(|item| (field(&item), item)).collect();
            keyed.sort_by(|(a, _), (b, _)| in_order(a, b));
            keyed.into_iter().map(|(_, item)| item).collect()
        }
        "group_by" => group(all().map(|item| (text(&field(&item)), item))),
        "slice" => {
            let length = value::length(input) as f64;
            let start = if number(first) < 0.0 { length + number(first) } else { number(first) } as usize;
            let count = if second.is_null() { 1 } else { number(second) as usize };
            match input.as_str() {
                Some(text) => text.chars().skip(start).take(count).collect::<String>().into(),
                None => all().skip(start).take(count).collect(),
            }
        }
        _ => return None,
    })
}

/// Numbers by value, and before all else, which is by its text.
fn in_order(a: &Value, b: &Value) -> Ordering {
    match (a.as_f64(), b.as_f64()) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (None, None) => text(a).cmp(&text(b)),
        (a, b) => b.is_some().cmp(&a.is_some()),
    }
}

pub(super) fn group(named: impl Iterator<Item = (String, Value)>) -> Value {
    let mut groups = serde_json::Map::new();
    for (name, item) in named {
        if let Value::Array(list) = groups.entry(name).or_insert_with(|| json!([])) {
            list.push(item);
        }
    }
    groups
        .into_iter()
        .map(|(name, list)| json!({"name": name, "size": value::length(&list), "items": list}))
        .collect()
}
