//! Evaluates Liquid's expressions straight from their text. As in Liquid, what is unknown is nil.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::value::{self, text};
use super::{filters, quoted, site};
use crate::limits;
use crate::transform::Context;

/// Bytes that one page's Liquid may handle. Each step counts as some.
const BUDGET: usize = 2 << 30;
/// Bytes that its variables and open loops may hold at once.
const MEMORY: usize = 256 << 20;
const STEP_BYTES: usize = 256;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lack {
    Filter(String),
    Variable(String),
}

/// The variables of one page, and what it may still spend.
pub(super) struct Scope<'a> {
    pub context: &'a Context<'a>,
    pub variables: HashMap<String, Value>,
    /// What was asked for and is not to be had, since this was last emptied.
    pub lacking: BTreeSet<Lack>,
    spent: usize,
    held: usize,
    depth: usize,
    /// Whether it renders a page for another one, which has asked for its text.
    pub is_quoted: bool,
}

/// Splits at the first `separator` outside quotes and brackets.
pub(super) fn split_once<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let (mut quote, mut depth) = (None, 0usize);
    for (at, letter) in text.char_indices() {
        match letter {
            _ if quote == Some(letter) => quote = None,
            _ if quote.is_some() => {}
            _ if depth == 0 && text[at..].starts_with(separator) => {
                return Some((&text[..at], &text[at + separator.len()..]));
            }
            '"' | '\'' => quote = Some(letter),
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

pub(super) fn split<'a>(mut text: &'a str, separator: &str) -> Vec<&'a str> {
    let mut parts = Vec::new();
    while let Some((part, rest)) = split_once(text, separator) {
        parts.push(part.trim());
        text = rest;
    }
    parts.push(text.trim());
    parts.retain(|part| !part.is_empty());
    parts
}

