//! Splits a list over the pages of a listing.

use minijinja::{Value, context};

use super::job::Job;
use super::plain::or_undefined;
use super::values::listing_route;

/// What a paginator has.
pub(super) const FIELDS: &str = "count next number pages previous url";

/// The part of `items` that the page being rendered shows. Asking is what makes a listing have pages.
pub(super) fn paginate(job: &Job, items: &Value, size: Option<usize>) -> Value {
    let (config, route, total) = (job.view.config(), job.view.own().route, items.len().unwrap_or(0));
    let size = match size.unwrap_or(config.settings.paginate) {
        0 => total.max(1),
        size => size,
    };
    let count = total.div_ceil(size).max(1);
    let mut progress = job.progress();
    progress.listing.1 = Some(count);
    let number = progress.listing.0.clamp(1, count);
    drop(progress);
    let shown: Vec<Value> = ((number - 1) * size..total.min(number.saturating_mul(size)))
        .filter_map(|index| items.get_item_by_index(index).ok())
        .collect();
    let url = |number: usize| {
        or_undefined(
            (1..=count).contains(&number).then(|| config.base_url.href(&listing_route(route, number))),
        )
    };
    context! { pages => shown, number, count, url => url(number), previous => url(number - 1), next => url(number + 1) }
}
