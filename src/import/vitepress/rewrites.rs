//! VitePress's `rewrites`, as mounts where whole folders move, and else as the addresses of single pages.

use std::collections::BTreeMap;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use serde_json::{Value, json};

use super::with_bases;
use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, items, text};
use crate::source::path;
use crate::url;

pub(super) fn read(project: &mut Project, rewrites: &Value, source: &str) -> Outcome {
    if rewrites.is_null() {
        return Ok(());
    }
    let pages = project.pages_under(source);
    let moved: Vec<Option<String>> = if rewrites["$results"].is_array() {
        let again =
            project.evaluate(&project.file.clone(), &json!({"extends": [null], "rewrites": pages}))?;
        items(&with_bases(&again.value)["rewrites"]["$results"]).iter().map(text).collect()
    } else {
        let rules =
            entries(rewrites).map(|(from, to)| Rule::read(from, &text(to)?)).collect::<Option<Vec<_>>>();
        let rules = rules.ok_or_else(|| project.unreadable("a pattern of `rewrites` is not understood"))?;
        pages.iter().map(|page| rules.iter().find_map(|rule| rule.apply(page))).collect()
    };
    let moved: BTreeMap<&str, String> =
        pages.iter().zip(moved).map(|(page, to)| (page.as_str(), to.unwrap_or(page.clone()))).collect();
    let mut mounted: Vec<&str> = Vec::new();
    for (page, to) in moved.iter().filter(|(page, to)| *page != to) {
        if mounted.iter().any(|folder| path::below(folder, page).is_some()) {
            continue;
        }
        // The outermost folder of the page whose pages all move alike.
        let moves_whole = |(folder, url): &(&str, &str)| {
            moved
                .iter()
                .all(|(other, to)| path::below(folder, other).is_none_or(|rest| *to == path::join(url, rest)))
        };
        let mut folders = page
            .match_indices('/')
            .filter_map(|(end, _)| Some((&page[..end], to.strip_suffix(&page[end + 1..])?)));
        match folders.find(moves_whole) {
            Some((folder, url)) => {
                project.mount(&path::join(source, folder), url)?;
                mounted.push(folder);
            }
            None => {
                let address = format!("/{}.html", url::encode_path(path::split_extension(to).0));
                project.add_defaults(source, &globset::escape(page), json!({"url": address}));
            }
        }
    }
    Ok(())
}

/// A pattern in the syntax of path-to-regexp, and what it becomes.
struct Rule {
    regex: Regex,
    to: String,
}

impl Rule {
    fn read(from: &str, to: &str) -> Option<Self> {
        let (mut regex, mut rest) = (String::from("^"), from);
        while let Some(letter) = rest.chars().next() {
            let (name, after) = parameter(rest).unwrap_or(("", rest));
            let group = after.strip_prefix('(').and_then(|open| open.split_once(')'));
            let (own, after) = group.map_or((None, after), |(own, after)| (Some(own), after));
            if name.is_empty() && own.is_none() {
                regex.extend(letter.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("\\x{byte:02x}")));
                rest = &rest[letter.len_utf8()..];
                continue;
            }
            let inside = own.unwrap_or(if after.starts_with(['*', '+']) { ".*" } else { "[^/]+?" });
            regex += &if name.is_empty() { format!("({inside})") } else { format!("(?P<{name}>{inside})") };
            rest = after.trim_start_matches(['*', '+']);
        }
        let in_bytes = syntax::Config::new().unicode(false).utf8(false);
        Some(Self { regex: Regex::builder().syntax(in_bytes).build(&(regex + "$")).ok()?, to: to.to_owned() })
    }

    fn apply(&self, page: &str) -> Option<String> {
        let mut found = self.regex.create_captures();
        self.regex.captures(page, &mut found);
        let (mut made, mut rest, mut unnamed) =
            (String::new(), found.is_match().then_some(self.to.as_str())?, found.group_len());
        while let Some(letter) = rest.chars().next() {
            let (span, after) = match (parameter(rest), rest.strip_prefix("(.*)")) {
                (Some((name, after)), _) => {
                    (found.get_group_by_name(name), after.trim_start_matches(['*', '+']))
                }
                (None, Some(after)) => {
                    unnamed = unnamed.checked_sub(1)?;
                    (found.get_group(unnamed), after)
                }
                (None, None) => {
                    made.push(letter);
                    rest = &rest[letter.len_utf8()..];
                    continue;
                }
            };
            made += page.get(span?.range())?;
            rest = after.strip_prefix("(.*)").unwrap_or(after);
        }
        Some(path::join("", &made))
    }
}

/// The name of the `:name` that `text` starts with, and the rest.
fn parameter(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix(':')?;
    Some(rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len())))
}
