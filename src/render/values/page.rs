//! `page`, and lists of pages.

use std::cmp::Ordering;
use std::sync::Arc;

use minijinja::value::{DynObject, Enumerator, Object, ObjectRepr};
use minijinja::{Value, context};

use super::fields::object_with_fields;
use crate::assets::Need;
use crate::render::job::Job;
use crate::render::outline::{Heading, Outline};
use crate::render::plain::from_json;
use crate::render::view::{PageFacts, PageList, TermFacts};
use crate::site::{PageId, PageKind};
use crate::source::path;
use crate::url;

#[derive(Debug)]
pub(in crate::render) struct PageValue {
    job: Arc<Job>,
    pub id: PageId,
}

object_with_fields!(
    PageValue,
    ["title", "url", "permalink", "date", "updated", "kind", "language", "source_path", "meta"],
    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        Some(self.job.view.compare(self.id, other.downcast_ref::<Self>()?.id))
    }
);

impl PageValue {
    /// The names that [`PageValue::field`] knows, beside the keys of the front matter.
    pub const FIELDS: &str = "ancestors backlinks content date dir edit_url fallback feeds is_unlisted item kind label language markdown_url meta newer next older pages \
        permalink previous print_url reading_time sections source_path summary terms title title_in_content toc translations \
        updated url version word_count";

    pub fn of(job: &Arc<Job>, id: PageId) -> Value {
        Value::from_object(Self { job: job.clone(), id })
    }

    pub fn posts(&self, has_pinned_first: bool) -> Value {
        list_value(
            &self.job,
            if has_pinned_first { PageList::PinnedFirst(self.id) } else { PageList::Posts(self.id) },
        )
    }

    /// The post that is `step` places older, among those of its section.
    fn by_date(&self, step: isize) -> Option<Value> {
        let posts = self.job.view.list(PageList::Posts(*self.job.view.ancestors(self.id).last()?));
        let place = posts.iter().position(|&id| id == self.id)?;
        Some(Self::of(&self.job, *posts.get(place.checked_add_signed(step)?)?))
    }

    fn field(&self, name: &str) -> Option<Value> {
        let (job, view, id) = (&self.job, &self.job.view, self.id);
        let (page, config) = (view.page(id), view.config());
        let one = |other: Option<PageId>| Some(PageValue::of(job, other?));
        let many = |ids: &[PageId]| ids.iter().map(|&id| PageValue::of(job, id)).collect::<Vec<_>>().into();
        let is_listing = page.kind != PageKind::Page;
        Some(match name {
            "title" | "label" if page.kind == PageKind::NotFound && page.file().is_none() => {
                view.setup().string(page.language().tag(), "not_found").unwrap_or("Page not found").into()
            }
            "title" | "label" if page.kind == PageKind::Archive => {
                view.setup().string(page.language().tag(), "archive").unwrap_or("Archive").into()
            }
            "title" => page.title.into(),
            "label" => page.label().into(),
            "kind" => page.kind.name().into(),
            "url" => config.base_url.href(page.route).into(),
            "permalink" if let Some((original, _)) = page.original() => {
                config.base_url.permalink(original).into()
            }
            // Each page of a listing has an address of its own to give to search engines.
            "permalink" if id == view.own_id() => {
                config.base_url.permalink(&listing_route(page.route, job.progress().listing.0)).into()
            }
            "permalink" => config.base_url.permalink(page.route).into(),
            "date" => page.date?.to_string().into(),
            "language" => page.language().tag().into(),
            "dir" => page.language().direction().into(),
            "source_path" => page.file()?.into(),
            "edit_url" => {
                let (pattern, file) = (config.settings.edit_url.as_ref()?, page.file()?);
                let in_content = path::relative(config.content_folder(), file);
                pattern
                    .replace("{path}", &url::encode_path(file))
                    .replace("{page}", &url::encode_path(&in_content))
                    .into()
            }
            "title_in_content" => page.has_title_in_content().into(),
            "meta" => Value::from_object(Meta { job: job.clone(), id }),

            "content" => view.body(id).map(|body| self.shown(&body.content.0, &body.effects.needs))?,
            "summary" => view.teaser(id).map(|teaser| self.shown(&teaser.summary.0, &teaser.needs))?,
            "toc" => toc(&mut self.outline(page).headings.as_slice(), 0),
            "word_count" => self.outline(page).length.words.into(),
            "reading_time" => view
                .teaser(id)
                .map_or_else(|| self.outline(page).length.minutes(), |teaser| teaser.minutes)
                .into(),

            "previous" => one(view.relatives(id).previous)?,
            "next" => one(view.relatives(id).next)?,
            "ancestors" => many(&view.ancestors(id)),
            "translations" => many(&view.relatives(id).translations),
            "backlinks" => many(view.backlinks(id)),
            "pages" if is_listing => list_value(job, PageList::Listed(id)),
            "sections" if is_listing => many(view.list(PageList::Sections(id))),
            "terms" => self.terms(),
            "feeds" => self.feeds(),
            _ => front_matter(job, id, name).or_else(|| self.unless_given(page, name))?,
        })
    }

