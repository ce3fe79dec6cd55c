//! Replaces emoji codes in prose.

use std::borrow::Cow;

use super::{Context, Findings};
use crate::markdown::emoji::replace_codes;
use crate::tree::{Kind, Tree};

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    for id in
        tree.select(|kind| matches!(kind, Kind::Text(text) if matches!(replace_codes(text), Cow::Owned(_))))
    {
        let text = tree.as_text(id).unwrap_or_default();
        let is_address = text.contains("://") && tree.parent(id).is_some_and(|parent| tree.is(parent, "a"));
        if !is_address && !tree.is_in_literal(id) {
            *tree.kind_mut(id) = Kind::text(replace_codes(text));
        }
    }
}
