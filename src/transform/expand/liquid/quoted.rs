//! One page's text in another, as `post.excerpt` and `post.content`.

use serde_json::Value;

use super::expression::Scope;
use super::{Runner, filters, syntax};
use crate::diagnostic::Code;
use crate::import::template::without_comments;
use crate::source::{front_matter, path};
use crate::transform::Findings;
use crate::transform::expand::output::Output;

/// The page as HTML, or its start up to the `excerpt_separator`. `scope` is for that page alone.
pub(super) fn text(scope: &mut Scope, page: Value, is_excerpt: bool) -> Option<String> {
    let config = scope.context.config;
    let file = path::join(config.project_folder(), page["path"].as_str()?);
    let source = scope.context.site.included(&file).as_ref().as_ref().ok()?.source.clone();
    let of_site = config.settings.extra.get("params").and_then(|params| params["excerpt_separator"].as_str());
    let separator = page["excerpt_separator"].as_str().or(of_site).unwrap_or("\n\n").to_owned();
    scope.variables.insert("page".into(), page);

    let mut output = Output::new(&source);
    let start = front_matter::read(&source, Code::FrontMatter).body_start;
    // The page reports its own faults.
    let mut runner =
        Runner { scope, output: &mut output, findings: &mut Findings::default(), depth: 0, last: 0..0 };
    runner.nodes(&syntax::parse(&source.text, start), &source.text);

    // An excerpt must not end inside a comment, which would then show.
    let mut text = without_comments(&output.text().replace("{:/comment}", "{:/}"), "{::comment}", "{:/}");
    if is_excerpt {
        if !separator.starts_with("<!--") {
            text = without_comments(&text, "<!--", "-->");
        }
        text = excerpt(&text, &separator);
    }
    Some(if path::is_markdown(&file) { filters::as_html(&text, config.markdown_for(&file)) } else { text })
}

/// The start of a text, and the definitions of links from the rest.
fn excerpt(text: &str, separator: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let Some((start, rest)) = text.trim_start().split_once(separator) else { return text };
    let is_definition =
        |line: &&str| line.starts_with('[') && !line.starts_with("[^") && line.contains("]: ");
    rest.lines().filter(is_definition).fold(format!("{start}\n"), |all, line| format!("{all}\n{line}"))
}
