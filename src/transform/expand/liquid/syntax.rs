//! Splits Liquid into text, outputs and nested tags.

use std::ops::Range;

use crate::limits;

pub(super) enum Node<'a> {
    Text(Range<usize>),
    Print(&'a str, Range<usize>),
    /// Its first branch is the tag itself. `elsif`, `else` and `when` start further ones.
    Tag(Vec<Branch<'a>>),
}

pub(super) struct Branch<'a> {
    pub name: &'a str,
    pub arguments: &'a str,
    pub at: Range<usize>,
    /// Absent if the tag has no end tag.
    pub body: Option<Vec<Node<'a>>>,
}

enum Token<'a> {
    Node(Node<'a>),
    Tag(Branch<'a>),
}

pub(super) fn parse(text: &str, start: usize) -> Vec<Node<'_>> {
    let tokens = tokens(text, start);
    let mut ends = foldhash::HashSet::default();
    for token in &tokens {
        if let Token::Tag(tag) = token {
            ends.extend(tag.name.strip_prefix("end"));
        }
    }
    let (mut top, mut open) = (Vec::new(), Vec::<Vec<Branch>>::new());
    for token in tokens {
        let has_room = open.len() < limits::CALLS;
        let node = match (token, open.last_mut()) {
            (Token::Node(node), _) => node,
            (Token::Tag(tag), Some(branches)) if tag.name.strip_prefix("end") == Some(branches[0].name) => {
                Node::Tag(open.pop().unwrap_or_default())
            }
            (Token::Tag(tag), Some(branches)) if matches!(tag.name, "else" | "elsif" | "when") => {
                branches.push(Branch { body: Some(Vec::new()), ..tag });
                continue;
            }
            (Token::Tag(tag), _) if ends.contains(tag.name) && has_room => {
                open.push(vec![Branch { body: Some(Vec::new()), ..tag }]);
                continue;
            }
            (Token::Tag(tag), _) => Node::Tag(vec![tag]),
        };
        add(node, &mut open, &mut top);
    }
    while let Some(branches) = open.pop() {
        add(Node::Tag(branches), &mut open, &mut top);
    }
    top
}

fn add<'a>(node: Node<'a>, open: &mut [Vec<Branch<'a>>], top: &mut Vec<Node<'a>>) {
    let innermost = open.last_mut().and_then(|branches| branches.last_mut()?.body.as_mut());
    innermost.unwrap_or(top).push(node);
}

fn tokens(text: &str, start: usize) -> Vec<Token<'_>> {
    let (mut tokens, mut done, mut at, mut is_raw) = (Vec::new(), start, start, false);
    let last_closers = [text.rfind("}}"), text.rfind("%}")];
    while let Some(start) = text[at..].find('{').map(|found| at + found) {
        at = start + 1;
        let is_tag = text[at..].starts_with('%');
        let is_closed = last_closers[usize::from(is_tag)].is_some_and(|last| last >= start + 2);
        let ends_raw = || text[at + 1..].trim_start_matches(['-', ' ']).starts_with("endraw");
        if !is_closed || !(is_tag || text[at..].starts_with('{')) || (is_raw && !(is_tag && ends_raw())) {
            continue;
        }
        let inside = text[start + 2..].split(if is_tag { "%}" } else { "}}" }).next().unwrap_or_default();
        let end = start + inside.len() + 4;
        let before = if inside.starts_with('-') { text[done..start].trim_end() } else { &text[done..start] };
        tokens.push(Token::Node(Node::Text(done..done + before.len())));
        done = if inside.ends_with('-') { text.len() - text[end..].trim_start().len() } else { end };
        at = done;
        let words = inside.trim_matches('-').trim();
        let (name, arguments) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
        match name {
            _ if !is_tag => tokens.push(Token::Node(Node::Print(words, start..end))),
            "raw" | "endraw" => is_raw = name == "raw",
            _ => tokens.push(Token::Tag(Branch {
                name,
                arguments: arguments.trim(),
                at: start..end,
                body: None,
            })),
        }
    }
    tokens.push(Token::Node(Node::Text(done..text.len())));
    tokens
}
