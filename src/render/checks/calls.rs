//! Strings that `t()` does not find, and pages that `get_page()` does not.

use super::facts::Literal;
use super::survey::{Survey, Template};
use super::verdict::{Certainty, Unknown};
use crate::diagnostic::{Code, Diagnostic, Severity, suggest};
use crate::site::Target;
use crate::source::path;

pub(super) fn check(template: Template, survey: &Survey) -> Vec<Diagnostic> {
    let judge = |call: &Literal| match call.function.as_str() {
        "t" => string(&call.text, survey).map(|found| found.at(call.at.clone())),
        "get_page" => page(call, survey).map(|found| found.at(call.at.clone())),
        _ => None,
    };
    template.facts.literals.iter().filter_map(judge).collect()
}

fn string(key: &str, survey: &Survey) -> Option<Diagnostic> {
    let tables = survey.state.inputs.support.themes.iter().map(|theme| &theme.manifest.strings);
    let tables = tables.chain([&survey.state.config().settings.strings]).flat_map(|table| table.values());
    let known: Vec<&str> = tables.flat_map(|strings| strings.keys()).map(String::as_str).collect();
    if known.contains(&key) {
        return None;
    }
    let message = format!("there is no string `{key}`, so its key is shown");
    // A key that reads as text may be meant to be shown until it is translated.
    let is_text = key.contains(' ') || key.starts_with(char::is_uppercase);
    let nearest = suggest::nearest(key, known);
    let severity = if nearest.is_some() && !is_text { Severity::Warning } else { Severity::Hint };
    Some(
        Diagnostic::new(severity, Code::UnknownName, message)
            .suggesting(nearest, "add it to the setting `strings`"),
    )
}

fn page(Literal { text, is_tested, .. }: &Literal, survey: &Survey) -> Option<Diagnostic> {
    let (site, config) = (survey.state.site(), survey.state.config());
    let from = |typed: &str, file: &str, on| {
        matches!(site.resolve(typed, file, on, config).target, Some(Target::Page(_)))
    };
    let file_of = |id| survey.state.text(id).map_or("", |text| &text.source.name);
    // A path may count from each page that the template is used for.
    if from(&format!("/{text}"), "", 0) || (0..site.pages.len()).any(|id| from(text, file_of(id), id)) {
        return None;
    }
    let known: Vec<&str> = if text.starts_with('/') {
        site.pages.iter().map(|page| &*page.route).collect()
    } else {
        site.source_paths().collect()
    };
    let message = format!("there is no page `{text}`");
    if *is_tested {
        return Unknown { name: text, known, certainty: Certainty::Never, is_tested: true, elsewhere: None }
            .judge(message);
    }
    let namesake = known
        .iter()
        .copied()
        .find(|known| !text.ends_with('/') && path::file_name(known) == path::file_name(text));
    let warning = Diagnostic::warning(Code::UnknownName, message);
    Some(warning.suggesting(
        namesake.or_else(|| suggest::nearest(text, known)),
        "give its path in the content, or its route",
    ))
}
