//! Highlights code, and renders formulas and diagrams. This is the costly pass, and it runs only for what is shown.

use super::{Context, Findings, diagrams};
use crate::cache::Cache;
use crate::diagnostic::{Code, Diagnostic};
use crate::highlight::Highlighter;
use crate::math::Typesetter;
use crate::tree::{Kind, Tree};

pub(crate) fn typeset(
    tree: &mut Tree,
    highlighter: &Highlighter,
    cache: &Cache,
    context: &Context,
    findings: &mut Findings,
) {
    diagrams::run(tree, cache, context, findings);
    let mut typesetter = None;
    for id in tree.select(|kind| matches!(kind, Kind::Code(_) | Kind::Math(_))) {
        let warning = match tree.kind_mut(id) {
            Kind::Code(block) if block.drawing.is_none() => {
                let left_plain = highlighter.highlight(block, cache);
                if left_plain.as_ref().is_some_and(|left_plain| left_plain.is_timed_out) {
                    context.site.never_reuse();
                }
                let language = block.fence.language.as_str();
                match left_plain {
                    Some(left_plain) => Some(left_plain.warning),
                    None if context.mapping.fence_languages.iter().any(|known| known == language) => None,
                    None => highlighter.misspelt(language),
                }
            }
            Kind::Math(formula) => {
                let outcome = typesetter
                    .get_or_insert_with(|| Typesetter::new(&context.config.settings.math, cache))
                    .render(&formula.tex, formula.display);
                formula.rendered = outcome.as_ref().ok().cloned();
                outcome.err().map(|reason| {
                    Diagnostic::warning(Code::Math, format!("this formula is shown as source: {reason}"))
                        .with_hint(
                            "mend it or define the macro in `math.macros`; a plain dollar sign is `\\$`",
                        )
                })
            }
            _ => None,
        };
        findings.diagnostics.extend(warning.map(|warning| warning.at(tree.location(id))));
    }
}
