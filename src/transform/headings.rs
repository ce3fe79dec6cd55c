//! Gives every heading an id that is unique on the page.

use super::{Context, Findings, emoji};
use crate::config::AnchorRule;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::attribute_list;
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

/// Ids that were typed come first, so that no heading's words take one away.
pub(super) fn assign_ids(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for id in tree.select_elements(|element| !is_heading(element) && element.get("id").is_some()) {
        findings.ids.extend(tree.node(id).attribute("id").map(|taken| (taken.to_owned(), 0)));
    }
    let (typed, unnamed): (Vec<_>, Vec<_>) =
        tree.select_elements(is_heading).into_iter().partition(|&id| tree.node(id).attribute("id").is_some());
    for heading in typed {
        claim_typed_id(tree, heading, context, findings);
        emoji::under(tree, heading);
    }
    for heading in unnamed {
        let with_codes = tree.anchor_text(heading);
        emoji::under(tree, heading);
        if !tree.holds_expression(heading) {
            derive_id(tree, heading, &with_codes, context, findings);
        }
    }
}

/// Gives ids to the headings that had to wait for the values of their expressions.
pub(crate) fn assign_remaining_ids(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for heading in tree.select_elements(|element| is_heading(element) && element.get("id").is_none()) {
        derive_id(tree, heading, &tree.anchor_text(heading), context, findings);
    }
}

fn claim_typed_id(tree: &mut Tree, heading: NodeId, context: &Context, findings: &mut Findings) {
    let wanted = tree.node(heading).attribute("id").unwrap_or_default().to_owned();
    let given = findings.unique_id(&wanted, context);
    if given != wanted {
        let message = format!("the id `{wanted}` is taken, so this heading has `{given}`");
        let warning = Diagnostic::warning(Code::DuplicateId, message);
        findings.report(warning.with_hint("give the heading another id"), tree, heading);
    }
    tree.set_attribute(heading, "id", &given);
}

/// `with_codes` is the heading's text from before its emoji codes were replaced.
fn derive_id(tree: &mut Tree, heading: NodeId, with_codes: &str, context: &Context, findings: &mut Findings) {
    let (prefix, settings) = (&tree.files[0].markdown.id_prefix, &tree.file(heading).markdown);
    let mut slug = slug_of(settings.anchor_rule(), with_codes, &tree.anchor_text(heading));
    // Where repeats are counted with an underscore, an empty id counts as one.
    if slug.is_empty() && settings.anchor_repeat == "_" {
        findings.ids.entry(prefix.clone()).or_insert(0);
    } else if slug.is_empty() {
        slug = "section".into();
    }
    let id = findings.unique_id(&format!("{prefix}{slug}"), context);
    tree.set_attribute(heading, "id", &id);
}

/// The rules differ on a code such as `:rocket:`: GitHub's keeps its name, and one with hyphens leaves no trace of it.
fn slug_of(rule: AnchorRule, with_codes: &str, shown: &str) -> String {
    let is_emoji = |c: char| emojis::get(c.encode_utf8(&mut [0; 4])).is_some() || c == '\u{fe0f}';
    match rule {
        AnchorRule::Github => anchor_by(rule, with_codes),
        AnchorRule::Hyphens if shown != with_codes => anchor_by(rule, &shown.replace(is_emoji, "")),
        _ => anchor_by(rule, shown),
    }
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
