//! The functions and filters that we add to MiniJinja's.

use std::sync::Arc;

use minijinja::value::{Kwargs, Rest, ValueKind};
use minijinja::{Environment, Error, ErrorKind, State, Value, context};

use super::assets::Need;
use super::environment::as_text;
use super::failure::wrap;
use super::job::{Job, Stage};
use super::props::Argument;
use super::values::{self, CallScope, PageValue, Source};
use crate::diagnostic::{Diagnostic, Severity};
use crate::markdown::unknown_tag;
use crate::reads::Key;
use crate::site::date::Date;
use crate::site::{Target, slug};
use crate::transform::Link;
use crate::tree::{html, markup};
use crate::url;

/// The functions' names, which a prop that nothing declares must not hide.
pub(super) const NAMES: [&str; 13] = [
    "asset",
    "component",
    "dict",
    "get_page",
    "image",
    "namespace",
    "navigation",
    "paginate",
    "partial",
    "posts",
    "range",
    "t",
    "url",
];

/// Those that content may use too, because they give no HTML.
pub(super) fn add_for_all(environment: &mut Environment) {
    environment.add_function("t", translate);
    environment.add_function("url", url_of);
    environment.add_function("get_page", get_page);
    environment.add_function("posts", |page: &Value| {
        page.downcast_object_ref::<PageValue>().map(PageValue::posts).unwrap_or_default()
    });
    environment.add_filter("date", date);
    environment.add_filter("slugify", |text: &Value| slug::slugify(&as_text(text)));
    environment.add_filter("plain", |html: &Value| markup::to_plain(&as_text(html)));
    environment.add_filter("truncate", |text: &Value, length: Option<usize>| {
        markup::shortened(&as_text(text), length.unwrap_or(255))
    });
}

pub(super) fn add_for_templates(environment: &mut Environment) {
    environment.add_function("asset", asset);
    environment.add_function("component", component);
    environment.add_function("image", image);
    environment.add_function("navigation", |state: &State| Job::of(state).map(values::navigation));
    environment.add_function("paginate", paginate);
    environment
        .add_function("partial", |state: &State, name: &str| Job::of(state)?.partial(name).map_err(wrap));
    environment.add_filter("markdown", markdown);
}

fn translate(state: &State, key: &str, values: Kwargs) -> Result<String, Error> {
    let job = Job::of(state)?;
    let text = job.engine().string(&job.edition().language, key).unwrap_or(key).to_owned();
    values.args().try_fold(text, |text, name| {
        Ok(text.replace(&format!("{{{name}}}"), &as_text(&values.get::<Value>(name)?)))
    })
}

impl Job {
    /// Has a route checked at the end of the build, if it was typed in the page's front matter or in the settings.
    fn check_later(&self, typed: &str, route: &str) {
        let front_matter = self.world.text(self.id).zip(self.page().source.as_ref());
        let in_page = front_matter.and_then(|(text, source)| {
            text.source.text[..source.head.body_start]
                .find(typed)
                .map(|at| text.source.at(at..at + typed.len()))
        });
        if let Some(at) = in_page.or_else(|| self.world.config().place_of_text(typed)) {
            let link = Link {
                typed: typed.to_owned(),
                route: Some(url::decode(route).into_owned()),
                fragment: String::new(),
                is_wikilink: false,
                at,
            };
            self.progress().findings.links.push(link);
        }
    }

    /// What a template means by a path: one from the site's root or content folder, or else from the page's file.
    fn find(&self, path: &str) -> Option<Target> {
        self.read(Key::Routes);
        let resolve =
            |path: &str, file: &str| self.world.site.resolve(path, file, self.id, self.world.config()).target;
        let from_root = (!path.starts_with('.')).then(|| resolve(&format!("/{path}"), "")).flatten();
        let target = from_root.or_else(|| resolve(path, &self.file_name()))?;
        if let Target::File(index) = target {
            self.need(Need::Copied(self.world.site.files[index].route.clone()));
        }
        Some(target)
    }
}

fn url_of(state: &State, typed: &Value, options: Kwargs) -> Result<String, Error> {
    let is_absolute = options.get::<Option<bool>>("absolute")?.unwrap_or(false);
    options.assert_all_used()?;
    let (job, Some(typed)) = (Job::of(state)?, typed.as_str().map(str::trim)) else {
        return Ok(String::new());
    };
    if url::is_absolute(typed) || typed.starts_with('#') {
        let mut caller = job.caller();
        // The text may be any page's front matter.
        Arc::make_mut(&mut caller.settings).html = crate::config::HtmlMode::Sanitize;
        return Ok(if job.policy(&caller).refuse_url(typed, true).is_some() {
            String::new()
        } else {
            typed.to_owned()
        });
    }
    let base = &job.world.config().base_url;
    let (path, rest) = url::split_path(typed);
    let href = match job.find(path) {
        Some(target) => base.href(job.world.site.route(target)),
        None => {
            let route = format!("/{}", path.trim_start_matches(['/', '.']));
            job.check_later(typed, &route);
            format!("{}{}", base.path(), url::encode(&route))
        }
    };
    Ok(if is_absolute { base.absolute(&href) } else { href } + rest)
}

