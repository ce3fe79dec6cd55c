//! `page`, and lists of pages.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use minijinja::value::{DynObject, Enumerator, Object, ObjectRepr, Serde};
use minijinja::{Value, context};

use super::{object_with_fields, or_undefined};
use crate::reads::Key;
use crate::render::job::{Job, Stage};
use crate::render::outline::{Heading, Outline};
use crate::render::{Body, Need};
use crate::site::{Page, PageId, PageKind, Site};
use crate::url;

/// Makes the key for a part of the body at a route.
type BodyKey = fn(String) -> Key;

#[derive(Debug)]
pub(in crate::render) struct PageValue {
    job: Arc<Job>,
    id: PageId,
}

object_with_fields!(
    PageValue,
    ["title", "url", "permalink", "date", "updated", "kind", "language", "source_path", "meta"],
    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        Some(self.id.cmp(&other.downcast_ref::<Self>()?.id))
    }
);

impl PageValue {
    pub fn of(job: &Arc<Job>, id: PageId) -> Value {
        Value::from_object(Self { job: job.clone(), id })
    }

    pub fn posts(&self) -> Value {
        let id = self.id;
        PageList::of(&self.job, move |site| site.posts(id))
    }

    fn page(&self) -> &Page {
        &self.job.world.site.pages[self.id]
    }

    fn field(&self, name: &str) -> Option<Value> {
        // Another page's fields can depend on the job too: on its stage, and on whether the page is its own.
        self.job.read_page();
        if self.id != self.job.id {
            self.job.read_index();
        }
        let (page, world) = (self.page(), &self.job.world);
        let (config, edition) = (world.config(), world.site.edition(self.id));
        let file = || world.text(self.id).map(|text| text.source.name.as_str());
        Some(match name {
            "title" | "label" if page.kind == PageKind::NotFound && page.source.is_none() => {
                world.engine.string(&edition.language, "not_found").unwrap_or("Page not found").into()
            }
            "title" => page.title.as_str().into(),
            "label" => page.label().into(),
            "kind" => page.kind.name().into(),
            "url" => config.base_url.href(&page.route).into(),
            // Each page of a listing has an address of its own to give to search engines.
            "permalink" if self.id == self.job.id => {
                config.base_url.permalink(&self.job.current_route()).into()
            }
            "permalink" => config.base_url.permalink(&page.route).into(),
            "date" => page.date.as_ref()?.to_string().into(),
            "language" => edition.language.as_str().into(),
            "dir" => edition.direction().into(),
            "source_path" => file()?.into(),
            "edit_url" => {
                config.settings.edit_url.as_ref()?.replace("{path}", &url::encode_path(file()?)).into()
            }
            "title_in_content" => page.has_title_in_content().into(),
            "meta" => Value::from_object(Meta(Self { job: self.job.clone(), id: self.id })),
            "content" => self.shown(Key::Body, |body| (&body.content, &body.record.needs))?,
            "summary" => self.shown(Key::Teaser, |body| (&body.summary, &body.summary_needs))?,
            "toc" => toc(&mut self.outline(Key::Body).headings.as_slice(), 0),
            "word_count" => self.outline(Key::Body).words.into(),
            "reading_time" => self.outline(Key::Teaser).minutes().into(),
            _ => {
                return self
                    .relation(name)
                    .unwrap_or_else(|| page.get(name).map(|value| Serde(value).into()));
            }
        })
    }

    /// The fields that depend on other pages. `None` if `name` is not one of them.
    fn relation(&self, name: &str) -> Option<Option<Value>> {
        let (job, id, page) = (&self.job, self.id, self.page());
        let one = |other: Option<PageId>| other.map(|other| PageValue::of(job, other));
        let many =
            |ids: &[PageId]| Some(ids.iter().map(|&id| PageValue::of(job, id)).collect::<Vec<_>>().into());
        let is_listing = page.kind != PageKind::Page;
        let value = match name {
            "previous" => one(page.previous),
            "next" => one(page.next),
            "ancestors" => many(&job.world.site.ancestors(id)),
            "translations" => many(&page.translations),
            "backlinks" => many(self.backlinks()),
            "pages" if is_listing => Some(PageList::of(job, move |site| &site.pages[id].pages)),
            "sections" if is_listing => many(&page.sections),
            "terms" => Some(self.terms()),
            "feeds" => Some(self.feeds()),
            _ => return None,
        };
        job.read_index();
        Some(value)
    }

