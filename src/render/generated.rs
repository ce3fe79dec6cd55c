//! `generate`: the front matter of one page for each entry of some data. Their bodies are ordinary jobs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;
use jiff::tz::TimeZone;
use minijinja::value::Object;
use minijinja::{State, Template, Value, context};
use rayon::prelude::*;
use serde_json::Value as Json;

use super::data::SiteData;
use super::plain::{as_text, runs, to_json};
use super::setup::Setup;
use super::templates::Templates;
use super::{entries, expression};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash;
use crate::site::{Generated, Item, Pattern, Step};
use crate::source::Content;
use crate::source::publication::switch;

/// The pages, in the order of the settings and of the data.
pub(crate) fn pages(
    content: &Content,
    setup: &Setup,
    templates: &Templates,
    data: &SiteData,
) -> (Vec<Generated>, Vec<Diagnostic>) {
    let (config, mut pages, mut diagnostics) = (&setup.config, Vec::new(), Vec::new());
    let paths = config.plan.iter().flat_map(|plan| &plan.patterns);
    for (number, path) in paths.enumerate() {
        let Some((index, text)) = content.index_of(path).zip(content.text(path)) else { continue };
        let pattern = Pattern::read(text, config);
        diagnostics.extend(pattern.fault.iter().chain(&text.warning).cloned());
        let language = config.language_of(&text.source.name).to_owned();
        let locale = Value::from_object(Locale { zone: config.time_zone.clone(), language });
        let generation = Generation { number, index, pattern: &pattern, locale, setup, templates, data };
        match generation.pages(&mut diagnostics) {
            Ok(made) => pages.extend(made),
            Err(error) => diagnostics.push(error),
        }
    }
    (pages, diagnostics)
}

/// One expression of a pattern.
struct Source {
    typed: String,
    at: Option<Location>,
    /// The template that evaluates it.
    template: String,
}

impl Source {
    fn new(typed: &str, at: Option<Location>) -> Result<Self, Diagnostic> {
        let template = expression::template(typed).map_err(|error| error.at(at.clone()))?;
        Ok(Self { typed: typed.to_owned(), at, template })
    }
}

/// How dates are read and written in the front matter, where there is no page yet to ask.
#[derive(Debug)]
pub(super) struct Locale {
    pub zone: TimeZone,
    pub language: String,
}

impl Object for Locale {}

impl Locale {
    /// Its name among the variables, which nobody can type.
    const NAME: &str = "\0locale";

    pub fn of(state: &State) -> Option<Arc<Self>> {
        state.lookup(Self::NAME)?.downcast_object()
    }
}

struct Expression<'a> {
    template: Template<'a, 'a>,
    source: &'a Source,
    was_asked: AtomicBool,
    /// Whether it had a value for some entry.
    was_defined: AtomicBool,
}

impl Expression<'_> {
    /// Some entries may lack a field. If all do, it is misspelt.
    fn never_defined(&self) -> Option<Diagnostic> {
        let Source { typed, at, .. } = self.source;
        if !self.was_asked.load(Relaxed)
            || self.was_defined.load(Relaxed)
            || expression::may_be_undefined(typed)
        {
            return None;
        }
        let warning = Diagnostic::warning(
            Code::UnknownName,
            format!("`{}` is not defined for any entry", typed.trim()),
        );
        Some(warning.at(at.clone()).with_hint(expression::UNDEFINED_HINT))
    }
}

/// By their text as it was typed.
type Expressions<'a> = HashMap<&'a str, Expression<'a>>;

/// One entry of the setting.
struct Generation<'a> {
    number: usize,
    /// The pattern's index among the content's entries.
    index: usize,
    pattern: &'a Pattern,
    locale: Value,
    setup: &'a Setup,
    templates: &'a Templates,
    data: &'a SiteData,
}

