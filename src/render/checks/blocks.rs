//! Blocks that no parent has, and that so are never shown.

use std::collections::BTreeSet;

use super::survey::{Survey, Template};
use crate::diagnostic::{Code, Diagnostic, suggest};

pub(super) fn check(template: Template, survey: &Survey) -> Vec<Diagnostic> {
    let ancestors = survey.ancestors(template);
    let is_whole = ancestors.last().is_some_and(|top| top.facts.parent.is_none() && !top.facts.may_use_any);
    if !is_whole {
        return Vec::new();
    }
    let Some(parent) = template.facts.parent.as_ref() else { return Vec::new() };
    let known: BTreeSet<&str> =
        ancestors.iter().flat_map(|ancestor| &ancestor.facts.blocks).map(|block| &*block.name).collect();
    let mut found = Vec::new();
    for block in
        template.facts.blocks.iter().filter(|block| !block.is_nested && !known.contains(&*block.name))
    {
        if survey.is_mentioned(&format!("self.{}", block.name)) {
            continue;
        }
        let message = format!("this block is not shown, because `{parent}` has no block `{}`", block.name);
        let advice = if known.is_empty() {
            "it has none".into()
        } else {
            format!("its blocks are {}", suggest::list(&known))
        };
        let warning = Diagnostic::warning(Code::UnknownName, message).at(block.at.clone());
        found.push(warning.suggesting(suggest::nearest(&block.name, known.iter().copied()), advice));
    }
    found
}
