//! Turns what a page needs into files.

use std::sync::{Arc, LazyLock};

use super::outputs::Payload;
use crate::assets::{ImageCopy, Need, Published, katex};
use crate::diagnostic::Diagnostic;
use crate::render::SiteState;

/// The generated files that a need stands for, by route.
pub(super) fn files(state: &Arc<SiteState>, need: &Need) -> Result<Vec<(String, Payload)>, Diagnostic> {
    let whole = |files: &[Published]| {
        files.iter().map(|file| (file.route.to_string(), Payload::Bytes(file.bytes.clone()))).collect()
    };
    let catalog = &state.inputs.templates.catalog;
    Ok(match need {
        Need::Highlighting => whole(std::slice::from_ref(&state.inputs.setup.highlight_stylesheet)),
        Need::Math => whole(&katex::files(state.config())?),
        Need::Companions(key) => {
            whole(catalog.with_key(key).map_or(&[], |id| &catalog.definitions[id].companions))
        }
        Need::Joined(names) => whole(&[state.asset(names).file.clone()?]),
        Need::ImageCopy(copy) => {
            state.inputs.setup.cache.keep_image(copy.key);
            let (state, recipe) = (state.clone(), (**copy).clone());
            let bytes = LazyLock::new(Box::new(move || resized(&state, &recipe)) as Box<_>);
            vec![(copy.route.clone(), Payload::Image(copy.digest, Arc::new(bytes)))]
        }
        Need::Copied(_) => Vec::new(),
    })
}

fn resized(state: &SiteState, recipe: &ImageCopy) -> Option<Arc<[u8]>> {
    let file = state.file(state.site().file_at(&recipe.original)?)?;
    let image =
        state.images.get(file, &recipe.original, &recipe.widths, &state.inputs.setup.cache).ok()??;
    Some(image.copies.iter().find(|copy| copy.route == recipe.route)?.bytes.clone())
}