    /// Only a layout may read a rendered body, so that bodies never wait for each other.
    fn body(&self, key: BodyKey) -> Option<&Body> {
        let body = self.job.world.body(self.id).filter(|_| self.job.stage == Stage::Layout)?;
        // A layout always depends on its own page's body.
        if self.id != self.job.id {
            self.job.read(key(self.page().route.clone()));
        }
        Some(body)
    }

    /// Some HTML of the body, whose needs become the needs of the page that shows it.
    fn shown(&self, key: BodyKey, part: fn(&Body) -> (&Value, &BTreeSet<Need>)) -> Option<Value> {
        let (html, needs) = part(self.body(key)?);
        self.job.progress().needs.extend(needs.iter().cloned());
        Some(if html.is_undefined() { "".into() } else { html.clone() })
    }

    fn outline(&self, key: BodyKey) -> Arc<Outline> {
        let own = || self.job.progress().outline.clone().filter(|_| self.id == self.job.id);
        let generated = || self.page().source.is_none().then(Arc::default);
        self.body(key).and_then(|body| body.outline.clone()).or_else(own).or_else(generated).unwrap_or_else(
            || {
                let survey = self.job.world.survey(self.id);
                self.job.read(Key::Sources);
                self.job.progress().findings.reads.extend(&survey.reads);
                survey.outline.clone()
            },
        )
    }

    fn backlinks(&self) -> &[PageId] {
        if self.job.stage == Stage::Layout {
            self.job.read(Key::Backlinks(self.page().route.clone()));
            return self.job.world.backlinks(self.id);
        }
        let (pages, reads) = self.job.world.surveyed_backlinks(self.id);
        self.job.read(Key::Sources);
        self.job.progress().findings.reads.extend(reads);
        pages
    }

    fn terms(&self) -> Value {
        let (page, world) = (self.page(), &self.job.world);
        let taxonomies = world.site.edition(self.id).taxonomies.iter().enumerate();
        Value::from_pairs(taxonomies.map(|(index, taxonomy)| {
            let own = page.terms.iter().filter(|(known, _)| *known == index);
            (
                taxonomy.name.as_str(),
                own.map(|&(_, term)| super::site::term(&self.job, page.edition, index, term))
                    .collect::<Vec<_>>(),
            )
        }))
    }

    /// The feeds that this page should announce: the site's, then its own.
    fn feeds(&self) -> Value {
        let (site, config) = (&self.job.world.site, self.job.world.config());
        let root = site.edition(self.id).root;
        let owners = [Some(root), Some(self.id).filter(|&id| id != root)].into_iter().flatten();
        let feeds =
            owners.filter(|&id| site.has_feeds(id, config) && !site.posts(id).is_empty()).flat_map(|id| {
                config.settings.feeds.iter().map(move |feed| {
                    let url = config.base_url.href(&format!("{}{}", site.pages[id].route, feed.file_name()));
                    context! { type => feed.media_type(), url, title => site.feed_title(id) }
                })
            });
        feeds.collect::<Vec<_>>().into()
    }
}

/// `page.meta`, which converts only the keys that are read.
#[derive(Debug)]
struct Meta(PageValue);

impl Object for Meta {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.0.page().get(key.as_str()?).map(|value| Serde(value).into())
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Values(self.0.page().meta().into_iter().flatten().map(|(key, _)| key.into()).collect())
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

/// The pages that a listing holds.
pub(in crate::render) fn pages_of(job: &Arc<Job>) -> Value {
    or_undefined(PageValue { job: job.clone(), id: job.id }.field("pages"))
}

type Select = Box<dyn Fn(&Site) -> &[PageId] + Send + Sync>;

/// A list that the site already holds, which may be too long to copy for each page.
pub(super) struct PageList {
    job: Arc<Job>,
    select: Select,
}

impl PageList {
    pub fn of(job: &Arc<Job>, select: impl Fn(&Site) -> &[PageId] + Send + Sync + 'static) -> Value {
        job.read_index();
        Value::from_object(Self { job: job.clone(), select: Box::new(select) })
    }

    fn ids(&self) -> &[PageId] {
        (self.select)(&self.job.world.site)
    }
}

impl std::fmt::Debug for PageList {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} pages", self.ids().len())
    }
}

impl Object for PageList {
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
