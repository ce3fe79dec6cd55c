//! Renders one call of a React component.
//!
//! 1. `data` turns its props into JSON, and its children and slots into text or HTML.
//! 2. `trust` takes out what an author who is not trusted may not pass.
//! 3. The page's engine renders it, with a placeholder for each piece of HTML. `failure` explains a throw.
//! 4. `markup` fills those in, and wraps a hydrated component in what the browser needs.

mod data;
mod failure;
mod markup;
mod outer;
mod trust;

use std::sync::Arc;

use self::data::Data;
use super::job::Job;
use super::values::CallScope;
use crate::assets::{Delivery, Need};
use crate::components::{Definition, Hydration, ReactComponent};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::limits;
use crate::script::{Cause, Engine, Rendering, Thrown};
use crate::track::Part;
use crate::transform::Surroundings;

pub(super) fn render(
    scope: &CallScope,
    definition: &Definition,
    component: &ReactComponent,
) -> Result<String, Diagnostic> {
    let job = &scope.job;
    let hydration = hydration(scope)?.or(component.hydration);
    let data = Data::of(scope, definition, component)?;
    let id_prefix = job.next_uid(&definition.name);
    let html = match hydration {
        Some(Hydration::Only) => String::new(),
        _ => run(job, definition, component, &data, &id_prefix, hydration.is_some())?,
    };
    job.spend(100 + html.len() as u64 / 16)?;
    let Some(when) = hydration else { return Ok(markup::still(&html, &data)) };
    if when != Hydration::Only
        && let Some(warning) = markup::refuse_place(scope, definition, &html, &data)
    {
        job.report(warning);
        return Ok(markup::still(&html, &data));
    }
    let is_eager = matches!(when, Hydration::Load | Hydration::Only);
    let script = deliver(job, if is_eager { Part::EagerIsland } else { Part::Island }, definition)?;
    let url = job.view.config().base_url.href(script.entry.as_deref().unwrap_or_default());
    Ok(markup::island(&html, &data, &markup::Island { url, export: &component.export, when, id_prefix }))
}

/// What the tag asks for.
fn hydration(scope: &CallScope) -> Result<Option<Hydration>, Diagnostic> {
    let mut asked = None;
    for (prop, value) in scope.props() {
        let Some(name) = prop.strip_prefix("client:") else { continue };
        let Some(when) = Hydration::named(name) else {
            let known = Hydration::NAMES.map(|name| format!("client:{name}"));
            let nearest = suggest::nearest(name, Hydration::NAMES).map(|name| format!("client:{name}"));
            let error = Diagnostic::error(Code::Prop, format!("there is no `{prop}`"));
            return Err(
                error.suggesting(nearest.as_deref(), format!("write one of {}", suggest::list(&known)))
            );
        };
        if value != false.into() {
            asked = Some(when);
        }
    }
    Ok(asked)
}

fn deliver(job: &Job, part: Part, definition: &Definition) -> Result<Arc<Delivery>, Diagnostic> {
    let delivery = job.view.delivery(part, &definition.key);
    if let Some(error) = delivery.error() {
        return Err(error.clone());
    }
    job.need(Need::Delivery(part, definition.key.as_str().into()));
    Ok(delivery)
}

fn run(
    job: &Job,
    definition: &Definition,
    component: &ReactComponent,
    data: &Data,
    id_prefix: &str,
    is_hydrated: bool,
) -> Result<String, Diagnostic> {
    let program = deliver(job, Part::Rendered, definition)?;
    if job.view.has_too_many_runaways() {
        return Ok(String::new());
    }
    let explain = |thrown: Thrown| {
        if thrown.cause == Cause::OutOfTime {
            job.view.never_reuse();
        }
        if thrown.cause != Cause::Error {
            let _ = job.spend(limits::FUEL + 1);
        }
        failure::explain(&thrown, job, definition, component)
    };
    let engine = engine(job).map_err(explain)?;
    let chunk = program.entry.as_deref().unwrap_or_default().trim_start_matches('/');
    let call = Rendering {
        chunk: chunk.to_owned(),
        export: component.export.to_string(),
        props: data.all_json(),
        slots: data.slots_json(),
        id_prefix: id_prefix.to_owned(),
        is_hydrated,
    };
    let html = job.view.run_component(&engine, call);
    for warning in engine.take_warnings() {
        job.report(failure::of_difference(&warning, job, component));
    }
    html.map_err(explain)
}

/// Each job has its own, so that nothing from one page can show in another.
fn engine(job: &Job) -> Result<Arc<Engine>, Thrown> {
    if let Some(engine) = &job.progress().engine {
        return Ok(engine.clone());
    }
    let engine = Arc::new(job.view.start_engine()?);
    Ok(job.progress().engine.insert(engine).clone())
}
