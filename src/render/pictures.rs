//! Gives the site's own images their size, lazy loading and smaller copies.

use std::sync::Arc;

use super::assets::{Need, Published};
use super::job::Job;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::images::{Image, is_image};
use crate::reads::Key;
use crate::site::Target;
use crate::tree::{Element, Tree};
use crate::url;

impl Job {
    pub(super) fn size_images(&self, tree: &mut Tree) {
        for id in tree.select_elements(|element| element.name == "img") {
            let in_picture = tree.parent(id).is_some_and(|parent| tree.is(parent, "picture"));
            let at = tree.location(id);
            let Some(element) = tree.element_mut(id) else { continue };
            let Some(index) = element.get("src").and_then(|src| self.file_at(src)) else { continue };
            let takes_copies = !in_picture && element.get("srcset").is_none();
            let widths =
                if takes_copies { self.world.config().settings.images.widths.as_slice() } else { &[] };
            if let Some(image) = self.image(index, widths, &at) {
                set_size(element, &image);
                if let Some(srcset) = self.srcset(index, &image) {
                    let width =
                        element.get("width").and_then(|width| width.parse().ok()).unwrap_or(image.width);
                    element.set("srcset", srcset);
                    element.set("sizes", format!("(max-width: {width}px) 100vw, {width}px"));
                }
            }
            if element.get("loading").is_none() {
                element.set("loading", "lazy");
            }
        }
    }

    /// The copied file that a resolved URL leads to.
    pub(super) fn file_at(&self, href: &str) -> Option<usize> {
        let route = url::split_path(href).0.strip_prefix(self.world.config().base_url.path())?;
        match self.world.site.at_route(&url::decode(route))? {
            Target::File(index) => Some(index),
            Target::Page(_) => None,
        }
    }

    /// One of the site's files as an image, with its copies published. A damaged one is reported `at` its use.
    pub(super) fn image(&self, index: usize, widths: &[u32], at: &Location) -> Option<Arc<Image>> {
        let file = self.world.file(index).filter(|file| is_image(&file.name))?;
        file.disk_path().into_iter().for_each(|path| self.read(Key::File(path.to_owned())));
        let image = self
            .world
            .images
            .get(file, &self.world.site.files[index].route, widths, &self.engine().cache)
            .unwrap_or_else(|reason| {
                let warning = Diagnostic::warning(
                    Code::Image,
                    format!("`{}` is copied as it is, because it cannot be decoded: {reason}", file.name),
                );
                self.report(warning.at(at.clone()).with_hint("save it again from an image editor"));
                None
            })?;
        for copy in &image.copies {
            self.need(Need::Generated(Arc::new(Published {
                route: copy.route.clone(),
                bytes: copy.bytes.clone(),
            })));
        }
        Some(image)
    }

    /// The copies and the original with their widths, if there are copies.
    pub(super) fn srcset(&self, index: usize, image: &Image) -> Option<String> {
        let all = image
            .copies
            .iter()
            .map(|copy| (&copy.route, copy.width))
            .chain([(&self.world.site.files[index].route, image.width)]);
        let candidates: Vec<String> = all
            .map(|(route, width)| format!("{} {width}w", self.world.config().base_url.href(route)))
            .collect();
        (candidates.len() > 1).then(|| candidates.join(", "))
    }
}

/// Fills in the sides that the author left out, in proportion.
fn set_size(element: &mut Element, image: &Image) {
    let scaled = |given: &str, from: u32, to: u32| {
        Some(u64::from(given.parse::<u32>().ok()?) * u64::from(to) / u64::from(from.max(1)))
    };
    let (width, height) = match (element.get("width"), element.get("height")) {
        (None, None) => (Some(image.width.into()), Some(image.height.into())),
        (Some(width), None) => (None, scaled(width, image.width, image.height)),
        (None, Some(height)) => (scaled(height, image.height, image.width), None),
        _ => (None, None),
    };
    for (name, side) in [("width", width), ("height", height)] {
        side.into_iter().for_each(|side| element.set(name, side.to_string()));
    }
}
