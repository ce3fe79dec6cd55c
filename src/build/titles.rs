//! Puts the values of expressions into the titles that pages take from their headings.
//!
//! An expression may read the model, and the model needs the titles. So a site that has such a title is assembled
//! twice: the expressions are evaluated in the first model, which has the headings as they are typed.

use std::sync::Arc;

use crate::hash;
use crate::render::{self, Inputs};
use crate::site::{Extras, Site, SourcePages, Sources};

/// The second model, which holds for as long as the first one and the titles stay the same.
pub(super) struct Retitled {
    as_typed: Arc<Site>,
    titles: Vec<(usize, String)>,
    site: Arc<Site>,
}

pub(super) fn apply(mut inputs: Inputs, last: &mut Option<Retitled>, has_drafts: bool) -> Inputs {
    let titles = render::computed_titles(&inputs);
    let known = last.take().filter(|last| Arc::ptr_eq(&last.as_typed, &inputs.site) && last.titles == titles);
    if titles.is_empty() {
        return inputs;
    }
    for (index, title) in &titles {
        let Some(mut head) = inputs.heads[*index].as_deref().cloned() else { continue };
        (head.heading, head.digest) = (Some(title.clone()), hash::of(&(head.digest, title)));
        inputs.heads.set(*index, Some(Arc::new(head)));
    }
    let site = known.map_or_else(|| assemble(&inputs, has_drafts), |known| known.site);
    let as_typed = std::mem::replace(&mut inputs.site, site.clone());
    *last = Some(Retitled { as_typed, titles, site });
    inputs
}

fn assemble(inputs: &Inputs, has_drafts: bool) -> Arc<Site> {
    let Inputs { content, heads, support, setup, templates, data, .. } = inputs;
    let (generated, diagnostics) = render::generated_pages(content, setup, templates, data);
    let extras = Extras { has_drafts, generated, history: inputs.history.as_deref(), diagnostics };
    let pages = SourcePages::read(&setup.config, content, heads, extras);
    Arc::new(Site::assemble(pages, &Sources { config: &setup.config, content, heads, support }))
}
