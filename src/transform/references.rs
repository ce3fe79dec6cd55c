//! Settles the references that nothing defines, which a plugin of another tool would have looked up.

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::UNDEFINED_REFERENCE;
use crate::tree::Tree;
use crate::url;

/// How each warning starts, so that they can be counted.
pub(crate) const UNRESOLVED: &str = "only the words of this link are shown";

/// One that names an id of the page leads there. Of any other only the words stay.
pub(super) fn run(tree: &mut Tree, _: &Context, findings: &mut Findings) {
    for id in tree.select_elements(|element| !element.is_raw && element.get(UNDEFINED_REFERENCE).is_some()) {
        let Some(link) = tree.element_mut(id) else { continue };
        link.remove(UNDEFINED_REFERENCE);
        let anchor = url::decode(link.get("href").unwrap_or_default().trim_start_matches('#')).into_owned();
        if !findings.ids.contains_key(&anchor) {
            let message = format!("{UNRESOLVED}, because nothing on its page defines `{anchor}`");
            let hint = format!("add a line like `[{anchor}]: page.md#anchor`");
            findings.report(Diagnostic::warning(Code::Dialect, message).with_hint(hint), tree, id);
            tree.dissolve(id);
        }
    }
}
