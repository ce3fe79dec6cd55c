//! `site`, in the language of the page that is being rendered.

use std::sync::Arc;

use minijinja::value::{Enumerator, Object, ObjectRepr};
use minijinja::{Value, context};

use super::data;
use super::fields::object_with_fields;
use super::page::{PageValue, list_value, term_value};
use crate::config::Version;
use crate::render::job::Job;
use crate::render::view::PageList;
use crate::site::Edition;

#[derive(Debug)]
pub(in crate::render) struct SiteValue(pub Arc<Job>);

object_with_fields!(
    SiteValue,
    ["title", "description", "author", "base_url", "url", "language", "data", "extra"]
);

impl SiteValue {
    /// The names that [`SiteValue::field`] knows.
    pub const FIELDS: &str = "author base_url data description dir extra home language languages menu pages search taxonomies title url versions";

    fn field(&self, name: &str) -> Option<Value> {
        let (job, view) = (&self.0, &self.0.view);
        let (config, language) = (view.config(), view.language());
        Some(match name {
            "title" => view.site_title().into(),
            "description" => language.description()?.into(),
            "author" => config.settings.author.as_deref()?.into(),
            "base_url" => config.base_url.permalink("/").into(),
            "url" => config.base_url.href(view.home().1).into(),
            "home" => PageValue::of(job, view.home().0),
            "menu" => view.menu().iter().map(|&id| PageValue::of(job, id)).collect::<Vec<_>>().into(),
            "language" => language.tag().into(),
            "dir" => language.direction().into(),
            "languages" => {
                let value = |index| Value::from_object(LanguageValue { job: job.clone(), index });
                (0..view.languages().count()).map(value).collect::<Vec<_>>().into()
            }
            "versions" => {
                let version = |(index, version): (usize, &Version)| {
                    let url = match (view.route_in_version(index), version.url.as_deref().unwrap_or_default())
                    {
                        (Some(route), _) => config.base_url.href(route),
                        (None, typed) => typed.to_owned(),
                    };
                    context! { name => &version.name, label => version.label(), url, current => index == language.version(), latest => index == 0 }
                };
                config.settings.versions.iter().enumerate().map(version).collect::<Vec<_>>().into()
            }
            "data" => data::top(job),
            "extra" => view.setup().extra.clone(),
            "pages" => list_value(job, PageList::All),
            "taxonomies" => {
                Value::from_pairs(
                    config.settings.taxonomy_names().enumerate().map(|(taxonomy, name)| {
                        (name, Value::from_object(Terms { job: job.clone(), taxonomy }))
                    }),
                )
            }
            "search" if config.settings.search => {
                let index = config.base_url.href(&language.search_index_route());
                context! { index, engine => config.base_url.href(Edition::SEARCH_ENGINE_ROUTE) }
            }
            _ => return None,
        })
    }
}

/// A language for the switcher, which leads to this page in it or else to its home.
#[derive(Debug)]
struct LanguageValue {
    job: Arc<Job>,
    index: usize,
}

object_with_fields!(LanguageValue, ["code", "name", "dir", "url"]);

impl LanguageValue {
    fn field(&self, name: &str) -> Option<Value> {
        let view = &self.job.view;
        let language = view.languages().nth(self.index)?;
        Some(match name {
            "code" => language.tag().into(),
            "name" => language.name().into(),
            "dir" => language.direction().into(),
            "url" => view.config().base_url.href(view.route_in_language(self.index)).into(),
            _ => return None,
        })
    }
}

#[derive(Debug)]
struct Terms {
    job: Arc<Job>,
    taxonomy: usize,
}

impl Object for Terms {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, index: &Value) -> Option<Value> {
        Some(term_value(&self.job, self.job.view.term(self.taxonomy, index.as_usize()?)?))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.job.view.term_count(self.taxonomy))
    }
}