impl Generation<'_> {
    fn pages(&self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Generated>, Diagnostic> {
        let config = &self.setup.config;
        let generator = &config.settings.generate[self.number];
        let place = |key: &str| config.place(&format!("generate.{}.{key}", self.number));
        let entries =
            entries::at_path(&generator.data, self.data).map_err(|error| error.at(place("data")))?;
        let mut sources = Vec::new();
        if let Some(condition) = &generator.condition {
            sources.push(Source::new(condition, place("where"))?);
        }
        for (text, at) in self.pattern.texts() {
            for typed in runs(text).filter_map(|(_, typed)| typed) {
                sources.push(Source::new(typed, Some(at.clone()))?);
            }
        }
        let mut expressions = Expressions::default();
        for source in &sources {
            let compile = || self.templates.expressions.template_from_str(&source.template);
            let compiled = expression::with_stack_for(&source.typed, compile);
            let template =
                compiled.map_err(|error| failure(self.templates, &error, "").at(source.at.clone()))?;
            let expression =
                Expression { template, source, was_asked: false.into(), was_defined: false.into() };
            expressions.entry(&source.typed).or_insert(expression);
        }
        if let Some(condition) = &generator.condition {
            let check = || entries::check_names(condition, &entries, self.data, &self.templates.expressions);
            expression::with_stack_for(condition, check).map_err(|error| error.at(place("where")))?;
        }
        let site = context! { data => self.data.whole(), extra => self.setup.extra.clone(), title => config.settings.title.as_deref() };
        let made: Vec<_> =
            entries.into_par_iter().map(|steps| self.page(steps, &site, &expressions)).collect();
        let pages = made.into_iter().filter_map(Result::transpose).collect::<Result<_, _>>()?;
        warnings
            .extend(sources.iter().filter_map(|source| expressions.remove(&*source.typed)?.never_defined()));
        Ok(pages)
    }

    /// `None` if the entry gets no page.
    fn page(
        &self,
        steps: Vec<Step>,
        site: &Value,
        expressions: &Expressions,
    ) -> Result<Option<Generated>, Diagnostic> {
        let (config, variables) = (&self.setup.config, entries::variables(&steps, self.data));
        let [(_, value), .., (_, parent)] = &variables;
        let data = [value, parent].map(to_json);
        let item = Item { steps, digest: hash::of(&data.each_ref().map(Json::to_string)) };
        let context = Value::from_pairs(
            variables.into_iter().chain([("site", site.clone()), (Locale::NAME, self.locale.clone())]),
        );
        let entry = Entry { context, item: &item, expressions, templates: self.templates };
        if let Some(condition) = &config.settings.generate[self.number].condition
            && !entry.meets(condition)?
        {
            return Ok(None);
        }
        let head = self.pattern.head(&|text| entry.fill(text), &item, &data, config)?;
        Ok(Some(Generated { index: self.index, head: Arc::new(head), item }))
    }
}

fn failure(templates: &Templates, error: &minijinja::Error, entry: &str) -> Diagnostic {
    let described = templates.describe(error);
    Diagnostic::error(Code::Expression, format!("this expression fails{entry}: {}", described.message()))
        .with_hint(described.hint().unwrap_or_default())
}

/// One entry of the data, while its page is made.
struct Entry<'a> {
    context: Value,
    item: &'a Item,
    expressions: &'a Expressions<'a>,
    templates: &'a Templates,
}

impl Entry<'_> {
    /// A text that is one expression keeps the type of its value, so that it can be a list or a number.
    fn fill(&self, text: &str) -> Result<Json, Diagnostic> {
        if let [("", Some(typed)), ("", None)] = runs(text.trim()).collect::<Vec<_>>()[..] {
            return Ok(to_json(&self.evaluate(typed)?));
        }
        let mut filled = String::new();
        for (before, typed) in runs(text) {
            filled.push_str(before);
            if let Some(typed) = typed {
                filled.push_str(&as_text(&self.evaluate(typed)?));
            }
        }
        Ok(filled.into())
    }

    /// A cell of a table is text, and `false` there means no.
    fn meets(&self, condition: &str) -> Result<bool, Diagnostic> {
        let value = self.evaluate(condition)?;
        Ok(value.as_str().and_then(|text| switch(&text.into())).unwrap_or(value.is_true()))
    }

    fn evaluate(&self, typed: &str) -> Result<Value, Diagnostic> {
        let Some(expression) = self.expressions.get(typed) else { return Ok(Value::UNDEFINED) };
        let fault = |error| {
            failure(self.templates, &error, &format!(" for `{}`", self.item.name()))
                .at(expression.source.at.clone())
        };
        let done = expression.template.render_captured(self.context.clone()).map_err(fault)?;
        let value = expression::value_in(done.state());
        expression.was_asked.store(true, Relaxed);
        expression.was_defined.fetch_or(!value.is_undefined(), Relaxed);
        Ok(value)
    }
}
