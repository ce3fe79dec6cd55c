//! Draws the code blocks that hold diagrams.

use super::{Context, Findings};
use crate::cache::Cache;
use crate::diagnostic::{Code, Diagnostic};
use crate::diagram::{self, COMPONENT, LANGUAGE};
use crate::spare;
use crate::tree::{Kind, Tree};

pub(super) fn run(tree: &mut Tree, cache: &Cache, context: &Context, findings: &mut Findings) {
    let mapping = context.mapping;
    let has_own = mapping.fence_languages.iter().any(|known| known == LANGUAGE)
        || mapping.vocabulary.get(COMPONENT).is_some();
    if !context.config.settings.diagrams || has_own {
        return;
    }
    let found = tree.select(|kind| matches!(kind, Kind::Code(block) if block.fence.language == LANGUAGE));
    let mut new = Vec::new();
    for &id in &found {
        if let Kind::Code(block) = tree.kind(id)
            && !diagram::is_cached(&block.code, cache)
        {
            new.push(block.code.as_str());
        }
    }
    if new.len() > 1 {
        spare::for_each(&new, |source| _ = diagram::drawing(source, cache));
    }
    for id in found {
        let fence = tree.location(id);
        let Kind::Code(block) = tree.kind_mut(id) else { continue };
        match diagram::drawing(&block.code, cache) {
            Ok(drawing) => {
                // The search and the summaries read this, and must not find its comments or its syntax.
                block.code = diagram::words(&drawing);
                block.drawing = Some(drawing);
            }
            Err(fault) => {
                block.code = diagram::without_comments(&block.code);
                if fault.is_timed_out {
                    context.site.never_reuse();
                }
                let lines = fence.source.text[fence.range.clone()].matches('\n').count();
                let line = fence.start().line + lines.min(1 + fault.line);
                let warning = Diagnostic::warning(
                    Code::Diagram,
                    format!("this diagram is shown as code: {}", fault.reason),
                );
                findings.diagnostics.push(
                    warning.at(fence.source.at_line(line)).with_hint("mend it, or name its language `text`"),
                );
            }
        }
    }
}
