//! The site's templates in their MiniJinja environment, and which of them a render has used.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};

use compact_str::CompactString;
use minijinja::{Environment, Error, ErrorKind, Value};
use parking_lot::Mutex;

use super::form::Form;
use super::{failure, operands};
use crate::components::{Catalog, DefinitionId, Implementation};
use crate::diagnostic::Diagnostic;
use crate::hash::{self, Digest};
use crate::limits;
use crate::source::{Support, path, theme};

thread_local! {
    /// The names that the renders under way on this thread have included, extended or imported.
    static ASKED_FOR: RefCell<Vec<CompactString>> = const { RefCell::new(Vec::new()) };
    /// How many bytes the innermost of them has printed, also into blocks that it captures.
    static PRINTED: Cell<usize> = const { Cell::new(0) };
}

/// Fuel alone would let a template print more than a gigabyte.
pub(super) fn count_printed(bytes: usize) -> Result<(), Error> {
    PRINTED.set(PRINTED.get() + bytes);
    if PRINTED.get() > limits::RENDERED_BYTES { Err(ErrorKind::WriteFailure.into()) } else { Ok(()) }
}

/// Takes a template's output, up to the same limit.
struct Bounded(Vec<u8>);

impl io::Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > limits::RENDERED_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type LazyEnvironment = LazyLock<Environment<'static>, Box<dyn FnOnce() -> Environment<'static> + Send>>;

pub(crate) struct Templates {
    pub catalog: Catalog,
    /// Stands for all of them.
    pub digest: Digest,
    pub diagnostics: Vec<Diagnostic>,
    /// The time spent in each template, if it is being measured.
    pub timings: Option<Mutex<BTreeMap<String, Duration>>>,
    /// Evaluates the expressions in content. Most sites have none.
    pub(super) expressions: LazyEnvironment,
    environment: Environment<'static>,
    /// For each definition.
    forms: Vec<OnceLock<Option<Form>>>,
}

/// A template's output, and the steps that it took.
pub(super) struct Output {
    pub text: String,
    pub fuel: u64,
}

impl Templates {
    /// Under one setup, equal digests give templates that render alike.
    pub fn digest_of(support: &Support) -> Digest {
        let sources = Catalog::sources(support).map(|(key, text)| (key, &text.source.name, text.digest));
        hash::of(&sources.collect::<Vec<_>>())
    }

    /// `environment` has its functions and filters, and gets its templates here.
    pub(super) fn new(
        catalog: Catalog,
        support: &Support,
        mut environment: Environment<'static>,
        expressions: LazyEnvironment,
    ) -> Self {
        let texts = catalog.texts.clone();
        environment.set_loader(move |name| {
            let own = texts.find(name).map(|text| {
                let template = text.without_header();
                if text.is_embedded() {
                    template
                } else {
                    operands::guarded(&template, text.mark.as_deref()).into_owned()
                }
            });
            Ok(own.or_else(|| theme::embedded_layout(name).map(str::to_owned)))
        });
        // The loader is asked only once for each name. This is the one hook that every use passes.
        environment.set_path_join_callback(|name, _| {
            ASKED_FOR.with_borrow_mut(|names| names.push(name.into()));
            Cow::Borrowed(name)
        });
        Self {
            forms: catalog.definitions.iter().map(|_| OnceLock::new()).collect(),
            catalog,
            digest: Self::digest_of(support),
            diagnostics: Vec::new(),
            timings: None,
            expressions,
            environment,
        }
    }

    /// The faults in the site's own templates, used or not.
    pub(super) fn faults(&self, support: &Support) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for (key, text) in Catalog::sources(support) {
            if !path::is_embedded(&text.source.name)
                && path::has_extension(key, &["html"])
                && let Err(error) = self.environment.get_template(key)
            {
                faults.push(self.explain(&error));
            }
        }
        // A file of React code may be no component at all, so its faults count only where it is called.
        let templates = self
            .catalog
            .definitions
            .iter()
            .filter(|it| matches!(it.implementation, Implementation::Template(_)));
        let declarations = templates.map(|definition| &definition.declaration);
        faults.extend(declarations.filter_map(|declaration| declaration.as_ref().err().cloned()));
        faults
    }

    /// Renders a template, and tells `used` the name of it and of each that it asked for, found or not.
    pub(super) fn render(
        &self,
        name: &str,
        context: Value,
        room: usize,
        mut used: impl FnMut(&str),
    ) -> Result<Output, Error> {
        let (started, first) =
            (self.timings.as_ref().map(|_| Instant::now()), ASKED_FOR.with_borrow(Vec::len));
        let (mut bytes, outer_printed) = (Bounded(Vec::with_capacity(room)), PRINTED.replace(0));
        let rendered = self
            .environment
            .get_template(name)
            .and_then(|template| template.render_captured_to(context, &mut bytes));
        PRINTED.set(outer_printed);
        used(name);
        ASKED_FOR.with_borrow_mut(|names| names.drain(first..).for_each(|name| used(&name)));
        if let (Some(timings), Some(started)) = (&self.timings, started) {
            *timings.lock().entry(name.to_owned()).or_default() += started.elapsed();
        }
        let rendered = rendered?;
        let fuel = rendered.state().fuel_levels().map_or(0, |(used, _)| used);
        // A template writes only whole strings.
        Ok(Output { text: String::from_utf8(bytes.0).unwrap_or_default(), fuel })
    }

    /// The template of an element that declares no props, if it is as plain as a form.
    pub(super) fn form(&self, id: DefinitionId) -> Option<&Form> {
        let make = || {
            let definition = &self.catalog.definitions[id];
            let is_bare_element = definition.key.starts_with("elements/")
                && matches!(definition.implementation, Implementation::Template(_))
                && definition.declaration.as_ref().is_ok_and(|declaration| declaration.props.is_none());
            if is_bare_element { Form::of(&self.environment, &definition.key) } else { None }
        };
        self.forms[id].get_or_init(make).as_ref()
    }

    /// The names that every template has, such as its functions.
    pub(super) fn globals(&self) -> impl Iterator<Item = &str> {
        self.environment.globals().map(|(name, _)| name)
    }

    pub(super) fn explain(&self, error: &Error) -> Diagnostic {
        failure::explain(error, &self.environment, &self.catalog.texts)
    }

    /// The error's message and a hint, without a place.
    pub(super) fn describe(&self, error: &Error) -> Diagnostic {
        failure::describe(error, &self.environment, &self.catalog.texts)
    }
}