    /// The fields that a front matter key of the same name hides: `version` or `item` may well be an author's own key.
    fn unless_given(&self, page: PageFacts, name: &str) -> Option<Value> {
        let config = self.job.view.config();
        Some(match name {
            "updated" => page.updated()?.to_string().into(),
            "version" => config.settings.versions.get(page.language().version())?.name.as_str().into(),
            "markdown_url" => config.base_url.href(&page.markdown_route()?).into(),
            "newer" => self.by_date(-1)?,
            "older" => self.by_date(1)?,
            "print_url" if config.settings.print => {
                config.base_url.href(self.job.view.page(self.job.view.relatives(self.id).print?).route).into()
            }
            "is_unlisted" => page.is_unlisted().into(),
            "item" => self.job.view.item_variables(self.id)?[0].1.clone(),
            "fallback" => {
                let (route, language) = page.original()?;
                context! { url => config.base_url.href(route), language => language.tag(), dir => language.direction() }
            }
            _ => return None,
        })
    }

    /// Some HTML of the body, whose needs become the needs of the page that shows it.
    fn shown(&self, html: &Value, needs: &[Need]) -> Value {
        self.job.progress().needs.extend(needs.iter().filter(|need| need.is_for_head()).cloned());
        html.clone()
    }

    fn outline(&self, page: PageFacts) -> Arc<Outline> {
        let view = &self.job.view;
        if let Some(body) = view.body(self.id) {
            return body.outline.clone();
        }
        let own = self.job.progress().outline.clone();
        let outline = match own {
            Some(outline) if self.id == view.own_id() => outline,
            _ if page.file().is_none() => Arc::default(),
            _ => view.surveyed_outline(self.id),
        };
        if !outline.is_incomplete || self.job.progress().is_for_outline {
            return outline;
        }
        view.evaluated_outline(self.id, |other| self.job.callbacks.evaluated_outline(other))
    }

    fn terms(&self) -> Value {
        let (job, taxonomies) = (&self.job, self.job.view.config().settings.taxonomy_names());
        Value::from_pairs(taxonomies.enumerate().map(|(index, name)| {
            (name, job.view.terms_of(self.id, index).map(|term| term_value(job, term)).collect::<Vec<_>>())
        }))
    }

    /// The feeds that this page should announce: the site's, then its own.
    fn feeds(&self) -> Value {
        let (config, mut feeds) = (self.job.view.config(), Vec::new());
        for (route, title, is_home) in self.job.view.feeds(self.id) {
            for feed in &config.settings.feeds {
                let Some(url) = feed.route(route, is_home).map(|route| config.base_url.href(&route)) else {
                    continue;
                };
                feeds.push(context! { type => feed.media_type(), url, title => &title });
            }
        }
        feeds.into()
    }
}

/// A list or a map of the job's own page is converted once, however many components ask for it.
fn front_matter(job: &Job, id: PageId, key: &str) -> Option<Value> {
    let value = job.view.page(id).get(key)?;
    if id != job.view.own_id() || !(value.is_array() || value.is_object()) {
        return Some(from_json(value));
    }
    Some(job.progress().front_matter.entry(key.into()).or_insert_with(|| from_json(value)).clone())
}

/// The route of one page of the listing at `route`, where the first is the listing's own.
pub(in crate::render) fn listing_route(route: &str, number: usize) -> String {
    match number {
        0 | 1 => route.to_owned(),
        _ => format!("{}/page/{number}/", route.trim_end_matches(".html").trim_end_matches('/')),
    }
}

/// `page.meta`, which converts only the keys that are read.
#[derive(Debug)]
struct Meta {
    job: Arc<Job>,
    id: PageId,
}

impl Object for Meta {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        front_matter(&self.job, self.id, key.as_str()?)
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let meta = self.job.view.page(self.id).meta();
        Enumerator::Values(meta.into_iter().flatten().map(|(key, _)| key.into()).collect())
    }
}

/// Takes the headings at the front that are deeper than `level`, each with those under it.
fn toc(headings: &mut &[Heading], level: u8) -> Value {
    let mut entries = Vec::new();
    while let Some((heading, rest)) = headings.split_first().filter(|(heading, _)| heading.level > level) {
        *headings = rest;
        let Heading { id, title, level } = heading;
        entries.push(context! { id, title, level, children => toc(headings, *level) });
    }
    entries.into()
}

pub(super) fn term_value(job: &Arc<Job>, TermFacts { name, route, pages }: TermFacts) -> Value {
    context! { name, url => job.view.config().base_url.href(route), pages => list_value(job, pages) }
}

pub(in crate::render) fn list_value(job: &Arc<Job>, list: PageList) -> Value {
    Value::from_object(ListValue { job: job.clone(), list })
}

struct ListValue {
    job: Arc<Job>,
    list: PageList,
}

impl ListValue {
    fn ids(&self) -> &[PageId] {
        self.job.view.list(self.list)
    }
}

impl std::fmt::Debug for ListValue {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} pages", self.ids().len())
    }
}

impl Object for ListValue {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, index: &Value) -> Option<Value> {
        self.ids().get(index.as_usize()?).map(|&id| PageValue::of(&self.job, id))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.ids().len())
    }
}
