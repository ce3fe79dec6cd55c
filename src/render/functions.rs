//! The functions and filters that we add to MiniJinja's.

use jiff::tz::TimeZone;
use minijinja::value::{Kwargs, Rest, ValueKind};
use minijinja::{Environment, Error, ErrorKind, State, Value};

use super::failure::wrap;
use super::generated::Locale;
use super::job::Job;
use super::plain::as_text;
use super::props::{self, Argument};
use super::values::{self, CallScope, PageValue, PropSource};
use super::{call, cards, load, name_check, pagination, partial, paths, related};
use crate::assets::{Need, Published, joined};
use crate::diagnostic::{Diagnostic, Severity};
use crate::markdown::{unknown_tag, without_links};
use crate::site::date::Date;
use crate::site::{PageId, slug};
use crate::track::Part;
use crate::tree::{html, markup, plain};
use crate::url;

/// Those that content may use too, because they give no HTML.
pub(super) fn add_for_all(environment: &mut Environment) {
    environment.add_function("t", translate);
    environment.add_function("url", url_of);
    environment.add_function("get_page", get_page);
    environment.add_function("posts", posts);
    environment.add_filter("date", date);
    environment.add_filter("slugify", |text: &Value| slug::slugify(&as_text(text)));
    environment.add_filter("plain", plain);
    environment.add_filter("truncate", truncate);
    environment.add_filter("without_links", |text: &Value| without_links(&as_text(text)));
}

pub(super) fn add_for_templates(environment: &mut Environment) {
    environment.add_function("asset", asset);
    environment.add_function("social_card", cards::card);
    environment.add_function("check_name", name_check::check_name);
    environment.add_function("component", component);
    environment.add_function("icon_svg", name_check::icon);
    environment.add_function("image", image);
    environment.add_function("load", load::load);
    environment.add_function("navigation", |state: &State| Job::of(state).map(values::navigation));
    environment.add_function("optional_asset", optional_asset);
    environment.add_function("paginate", paginate);
    environment.add_function("partial", |state: &State, name: &str| {
        partial::render(&Job::of(state)?, name).map_err(wrap)
    });
    environment.add_function("related_pages", related);
    environment.add_filter("fit_lines", cards::fit_lines);
    environment.add_filter("markdown", markdown);
    environment.add_filter("prefix_ids", |html: &Value, prefix: &str| {
        let prefixed = markup::with_prefixed_ids(&as_text(html), &slug::slugify(prefix));
        if html.is_safe() { Value::from_safe_string(prefixed) } else { prefixed.into() }
    });
}

fn posts(page: &Value, options: Kwargs) -> Result<Value, Error> {
    let has_pinned_first = options.get::<Option<bool>>("pinned_first")?.unwrap_or(false);
    options.assert_all_used()?;
    Ok(page.downcast_object_ref::<PageValue>().map(|page| page.posts(has_pinned_first)).unwrap_or_default())
}

fn related(state: &State, page: &Value, count: Option<usize>) -> Result<Vec<Value>, Error> {
    let Some(page) = page.downcast_object_ref::<PageValue>() else { return Ok(Vec::new()) };
    Ok(related::pages(&Job::of(state)?, page.id, count.unwrap_or(3)))
}

fn plain(html: &Value, options: Kwargs) -> Result<String, Error> {
    let has_headings = options.get::<Option<bool>>("headings")?.unwrap_or(true);
    options.assert_all_used()?;
    let left_out: &[&str] = if has_headings { &[] } else { &["h1", "h2", "h3", "h4", "h5", "h6"] };
    Ok(plain::of_html_without(&as_text(html), left_out))
}

fn translate(state: &State, key: &str, values: Kwargs) -> Result<String, Error> {
    let job = Job::of(state)?;
    let text = job.view.setup().string(job.view.language().tag(), key).unwrap_or(key).to_owned();
    values.args().try_fold(text, |text, name| {
        Ok(text.replace(&format!("{{{name}}}"), &as_text(&values.get::<Value>(name)?)))
    })
}

/// Takes Jinja's arguments, by place or by name.
fn truncate(
    text: &Value,
    length: Option<usize>,
    cuts_words: Option<bool>,
    end: Option<&str>,
    options: Kwargs,
) -> Result<String, Error> {
    let (text, length) = (as_text(text), length.or(options.get("length")?).unwrap_or(255));
    let cuts_words = cuts_words.or(options.get("killwords")?).unwrap_or(false);
    let end = end.or(options.get("end")?).unwrap_or("…");
    let leeway = options.get::<Option<usize>>("leeway")?.unwrap_or(0);
    options.assert_all_used()?;
    if text.chars().nth(length.saturating_add(leeway)).is_none() {
        return Ok(text);
    }
    let room = length.saturating_sub(end.chars().count());
    if cuts_words {
        return Ok(text.chars().take(room).chain(end.chars()).collect());
    }
    Ok([markup::whole_words(&text, room), end].concat())
}

fn url_of(state: &State, typed: &Value, options: Kwargs) -> Result<String, Error> {
    let is_absolute = options.get::<Option<bool>>("absolute")?.unwrap_or(false);
    let from = page_in(&options)?;
    options.assert_all_used()?;
    let job = Job::of(state)?;
    Ok(typed
        .as_str()
        .map(|typed| paths::url_of(&job, typed.trim(), from, is_absolute, state.name()))
        .unwrap_or_default())
}

/// The page that `from=` names.
fn page_in(options: &Kwargs) -> Result<Option<PageId>, Error> {
    let Some(from) = options.get::<Option<Value>>("from")? else { return Ok(None) };
    let page = from
        .downcast_object_ref::<PageValue>()
        .ok_or_else(|| Error::new(ErrorKind::InvalidOperation, "`from` takes a page"))?;
    Ok(Some(page.id))
}