impl<'a> Scope<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let page = site::page(context.site.own_facts(), context);
        let variables = [("page".into(), page), ("jekyll".into(), json!({"environment": "production"}))];
        let (variables, lacking) = (variables.into_iter().collect(), BTreeSet::new());
        Self { context, variables, lacking, spent: 0, held: 0, depth: 0, is_quoted: false }
    }

    pub fn assign(&mut self, variable: &str, value: Value) {
        self.hold(value::bulk(&value).0);
        if let Some(old) = self.variables.insert(variable.to_owned(), value) {
            self.release(value::bulk(&old).0);
        }
    }

    pub fn hold(&mut self, bytes: usize) {
        self.held += bytes;
        self.spend(if self.held > MEMORY { BUDGET } else { 0 });
    }

    pub fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }

    /// A page's `excerpt` or `content`. They are made when asked for, so that a page depends on no more than it shows.
    fn text_of(&mut self, page: Value, field: &str) -> Value {
        let name = format!("{}.{field}", text(&page["path"]));
        if !self.is_quoted && !self.variables.contains_key(&name) {
            let mut own =
                Self { spent: self.spent, held: self.held, is_quoted: true, ..Self::new(self.context) };
            let html = quoted::text(&mut own, page, field == "excerpt");
            self.spent = own.spent;
            self.assign(&name, html.into());
        }
        self.variables.get(&name).cloned().unwrap_or_default()
    }

    pub fn spend(&mut self, bytes: usize) {
        self.spent = self.spent.saturating_add(STEP_BYTES).saturating_add(bytes);
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent > BUDGET
    }

    /// Does a step that may lead to others of its kind, unless a limit is reached.
    fn nested<T: Default>(&mut self, source: &str, step: impl FnOnce(&mut Self) -> T) -> T {
        self.spend(if self.depth > limits::CALLS { BUDGET } else { source.len() });
        if self.is_exhausted() {
            return T::default();
        }
        self.depth += 1;
        let result = limits::with_stack(|| step(self));
        self.depth -= 1;
        result
    }

    fn paid_for(&mut self, value: Value) -> Value {
        let (bytes, depth) = value::bulk(&value);
        self.spend(if bytes > limits::OPERAND_BYTES || depth > 2 * limits::NESTING { BUDGET } else { bytes });
        if self.is_exhausted() { Value::Null } else { value }
    }

    /// A value with its filters.
    pub fn evaluate(&mut self, source: &str) -> Value {
        let parts = split(source, "|");
        let mut value = self.operand(parts.first().unwrap_or(&""));
        for filter in parts.iter().skip(1) {
            let (name, arguments) = filter.split_once(':').unwrap_or((filter, ""));
            let arguments: Vec<Value> =
                split(arguments, ",").into_iter().map(|typed| self.operand(typed)).collect();
            let filtered = self.nested(filter, |scope| scope.filter(name.trim(), value, &arguments));
            value = self.paid_for(filtered);
        }
        value
    }

    fn filter(&mut self, name: &str, input: Value, arguments: &[Value]) -> Value {
        if let ("where_exp" | "find_exp" | "group_by_exp", [Value::String(variable), Value::String(source)]) =
            (name, arguments)
        {
            let outer = self.variables.remove(variable);
            let mut judged = Vec::new();
            for item in value::items(input) {
                self.variables.insert(variable.clone(), item.clone());
                judged.push((
                    if name == "group_by_exp" { self.evaluate(source) } else { self.is_true(source).into() },
                    item,
                ));
            }
            self.variables.insert(variable.clone(), outer.unwrap_or_default());
            if name == "group_by_exp" {
                return filters::group(judged.into_iter().map(|(group, item)| (text(&group), item)));
            }
            let mut kept = judged.into_iter().filter(|(is_kept, _)| *is_kept == true).map(|(_, item)| item);
            return if name == "find_exp" { kept.next().unwrap_or_default() } else { kept.collect() };
        }
        filters::apply(name, &input, arguments, self.context).unwrap_or_else(|| {
            self.lacking.insert(Lack::Filter(name.to_owned()));
            input
        })
    }

    /// `and` and `or` bind from the right.
    pub fn is_true(&mut self, source: &str) -> bool {
        self.nested(source, |scope| {
            let joined =
                [" and ", " or "].into_iter().filter_map(|word| Some((split_once(source, word)?, word)));
            match joined.min_by_key(|((left, _), _)| left.len()) {
                Some(((left, right), " and ")) => scope.holds(left) && scope.is_true(right),
                Some(((left, right), _)) => scope.holds(left) || scope.is_true(right),
                None => scope.holds(source),
            }
        })
    }

    fn holds(&mut self, source: &str) -> bool {
        let operators = ["==", "!=", "<>", "<=", ">=", "<", ">", " contains "];
        let Some(((left, right), operator)) =
            operators.into_iter().find_map(|it| Some((split_once(source, it)?, it)))
        else {
            return value::is_true(&self.operand(source));
        };
        let left = self.operand(left);
        if matches!(right.trim(), "empty" | "blank") {
            return value::is_empty(&left) == (operator == "==");
        }
        let right = self.operand(right);
        let order = value::compare(&left, &right);
        match operator {
            "==" => order == Some(Ordering::Equal),
            "!=" | "<>" => order != Some(Ordering::Equal),
            "<=" => order.is_some_and(Ordering::is_le),
            ">=" => order.is_some_and(Ordering::is_ge),
            "<" => order == Some(Ordering::Less),
            ">" => order == Some(Ordering::Greater),
            _ => value::contains(&left, &right),
        }
    }

    /// A literal, a range or a variable.
    pub fn operand(&mut self, source: &str) -> Value {
        let source = source.trim();
        let value =
            self.nested(source, |scope| match source.as_bytes() {
                [quote @ (b'"' | b'\''), .., last] if quote == last => source[1..source.len() - 1].into(),
                [b'(', .., b')'] => {
                    let (first, last) = source[1..source.len() - 1].split_once("..").unwrap_or_default();
                    let [first, last] = [first, last].map(|end| value::number(&scope.operand(end)) as i64);
                    (first..=last).take(limits::OPERAND_BYTES / 32 + 1).collect()
                }
                b"true" | b"false" => (source == "true").into(),
                [b'0'..=b'9' | b'-', ..] if let Ok(number) = source.parse::<f64>() => {
                    if source.contains('.') { number.into() } else { value::from_number(number) }
                }
                _ => scope.variable(source),
            });
        self.paid_for(value)
    }

    fn variable(&mut self, source: &str) -> Value {
        let mut keys: Vec<Value> = Vec::new();
        for part in split(source, ".") {
            let (name, mut indexes) = part.split_at(part.find('[').unwrap_or(part.len()));
            keys.push(name.into());
            while let Some((inside, rest)) = indexes.strip_prefix('[').and_then(|open| split_once(open, "]"))
            {
                keys.push(self.operand(inside));
                indexes = rest;
            }
        }
        // The site's fields are made when they are asked for, so that a page depends on no more than it shows.
        let own_keys = if keys.first().is_some_and(|first| first == "site") { 2 } else { 1 };
        let name = keys.iter().take(own_keys).map(text).collect::<Vec<_>>().join(".");
        if let Some(field) = name.strip_prefix("site.")
            && !self.variables.contains_key(&name)
        {
            let value = site::field(field, self.context);
            if value.is_null() && site::LACKING.contains(&field) {
                self.lacking.insert(Lack::Variable(name.clone()));
            }
            self.variables.insert(name.clone(), value);
        }
        let mut found = self.variables.get(&name).unwrap_or(&Value::Null);
        for (index, key) in keys.iter().enumerate().skip(own_keys) {
            let place = |count: usize| match (key.as_str(), key.as_i64()) {
                (Some("first"), _) => Some(0),
                (Some("last"), _) => count.checked_sub(1),
                (_, Some(index @ ..0)) => count.checked_sub(index.unsigned_abs() as usize),
                (_, index) => index.map(|index| index as usize),
            };
            let inner = match found {
                Value::Array(items) => place(items.len()).and_then(|index| items.get(index)),
                _ => found.get(text(key)),
            };
            match inner {
                Some(inner) => found = inner,
                None if key == "size" => return value::length(found).into(),
                None if (key == "excerpt" || key == "content") && found["id"].is_string() => {
                    let html = self.text_of(found.clone(), &text(key));
                    return if index + 1 == keys.len() { html } else { value::length(&html).into() };
                }
                None => return Value::Null,
            }
        }
        found.clone()
    }
}
