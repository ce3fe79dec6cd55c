//! Turns what a page needs into files.

use std::sync::{Arc, LazyLock};

use super::outputs::Payload;
use crate::assets::{Card, ImageCopy, Need, Published, katex};
use crate::card;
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
        Need::Card(card) => {
            state.inputs.setup.cache.keep_image(card.key);
            let (state, recipe) = (state.clone(), (**card).clone());
            let bytes = LazyLock::new(Box::new(move || drawn(&state, &recipe)) as Box<_>);
            vec![(card.route.clone(), Payload::Card(Arc::new(bytes)))]
        }
        Need::Remembered(key) => {
            state.inputs.setup.cache.keep_image(*key);
            Vec::new()
        }
        Need::Copied(_) => Vec::new(),
    }
}

fn resized(state: &SiteState, recipe: &ImageCopy) -> Option<Arc<[u8]>> {
    let image = state.image(&recipe.original, &recipe.widths).ok()??;
    Some(image.copies.iter().find(|copy| copy.route == recipe.route)?.bytes.clone())
}

fn drawn(state: &SiteState, recipe: &Card) -> Result<Vec<u8>, String> {
    let setup = &state.inputs.setup;
    setup.cache.image_or_make(recipe.key, || {
        let bytes_at = |route| Some(Vec::from(state.file(state.site().file_at(route)?)?.bytes().ok()?));
        let images =
            recipe.images.iter().filter_map(|(address, route)| Some((address.as_str(), bytes_at(route)?)));
        card::draw(&recipe.svg, &setup.fonts, &images.collect::<Vec<_>>())
    })
}