fn get_page(state: &State, path: &str) -> Result<Value, Error> {
    Ok(paths::page(&Job::of(state)?, path).unwrap_or_default())
}

fn asset(state: &State, first: String, more: Rest<String>) -> Result<String, Error> {
    let job = Job::of(state)?;
    let recipe = joined::recipe(&[vec![first], more.0].concat());
    let asset = job.view.delivery(Part::Asset, &recipe);
    if let Some(error) = asset.error() {
        return Err(wrap(error.clone()));
    }
    // A script may import stylesheets, which the template cannot link.
    job.need(if asset.links.is_empty() {
        Need::Joined(recipe.into())
    } else {
        Need::Delivery(Part::Asset, recipe.into())
    });
    Ok(job.view.config().base_url.href(asset.entry.as_deref().unwrap_or_default()))
}

/// A stylesheet's URL, or nothing if it holds no more than a comment.
fn optional_asset(state: &State, first: String, more: Rest<String>) -> Result<String, Error> {
    let recipe = joined::recipe(&[std::slice::from_ref(&first), &more].concat());
    let delivery = Job::of(state)?.view.delivery(Part::Asset, &recipe);
    let is_blank = |file: &Published| {
        let text = file.bytes.trim_ascii();
        text.is_empty()
            || (text.starts_with(b"/*") && memchr::memmem::find(text, b"*/") == Some(text.len() - 2))
    };
    if delivery.error().is_none() && delivery.files.iter().all(is_blank) {
        return Ok(String::new());
    }
    asset(state, first, more)
}

fn image(state: &State, path: &Value, options: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let (width, from) = (options.get::<Option<u32>>("width")?, page_in(&options)?);
    options.assert_all_used()?;
    let path = path.as_str().filter(|path| !url::is_absolute(path));
    Ok(path.and_then(|path| paths::image(&job, path, from, width)).unwrap_or_default())
}

fn paginate(state: &State, items: &Value, size: Option<usize>) -> Result<Value, Error> {
    let job = Job::of(state)?;
    if !job.view.is_for_layout() {
        return Err(Error::new(ErrorKind::InvalidOperation, "only a layout can paginate"));
    }
    let list = if items.kind() == ValueKind::Seq {
        items.clone()
    } else {
        items.try_iter()?.collect::<Vec<_>>().into()
    };
    Ok(pagination::paginate(&job, &list, size))
}

fn component(state: &mut State, name: &str, arguments: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let names = job.view.names();
    let template = names
        .component(name)
        .ok_or_else(|| wrap(unknown_tag(name, &names.mapping.vocabulary).with_severity(Severity::Error)))?;
    let as_html = |value: &Value| {
        if value.is_safe() { value.clone() } else { Value::from_safe_string(html::escaped(&as_text(value))) }
    };
    let (mut children, mut slots, mut given) = (as_html(&Value::UNDEFINED), Vec::new(), Vec::new());
    for key in arguments.args() {
        let value: Value = arguments.get(key)?;
        match key {
            "caller" => children = as_html(&value.call(state, &[])?),
            "children" => children = as_html(&value),
            "slots" => {
                slots = value
                    .try_iter()?
                    .map(|slot| (slot.to_string(), as_html(&value.get_item(&slot).unwrap_or_default())))
                    .collect()
            }
            _ => given.push(Argument::given(key, value)),
        }
    }
    let call = || {
        let declaration = job.view.definition(template).declaration.as_ref().map_err(Clone::clone)?;
        let caller = job.caller();
        let (props, faults) = props::bind(&job, name, declaration, given, &caller);
        let (errors, warnings): (Vec<_>, Vec<_>) = faults.into_iter().partition(Diagnostic::is_error);
        warnings.into_iter().for_each(|warning| job.report(warning.or_at(caller.at.clone())));
        errors.into_iter().next().map_or(Ok(()), Err)?;
        let (source, used) = (PropSource::Props(props), Default::default());
        let scope = CallScope { job: job.clone(), template, node: None, source, children, slots, used };
        call::run(&scope.into(), true)
    };
    job.nested(name, call).map(Value::from_safe_string).map_err(wrap)
}

fn markdown(state: &State, text: &Value, options: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let is_inline = options.get::<Option<bool>>("inline")?.unwrap_or(false);
    options.assert_all_used()?;
    job.callbacks
        .markdown(&job, &as_text(text), &job.caller(), is_inline)
        .map(Value::from_safe_string)
        .map_err(wrap)
}

fn date(state: &State, value: &Value, format: Option<&str>, options: Kwargs) -> Result<String, Error> {
    let format = format.or(options.get("format")?).unwrap_or("%B %-d, %Y");
    let is_local = options.get::<Option<bool>>("local")?.unwrap_or(false);
    options.assert_all_used()?;
    if !value.is_true() {
        return Ok(String::new());
    }
    let (zone, language) = if let Ok(job) = Job::of(state) {
        (job.view.config().time_zone.clone(), job.view.language().tag().to_owned())
    } else {
        Locale::of(state).map_or((TimeZone::UTC, String::new()), |it| (it.zone.clone(), it.language.clone()))
    };
    let date = Date::parse(&as_text(value), &zone).map_err(wrap)?;
    let local = is_local.then(|| date.with_names_in(&language, format));
    jiff::fmt::strtime::format(local.as_deref().unwrap_or(format), &date.zoned)
        .map_err(|error| Error::new(ErrorKind::InvalidOperation, error.to_string()))
}
