//! Gives every heading an id that is unique on the page.

use super::{Context, Findings, emoji};
use crate::config::AnchorRule;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::attribute_list::{self, NAMED};
use crate::site::slug::anchor_by;
use crate::tree::{Element, NodeId, Tree};

fn is_heading(element: &Element) -> bool {
    element.heading_level().is_some() && element.role.is_none()
}

/// Reads `{#id .class}`, before the sanitiser sees the result.
pub(super) fn take_attributes(tree: &mut Tree, _: &Context, _: &mut Findings) {
    for id in tree.select_elements(|element| is_heading(element) && !element.is_raw) {
        attribute_list::take_trailing(tree, id);
    }
}

/// A chapter of a book may open at its depth there. Its page needs a first level all the same.
pub(super) fn promote(tree: &mut Tree) {
    let level = |tree: &Tree, id| tree.element(id).and_then(Element::heading_level);
    let first = tree.first_shown_child(Tree::ROOT);
    let Some(top) = first.and_then(|id| level(tree, id)).filter(|&top| top > 1) else { return };
    let all = tree.select_elements(is_heading);
    if all.iter().any(|&id| level(tree, id) < Some(top)) {
        return;
    }
    for id in all {
        // Only the first is the title.
        let lifted = if Some(id) == first { 1 } else { (level(tree, id).unwrap_or(top) + 1 - top).max(2) };
        if let Some(heading) = tree.element_mut(id) {
            heading.name = format!("h{lifted}").into();
        }
    }
}

pub(super) fn assign_ids(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    let found = tree.select_elements(|element| is_heading(element) || element.get("id").is_some());
    let (mut explicit, mut derived) = (Vec::new(), Vec::new());
    for id in found {
        match tree.element(id).map(|element| (is_heading(element), element.get("id"))) {
            Some((false, Some(taken))) => drop(findings.ids.insert(taken.to_owned(), 0)),
            Some((true, Some(wanted))) => explicit.push((id, wanted.to_owned())),
            _ => derived.push(id),
        }
    }
    for (id, wanted) in explicit {
        let given = findings.unique_id(&wanted, context);
        if given != wanted {
            let warning = Diagnostic::warning(
                Code::DuplicateId,
                format!("the id `{wanted}` is taken, so this heading has `{given}`"),
            );
            findings.report(warning.with_hint("give the heading another id"), tree, id);
        }
        tree.set_attribute(id, "id", &given);
        emoji::under(tree, id);
    }
    let (prefix, mut renamed) = (tree.files[0].markdown.id_prefix.clone(), Vec::new());
    for id in derived {
        let typed = tree.anchor_text(id);
        emoji::under(tree, id);
        let text = if typed.contains(':') { &tree.anchor_text(id) } else { &typed };
        let settings = tree.file(id).markdown.clone();
        let mut slug = anchor_by(settings.anchor_rule(), text);
        if let Some(name) = tree.element(id).and_then(|heading| heading.get(NAMED)) {
            renamed.push((id, name.to_owned()));
        } else if *text != typed && settings.anchor_rule() == AnchorRule::Hyphens {
            let words = text
                .replace(|c: char| emojis::get(c.encode_utf8(&mut [0; 4])).is_some() || c == '\u{fe0f}', "");
            renamed.push((id, anchor_by(AnchorRule::Hyphens, &words)));
        } else if *text != typed && settings.anchor_rule() == AnchorRule::Github {
            renamed.push((id, anchor_by(AnchorRule::Github, &typed)));
        }
        renamed.pop_if(|(last, name)| *last == id && (*name == slug || name.is_empty()));
        if let Some(heading) = tree.element_mut(id) {
            heading.remove(NAMED);
        }
        // Where repeats are counted with an underscore, an empty id counts as one.
        if slug.is_empty() && settings.anchor_repeat == "_" {
            findings.ids.entry(prefix.clone()).or_insert(0);
        } else if slug.is_empty() {
            slug = "section".into();
        }
        let wanted = prefix.clone() + &slug;
        tree.set_attribute(id, "id", &findings.unique_id(&wanted, context));
    }
    for (id, slug) in renamed {
        rename_keeping_anchor(tree, id, &findings.unique_id(&format!("{prefix}{slug}"), context));
    }
}

/// Links to the id that a heading has had before have been published too.
fn rename_keeping_anchor(tree: &mut Tree, heading: NodeId, id: &str) {
    let old = Element::new("span").with("id", tree.node(heading).attribute("id").unwrap_or_default());
    tree.push(heading, old, tree.span(heading));
    tree.set_attribute(heading, "id", id);
}

impl Findings {
    /// Takes `wanted`, or else the first of `wanted-1`, `wanted-2` and so on that is free.
    pub(super) fn unique_id(&mut self, wanted: &str, context: &Context) -> String {
        let mut count = self.ids.get(wanted).copied().unwrap_or(0);
        let mut id = wanted.to_owned();
        while self.ids.contains_key(&id) || context.site.is_reserved_id(&id) {
            count += 1;
            id = format!("{wanted}{}{count}", context.config.settings.markdown.anchor_repeat);
        }
        if count > 0 {
            self.ids.insert(wanted.to_owned(), count);
        }
        self.ids.insert(id.clone(), 0);
        id
    }
}
