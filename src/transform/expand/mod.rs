//! What acts on a page's text before it is markdown, also in URLs and fences: Liquid, shortcodes and the
//! cutting out of a part.
//!
//! Each gives a new text, whose places lead back to the file.

mod hidden;
mod hugo;
mod liquid;
mod output;
mod part;
mod shortcode;
mod zola;

use std::sync::Arc;

use super::request::Request;
use super::{Context, Findings};
use crate::config::{Construct, Markdown};
use crate::diagnostic::SourceText;
use output::Output;
pub(super) use part::standing_alone;

type Step = fn(&mut Output, usize, &Context, &mut Findings);

const STEPS: [(Construct, Step); 3] = [
    (Construct::Liquid, liquid::run),
    (Construct::HugoShortcodes, hugo::run),
    (Construct::ZolaShortcodes, zola::run),
];

/// Whether pages with these settings are templates, which may show less than their text holds.
pub(super) fn has_templating(settings: &Markdown) -> bool {
    STEPS.iter().any(|&(construct, _)| settings.has(construct))
}

/// The text up to `start` is front matter, and stays as it is.
pub(crate) fn expand(
    source: &Arc<SourceText>,
    start: usize,
    settings: &Markdown,
    context: &Context,
    findings: &mut Findings,
) -> Arc<SourceText> {
    let mut source = source.clone();
    for (construct, step) in STEPS {
        if settings.has(construct) && ["{{", "{%"].iter().any(|sign| source.text[start..].contains(sign)) {
            let mut output = Output::new(&source);
            output.copy(0..start);
            step(&mut output, start, context, findings);
            source = output.finish();
        }
    }
    if settings.append.is_empty() {
        return source;
    }
    let (mut output, end) = (Output::new(&source), source.text.len());
    output.copy(0..end);
    for file in &settings.append {
        let at = context.config.place_of_text(file).unwrap_or_else(|| source.at(0..0));
        if let Some(loaded) =
            (Request { target: &format!("@/{file}"), at, is_dialect: true }).load(context, findings)
        {
            output.write(&format!("\n\n{}", loaded.source.text), end..end);
        }
    }
    output.finish()
}
