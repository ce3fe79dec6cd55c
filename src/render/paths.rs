//! What a template means by a path: `url()`, `get_page()` and `image()`.

use std::sync::Arc;

use minijinja::{Value, context};

use super::job::Job;
use super::plain::or_undefined;
use super::values::PageValue;
use super::view::Found;
use super::{pictures, props};
use crate::assets::Need;
use crate::config::HtmlMode;
use crate::diagnostic::Location;
use crate::site::PageId;
use crate::transform::Link;
use crate::url;

/// `template` is the name of the one that asks.
pub(super) fn url_of(
    job: &Job,
    typed: &str,
    from: Option<PageId>,
    is_absolute: bool,
    template: &str,
) -> String {
    if url::is_absolute(typed) || typed.starts_with('#') {
        let mut caller = job.caller();
        // The text may be any page's front matter.
        Arc::make_mut(&mut caller.settings).html = HtmlMode::Sanitize;
        let is_refused = props::policy(job, &caller).refuse_url(typed, true).is_some();
        return if is_refused { String::new() } else { typed.to_owned() };
    }
    let base = &job.view.config().base_url;
    let (path, rest) = url::split_path(typed);
    let href = match find(job, path, from) {
        Some(found) => base.href(found.route),
        None => {
            let route = format!("/{}", path.trim_start_matches(['/', '.']));
            check_later(job, typed, &route, template);
            format!("{}{}", base.path(), url::encode(&route))
        }
    };
    (if is_absolute { base.absolute(&href) } else { href }) + rest
}

pub(super) fn page(job: &Arc<Job>, path: &str) -> Option<Value> {
    Some(PageValue::of(job, find(job, path, None)?.page?))
}

pub(super) fn image(job: &Job, path: &str, from: Option<PageId>, width: Option<u32>) -> Option<Value> {
    let config = job.view.config();
    // A `url` prop arrives with the base path.
    let resolved = pictures::copied_route(job, path).map(|route| url::encode_path(&route).into_owned());
    let route =
        find(job, resolved.as_deref().unwrap_or(path), from).filter(|found| found.page.is_none())?.route;
    let widths = match width {
        Some(width) => &[width, width.saturating_mul(2)],
        None => config.settings.images.widths.as_slice(),
    };
    let original = config.base_url.href(route);
    let Some(image) = pictures::image(job, route, widths, &job.caller().at) else {
        return Some(context! { src => original });
    };
    let (src, width, height) = match image.copies.iter().find(|copy| Some(copy.width) == width) {
        Some(copy) => (config.base_url.href(&copy.route), copy.width, copy.height),
        None => match width.filter(|&width| width < image.width) {
            Some(width) => (original, width, image.height_at(width)),
            None => (original, image.width, image.height),
        },
    };
    let (srcset, sizes) = (or_undefined(pictures::srcset(job, route, &image)), pictures::sizes(job, width));
    Some(context! { src, width, height, srcset, sizes })
}

/// A path counts from the site's root or content folder, or else from the page's file. With `from`, that page's file comes first.
fn find<'a>(job: &'a Job, path: &str, from: Option<PageId>) -> Option<Found<'a>> {
    let from_root = || if path.starts_with('.') { None } else { job.view.find(&format!("/{path}"), "") };
    let found = match from.and_then(|id| job.view.page(id).file()) {
        Some(file) => job.view.find(path, file).or_else(from_root)?,
        None => from_root().or_else(|| job.view.find(path, &job.file_name()))?,
    };
    if found.page.is_none() {
        job.need(Need::Copied(found.route.to_owned()));
    }
    Some(found)
}

/// Has a route checked at the end of the build, if it was typed in the template, in a list that its call gives,
/// in the page's front matter or in the settings.
fn check_later(job: &Job, typed: &str, route: &str, template: &str) {
    let in_template = job.view.template_source(template).and_then(|source| {
        let at =
            ['"', '\''].iter().find_map(|quote| source.text.find(&format!("url({quote}{typed}{quote}")))? + 5;
        Some(source.at(at..at + typed.len()))
    });
    let in_page = job.view.own_text().and_then(|text| {
        let at = text.source.text[..job.view.own().body_start()].find(typed)?;
        Some(text.source.at(at..at + typed.len()))
    });
    if let Some(at) = in_template
        .or_else(|| place_in_list(&job.caller().at, typed))
        .or(in_page)
        .or_else(|| job.view.config().place_of_text(typed))
    {
        let route = Some(url::decode(route).into_owned());
        let link = Link { typed: typed.to_owned(), route, fragment: String::new(), is_wikilink: false, at };
        job.progress().findings.links.push(link);
    }
}

/// Where a call has this text as an item of a list or a value of a map. A whole prop is checked as a prop.
fn place_in_list(call: &Location, typed: &str) -> Option<Location> {
    let text = call.source.text.get(call.range.clone())?;
    for (at, _) in text.match_indices(typed) {
        if let Some(before) = text[..at].strip_suffix(['"', '\''])
            && before.trim_end().ends_with(['[', ',', ':'])
            && text[at + typed.len()..].starts_with(['"', '\''])
        {
            let start = call.range.start + at;
            return Some(call.source.at(start..start + typed.len()));
        }
    }
    None
}
