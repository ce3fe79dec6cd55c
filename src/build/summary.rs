//! Says once what many pages would each say, and lets a lenient site's pages have faults.

use std::collections::{BTreeMap, BTreeSet};

use super::copies::WITHHELD;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Severity, suggest};
use crate::markdown::NO_COMPONENT;
use crate::transform::UNRESOLVED;

/// A component that pages use and the site lacks.
#[derive(Debug, Default)]
pub(crate) struct Missing {
    pub uses: usize,
    pub props: BTreeSet<String>,
}

/// `diagnostics` are sorted, and have no repeats. Gives the missing components by name.
pub(super) fn run(diagnostics: &mut Vec<Diagnostic>, config: &Config) -> BTreeMap<String, Missing> {
    excuse(diagnostics, config);
    if config.settings.lenient {
        count_removed_html(diagnostics);
        count_withheld_files(diagnostics);
        count_references(diagnostics);
    }
    count_missing(diagnostics)
}

pub(super) fn excuse(diagnostics: &mut [Diagnostic], config: &Config) {
    for fault in diagnostics {
        // Any folder of markdown builds, whatever tool its front matter was written for.
        let is_foreign = config.is_bare && matches!(fault.code(), Code::Date | Code::FrontMatter);
        if fault.is_error() && (is_foreign || (config.settings.lenient && is_a_pages(fault, config))) {
            *fault = fault.clone().with_severity(Severity::Warning);
        }
    }
}

/// Whether a fault is an author's, rather than one in the settings, in a template or of the machine.
fn is_a_pages(fault: &Diagnostic, config: &Config) -> bool {
    match fault.code() {
        Code::Settings
        | Code::Import
        | Code::Output
        | Code::Usage
        | Code::Internal
        | Code::Plugin
        | Code::Sass
        | Code::Script => false,
        Code::UnknownLayout | Code::Template => false,
        Code::Io => fault.file().is_some_and(|file| config.in_content(file).is_some()),
        _ => true,
    }
}

fn count_removed_html(diagnostics: &mut Vec<Diagnostic>) {
    fold(
        diagnostics,
        |fault| fault.code() == Code::UnsafeHtml && fault.message() != WITHHELD,
        |count| {
            let message = format!(
                "scripts, frames, styles and the like are removed in {count} places, of which this is the first"
            );
            Diagnostic::warning(Code::UnsafeHtml, message)
                .with_hint("if you trust every author, keep them with `markdown.html: allow`")
        },
    );
}

fn count_withheld_files(diagnostics: &mut Vec<Diagnostic>) {
    fold(
        diagnostics,
        |fault| fault.message() == WITHHELD,
        |count| {
            let message = format!(
                "{count} files, of which this is the first, are not published, because they can run script"
            );
            Diagnostic::warning(Code::UnsafeHtml, message)
                .with_hint("if you trust every author, publish them with `markdown.html: allow`")
        },
    );
}

fn count_references(diagnostics: &mut Vec<Diagnostic>) {
    fold(
        diagnostics,
        |fault| fault.message().starts_with(UNRESOLVED),
        |count| {
            let message = format!(
                "{count} links, of which this is the first, are only words, because a plugin would have found their targets"
            );
            Diagnostic::warning(Code::Dialect, message).with_hint("`--set lenient=false` lists them all")
        },
    );
}

/// Puts one summary, made from their count, in the place of several faults of one kind.
fn fold(
    diagnostics: &mut Vec<Diagnostic>,
    is_of_kind: fn(&Diagnostic) -> bool,
    summary: fn(usize) -> Diagnostic,
) {
    let count = diagnostics.iter().filter(|fault| is_of_kind(fault)).count();
    if count < 2 {
        return;
    }
    let Some(first) = diagnostics.iter().position(is_of_kind) else { return };
    let summary = summary(count).at(diagnostics[first].location().cloned());
    diagnostics.retain(|fault| !is_of_kind(fault));
    diagnostics.insert(first, summary);
}

fn missing_name(fault: &Diagnostic) -> Option<&str> {
    if (fault.code(), fault.severity()) != (Code::UnknownTag, Severity::Warning) {
        return None;
    }
    fault.message().strip_prefix(NO_COMPONENT)?.strip_prefix(" `")?.strip_suffix('`')
}

fn count_missing(diagnostics: &mut Vec<Diagnostic>) -> BTreeMap<String, Missing> {
    let mut all = BTreeMap::<String, Missing>::new();
    let mut hints = BTreeSet::new();
    diagnostics.retain(|fault| {
        if (fault.code(), fault.severity()) == (Code::UnknownTag, Severity::Hint) {
            return hints.insert(fault.message().to_owned());
        }
        let Some(name) = missing_name(fault) else { return true };
        let missing = all.entry(name.to_owned()).or_default();
        missing.uses += 1;
        missing
            .props
            .extend(fault.location().into_iter().flat_map(|at| props_in(&at.source.text[at.range.clone()])));
        missing.uses == 1
    });
    for fault in diagnostics {
        let Some((name, Missing { uses, props })) =
            missing_name(fault).and_then(|name| all.get_key_value(name))
        else {
            continue;
        };
        if *uses > 1 {
            let props =
                if props.is_empty() { String::new() } else { format!(", with {}", suggest::list(props)) };
            let message = format!("{NO_COMPONENT} `{name}`, which is used {uses} times{props}");
            *fault = Diagnostic::warning(Code::UnknownTag, message)
                .at(fault.location().cloned())
                .with_hint(fault.hint().unwrap_or_default());
        }
    }
    all
}

/// The names before each `=` of the tag or shortcode that a text starts with.
fn props_in(call: &str) -> Vec<String> {
    let (mut props, mut quote, mut depth) = (Vec::new(), None, 0usize);
    let inside = call.trim_start_matches(['{', '<', '%', ':']);
    for (at, letter) in inside.char_indices() {
        match letter {
            _ if quote == Some(letter) => quote = None,
            _ if quote.is_some() => {}
            '"' | '\'' | '`' => quote = Some(letter),
            '{' | '[' if inside[..at].ends_with('=') || depth > 0 => depth += 1,
            '}' | ']' if depth > 0 => depth -= 1,
            '>' | '}' if depth == 0 => break,
            '=' if depth == 0 => {
                let name = inside[..at]
                    .trim_end()
                    .rsplit(|c: char| !c.is_alphanumeric() && !"_-:".contains(c))
                    .next();
                props.extend(name.filter(|name| !name.is_empty()).map(str::to_owned));
            }
            _ => {}
        }
    }
    props
}
