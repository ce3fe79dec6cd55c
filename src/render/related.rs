//! `related_pages()`: the pages that share the most with one, where a rare term counts for more.

use std::cmp::Reverse;
use std::sync::Arc;

use minijinja::Value;

use super::job::Job;
use super::values::PageValue;
use crate::site::PageId;

/// Of a term's pages, only so many on either side of this one are looked at.
const REACH: usize = 50;
/// To share these says nothing of a page's subject, or is shown in another way.
const PASSED_OVER: [&str; 3] = ["author", "authors", "series"];

struct Candidate {
    id: PageId,
    score: usize,
    /// The least number of places between the two pages in a term's list.
    distance: usize,
}

pub(super) fn pages(job: &Arc<Job>, own: PageId, count: usize) -> Vec<Value> {
    let (view, mut candidates) = (&job.view, Vec::<Candidate>::new());
    let taxonomies =
        view.config().settings.taxonomy_names().enumerate().filter(|(_, name)| !PASSED_OVER.contains(name));
    let mut places = foldhash::HashMap::default();
    for term in taxonomies.flat_map(|(taxonomy, _)| view.terms_of(own, taxonomy)) {
        let pages = view.list(term.pages);
        let Some(here) = pages.iter().position(|&id| id == own) else { continue };
        let weight = 1000 / (pages.len().ilog2() as usize + 1);
        for place in
            (here.saturating_sub(REACH)..pages.len().min(here + REACH + 1)).filter(|&place| place != here)
        {
            let index = *places.entry(pages[place]).or_insert_with(|| {
                candidates.push(Candidate { id: pages[place], score: 0, distance: usize::MAX });
                candidates.len() - 1
            });
            candidates[index].score += weight;
            candidates[index].distance = candidates[index].distance.min(place.abs_diff(here));
        }
    }
    candidates.sort_by_key(|candidate| (Reverse(candidate.score), candidate.distance));
    candidates.iter().take(count).map(|candidate| PageValue::of(job, candidate.id)).collect()
}
