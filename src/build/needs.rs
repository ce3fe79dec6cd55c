//! Turns what a page needs into files.

use std::sync::{Arc, LazyLock};

use super::outputs::Payload;
use crate::assets::{ImageCopy, Need, Published, katex};
use crate::diagnostic::Diagnostic;
use crate::render::SiteState;
use crate::track::Part;

/// The generated files that a need stands for, by route. What is wrong with them goes to `diagnostics`.
pub(super) fn files(
    state: &Arc<SiteState>,
    need: &Need,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(String, Payload)> {
    let whole = |files: &[Published]| {
        files.iter().map(|file| (file.route.to_string(), Payload::Bytes(file.bytes.clone()))).collect()
    };
    let mut delivered = |part, name| {
        let delivery = state.delivery(part, name);
        diagnostics.extend(delivery.diagnostics.iter().cloned());
        whole(&delivery.files)
    };
    match need {
        Need::Highlighting => whole(std::slice::from_ref(&state.inputs.setup.highlight_stylesheet)),
        Need::Math => {
            whole(&katex::files(state.config()).map_err(|error| diagnostics.push(error)).unwrap_or_default())
        }
        Need::Delivery(part, name) => delivered(*part, name),
        Need::Joined(names) => delivered(Part::Asset, names),
        Need::ImageCopy(copy) => {
            state.inputs.setup.cache.keep_image(copy.key);
            let (state, recipe) = (state.clone(), (**copy).clone());
            let bytes = LazyLock::new(Box::new(move || resized(&state, &recipe)) as Box<_>);
            vec![(copy.route.clone(), Payload::Image(copy.digest, Arc::new(bytes)))]
        }
        Need::Copied(_) => Vec::new(),
    }
}

fn resized(state: &SiteState, recipe: &ImageCopy) -> Option<Arc<[u8]>> {
    let file = state.file(state.site().file_at(&recipe.original)?)?;
    let image =
        state.images.get(file, &recipe.original, &recipe.widths, &state.inputs.setup.cache).ok()??;
    Some(image.copies.iter().find(|copy| copy.route == recipe.route)?.bytes.clone())
}