fn get_page(state: &State, path: &str) -> Result<Value, Error> {
    let job = Job::of(state)?;
    Ok(match job.find(path) {
        Some(Target::Page(id)) => PageValue::of(&job, id),
        _ => Value::UNDEFINED,
    })
}

fn asset(state: &State, first: String, more: Rest<String>) -> Result<String, Error> {
    let job = Job::of(state)?;
    let file = job.asset(&std::iter::once(first).chain(more.0).collect::<Vec<_>>()).map_err(wrap)?;
    let href = job.world.config().base_url.href(&file.route);
    job.need(Need::Generated(file));
    Ok(href)
}

fn image(state: &State, path: &Value, options: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let width = options.get::<Option<u32>>("width")?;
    options.assert_all_used()?;
    let Some(path) = path.as_str().filter(|path| !url::is_absolute(path)) else {
        return Ok(Value::UNDEFINED);
    };
    let (base, site) = (&job.world.config().base_url, &job.world.site);
    // A `url` prop arrives with the base path.
    let resolved = job.file_at(path).map(|index| site.files[index].route.clone());
    let Some(Target::File(index)) =
        job.find(resolved.map(|route| url::encode_path(&route).into_owned()).as_deref().unwrap_or(path))
    else {
        return Ok(Value::UNDEFINED);
    };
    let widths = width.map_or_else(
        || job.world.config().settings.images.widths.clone(),
        |width| vec![width, width.saturating_mul(2)],
    );
    let original = base.href(&site.files[index].route);
    let Some(image) = job.image(index, &widths, &job.caller().at) else {
        return Ok(context! { src => original });
    };
    let chosen = image.copies.iter().find(|copy| Some(copy.width) == width);
    let (src, width, height) = chosen.map_or((original, image.width, image.height), |copy| {
        (base.href(&copy.route), copy.width, copy.height)
    });
    Ok(context! { src, width, height, srcset => values::or_undefined(job.srcset(index, &image)) })
}

fn paginate(state: &State, items: &Value, size: Option<usize>) -> Result<Value, Error> {
    let job = Job::of(state)?;
    if job.stage != Stage::Layout {
        return Err(Error::new(ErrorKind::InvalidOperation, "only a layout can paginate"));
    }
    let list = if items.kind() == ValueKind::Seq {
        items.clone()
    } else {
        items.try_iter()?.collect::<Vec<_>>().into()
    };
    Ok(job.paginate(&list, size))
}

fn component(state: &mut State, name: &str, arguments: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let catalog = &job.engine().catalog;
    let template = catalog
        .component(name)
        .ok_or_else(|| wrap(unknown_tag(name, &catalog.mapping.vocabulary).with_severity(Severity::Error)))?;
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
        let declaration = catalog.definitions[template].declaration.as_ref().map_err(Clone::clone)?;
        let caller = job.caller();
        let (props, faults) = job.bind(name, declaration, given, &caller);
        let (errors, warnings): (Vec<_>, Vec<_>) = faults.into_iter().partition(Diagnostic::is_error);
        warnings.into_iter().for_each(|warning| job.report(warning.or_at(caller.at.clone())));
        errors.into_iter().next().map_or(Ok(()), Err)?;
        job.call(
            CallScope {
                job: job.clone(),
                template,
                node: None,
                source: Source::Props(props),
                children,
                slots,
                uid: Default::default(),
            },
            true,
        )
    };
    job.nested(name, call).map(Value::from_safe_string).map_err(wrap)
}

fn markdown(state: &State, text: &Value, options: Kwargs) -> Result<Value, Error> {
    let job = Job::of(state)?;
    let is_inline = options.get::<Option<bool>>("inline")?.unwrap_or(false);
    options.assert_all_used()?;
    job.markdown(&as_text(text), &job.caller(), is_inline).map(Value::from_safe_string).map_err(wrap)
}

fn date(state: &State, value: &Value, format: Option<&str>, options: Kwargs) -> Result<String, Error> {
    let format = format.or(options.get("format")?).unwrap_or("%B %-d, %Y");
    options.assert_all_used()?;
    if !value.is_true() {
        return Ok(String::new());
    }
    let date = Date::parse(&as_text(value), &Job::of(state)?.world.config().time_zone).map_err(wrap)?;
    jiff::fmt::strtime::format(format, &date.zoned)
        .map_err(|error| Error::new(ErrorKind::InvalidOperation, error.to_string()))
}
