//! Sets MiniJinja up: once for templates, which are trusted, and once for expressions in content.

use std::sync::LazyLock;

use minijinja::value::Rest;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, Output, State, UndefinedBehavior, Value};

use super::plain::{as_html, as_text, from_json, to_json};
use super::setup::Setup;
use super::templates::{Templates, count_printed};
use super::{functions, operands};
use crate::components::Catalog;
use crate::extension::{Extensions, ValueFn};
use crate::limits;
use crate::source::Support;

pub(crate) fn load_templates(setup: &Setup, support: &Support) -> Templates {
    let (extensions, mut diagnostics) = (setup.extensions.clone(), Vec::new());
    let catalog = Catalog::new(&setup.config, support, &extensions, &mut diagnostics);
    let environment = for_templates(&extensions);
    let mut templates = Templates::new(
        catalog,
        support,
        environment,
        LazyLock::new(Box::new(move || for_content(&extensions))),
    );
    // A bare folder's templates may not be meant for us.
    if setup.config.plan.as_ref().is_none_or(|plan| plan.templates.is_some()) {
        diagnostics.extend(templates.faults(support));
    }
    templates.diagnostics = diagnostics;
    templates
}

fn for_templates(extensions: &Extensions) -> Environment<'static> {
    let mut environment = shared(extensions, functions::add_for_templates);
    environment.set_undefined_behavior(UndefinedBehavior::Chainable);
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.set_formatter(print);
    environment
}

fn for_content(extensions: &Extensions) -> Environment<'static> {
    let mut environment = shared(extensions, |_| {});
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.remove_global("debug");
    environment
}

fn shared(extensions: &Extensions, add_more: fn(&mut Environment)) -> Environment<'static> {
    let mut environment = Environment::new();
    // Without this, a release build's errors would have no column.
    environment.set_debug(true);
    environment.set_fuel(Some(limits::FUEL));
    operands::add_filters(&mut environment);
    functions::add_for_all(&mut environment);
    add_more(&mut environment);
    for (name, filter) in &extensions.filters {
        environment.add_filter(name.clone(), adapt(filter.clone()));
    }
    for (name, function) in &extensions.functions {
        environment.add_function(name.clone(), adapt(function.clone()));
    }
    environment
}

/// Lets a library user's function speak JSON, so that MiniJinja stays out of our public interface.
fn adapt(function: ValueFn) -> impl Fn(Rest<Value>) -> Result<Value, Error> {
    move |arguments| {
        let arguments: Vec<_> = arguments.iter().map(to_json).collect();
        function(&arguments)
            .map(|value| from_json(&value))
            .map_err(|failure| Error::new(ErrorKind::InvalidOperation, failure.to_string()))
    }
}

fn print(out: &mut Output, state: &mut State, value: &Value) -> Result<(), Error> {
    let text = if *state.auto_escape() == AutoEscape::None { as_text(value).into() } else { as_html(value) };
    count_printed(text.len())?;
    Ok(out.write_str(&text)?)
}
