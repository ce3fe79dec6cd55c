//! `site`, in the language of the page that is being rendered.

use std::sync::Arc;

use minijinja::value::{Enumerator, Object, ObjectRepr};
use minijinja::{Value, context};

use super::object_with_fields;
use super::page::{PageList, PageValue};
use crate::render::job::Job;
use crate::site::Edition;

#[derive(Debug)]
pub(super) struct SiteValue(pub Arc<Job>);

object_with_fields!(
    SiteValue,
    ["title", "description", "author", "base_url", "url", "language", "data", "extra"]
);

impl SiteValue {
    fn field(&self, name: &str) -> Option<Value> {
        let job = &self.0;
        let (config, edition, index) = (job.world.config(), job.edition(), job.page().edition);
        if matches!(name, "title" | "url" | "home" | "languages" | "taxonomies") {
            job.read_index();
        }
        Some(match name {
            "title" => edition.title.as_str().into(),
            "description" => edition.description.as_deref()?.into(),
            "author" => config.settings.author.as_deref()?.into(),
            "base_url" => config.base_url.permalink("/").into(),
            "url" => config.base_url.href(&job.world.site.pages[edition.root].route).into(),
            "home" => PageValue::of(job, edition.root),
            "language" => edition.language.as_str().into(),
            "dir" => edition.direction().into(),
            "languages" => job
                .world
                .site
                .editions
                .iter()
                .enumerate()
                .map(|(index, edition)| self.language(index, edition))
                .collect::<Vec<_>>()
                .into(),
            "data" => job.engine().data.clone(),
            "extra" => job.engine().extra.clone(),
            "pages" => PageList::of(job, move |site| &site.editions[index].pages),
            "taxonomies" => {
                Value::from_pairs(edition.taxonomies.iter().enumerate().map(|(place, taxonomy)| {
                    let (job, count) = (job.clone(), taxonomy.terms.len());
                    (
                        taxonomy.name.as_str(),
                        Value::from_object(Terms { job, edition: index, taxonomy: place, count }),
                    )
                }))
            }
            "search" if config.settings.search => {
                context! { index => config.base_url.href(&edition.search_index_route()), engine => config.base_url.href(Edition::SEARCH_ENGINE_ROUTE) }
            }
            _ => return None,
        })
    }

    /// A language for the switcher, which leads to this page in it or else to its home.
    fn language(&self, index: usize, edition: &Edition) -> Value {
        let (job, site) = (&self.0, &self.0.world.site);
        if site.editions.len() > 1 {
            job.read_page();
        }
        let translated = Some(site.translated(job.id, index)).filter(|&id| site.pages[id].edition == index);
        let url = job.world.config().base_url.href(&site.pages[translated.unwrap_or(edition.root)].route);
        context! { code => &edition.language, name => &edition.name, dir => edition.direction(), url }
    }
}

#[derive(Debug)]
struct Terms {
    job: Arc<Job>,
    edition: usize,
    taxonomy: usize,
    count: usize,
}

impl Object for Terms {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, index: &Value) -> Option<Value> {
        index
            .as_usize()
            .filter(|&index| index < self.count)
            .map(|index| term(&self.job, self.edition, self.taxonomy, index))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.count)
    }
}

pub(super) fn term(job: &Arc<Job>, edition: usize, taxonomy: usize, index: usize) -> Value {
    let term = &job.world.site.editions[edition].taxonomies[taxonomy].terms[index];
    let pages =
        PageList::of(job, move |site| &site.editions[edition].taxonomies[taxonomy].terms[index].pages);
    context! { name => &term.name, url => job.world.config().base_url.href(&term.route), pages }
}
