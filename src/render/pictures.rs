//! Gives the site's own images their size, lazy loading and smaller copies, and diagrams their frame.

use std::sync::Arc;

use super::job::Job;
use crate::assets::{ImageCopy, Need};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::images::Image;
use crate::images::location::{self, Failure};
use crate::source::path;
use crate::tree::{Element, NodeId, Tree, html};
use crate::{diagram, url};

pub(super) fn size_all(job: &Job, tree: &mut Tree) {
    let (all, settings) =
        (tree.select_elements(|element| element.name == "img"), &job.view.config().settings.images);
    if all.len() > 1 && !settings.widths.is_empty() {
        let routes = all
            .iter()
            .filter(|&&id| takes_copies(tree, id))
            .filter_map(|&id| copied_route(job, tree.element(id)?.get("src")?));
        let resizable: Vec<String> =
            routes.filter(|route| !path::has_extension(route, &["svg", "gif"])).collect();
        job.view.prepare_images(&resizable, &settings.widths);
    }
    for id in all {
        let widths = if takes_copies(tree, id) { settings.widths.as_slice() } else { &[] };
        let at = tree.location(id);
        let Some(element) = tree.element_mut(id) else { continue };
        if !settings.keep_location {
            remove_inline_location(job, element, &at);
        }
        let Some(route) = element.get("src").and_then(|src| copied_route(job, src)) else { continue };
        if let Some(image) = image(job, &route, widths, &at) {
            set_size(element, &image);
            if let Some(srcset) = srcset(job, &route, &image) {
                let width = element.get("width").and_then(|width| width.parse().ok()).unwrap_or(image.width);
                element.set("srcset", srcset);
                element.set("sizes", sizes(job, width));
            }
        }
        if element.get("loading").is_none() {
            element.set("loading", "lazy");
        }
    }
}

/// A photo that was pasted into the page is a `data:` URL.
fn remove_inline_location(job: &Job, element: &mut Element, at: &Location) {
    let Some(src) = element.get("src").filter(|src| src.starts_with("data:")) else { return };
    let src = location::removed_from_text(src).unwrap_or_else(|failure| {
        if let Failure::Unremovable(reason) = failure {
            job.report(location::held_back(at.file(), &reason).at(at.clone()));
        }
        String::new()
    });
    element.set("src", src);
}

/// Not if its author has given the choices.
fn takes_copies(tree: &Tree, image: NodeId) -> bool {
    let in_picture = tree.parent(image).is_some_and(|parent| tree.is(parent, "picture"));
    !in_picture && tree.node(image).attribute("srcset").is_none()
}

/// How wide an image is shown that would take `width` pixels if the column let it.
pub(super) fn sizes(job: &Job, width: u32) -> String {
    let width = job.view.setup().column.map_or(width, |column| column.min(width));
    format!("(max-width: {width}px) 100vw, {width}px")
}

/// The route of the copied file that a resolved URL leads to.
pub(super) fn copied_route(job: &Job, href: &str) -> Option<String> {
    let route = url::decode(url::split_path(href).0.strip_prefix(job.view.config().base_url.path())?);
    job.view.copied_file(&route)?;
    Some(route.into_owned())
}

/// One of the site's files as an image, with its copies published. A damaged one is reported `at` its use.
pub(super) fn image(job: &Job, route: &str, widths: &[u32], at: &Location) -> Option<Arc<Image>> {
    let image = match job.view.image(route, widths) {
        Ok(image) => image?,
        Err(reason) => {
            let name = job.view.copied_file(route)?;
            let warning = Diagnostic::warning(
                Code::Image,
                format!("`{name}` is copied as it is, because it cannot be decoded: {reason}"),
            );
            job.report(warning.at(at.clone()).with_hint("save it again from an image editor"));
            return None;
        }
    };
    for key in &image.refused {
        job.need(Need::Remembered(*key));
    }
    for copy in &image.copies {
        job.need(Need::ImageCopy(Box::new(ImageCopy {
            route: copy.route.clone(),
            digest: copy.digest,
            key: copy.key,
            original: route.to_owned(),
            widths: widths.to_vec(),
        })));
    }
    Some(image)
}

/// The copies and the original at `route` with their widths, if there are copies.
pub(super) fn srcset(job: &Job, route: &str, image: &Image) -> Option<String> {
    let all = image.copies.iter().map(|copy| (copy.route.as_str(), copy.width)).chain([(route, image.width)]);
    let candidates: Vec<String> =
        all.map(|(route, width)| format!("{} {width}w", job.view.config().base_url.href(route))).collect();
    (candidates.len() > 1).then(|| candidates.join(", "))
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
        if let Some(side) = side {
            element.set(name, side.to_string());
        }
    }
}

/// A drawing with ids of its own, in a frame that scrolls. It needs no stylesheet.
pub(super) fn write_diagram(job: &Job, drawing: &str, title: Option<&str>, out: &mut String) {
    out.push_str("<figure class=\"mq-diagram\"><div tabindex=\"0\" style=\"overflow-x:auto;padding:.5rem\">");
    out.push_str(&drawing.replace(diagram::ID, &format!("mq-{}", job.next_uid("diagram"))));
    out.push_str("</div>");
    if let Some(title) = title {
        out.extend(["<figcaption>", &html::escaped(title), "</figcaption>"]);
    }
    out.push_str("</figure>\n");
}
