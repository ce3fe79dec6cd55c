//! Runs components in QuickJS, which has no files and no network.

mod budget;
mod configuration;
mod guarded;
mod host;
mod modules;
mod stack;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use jiff::Timestamp;
use rquickjs::{CatchResultExt, CaughtError, Coerced, Context, Ctx, Function, Module, Object, Runtime};

use self::budget::Budget;
use self::modules::{Chunks, Names};
use super::bundle::Bundle;
use super::rendering::{Cause, Rendering, Thrown};
use crate::{limits, timeout};

pub(crate) use configuration::evaluate;

const MOST_WAITS: usize = 4;
/// Past the budget, so that code which can be interrupted is stopped by that, and leaves its stack.
const ABANDONED_AFTER: Duration = Duration::from_secs(limits::SCRIPT_SECONDS + 2);
const STACK_BYTES: usize = 1 << 20;
/// Most pages end before they have this much, and so never collect garbage.
const FIRST_COLLECTION_BYTES: usize = 16 << 20;

/// A world of its own, in which no code has run before. Whatever components leave in it goes with it, so the same
/// calls in the same order give the same results.
#[derive(Clone)]
pub(crate) struct Engine {
    context: Context,
    bundle: Arc<Bundle>,
    budget: Arc<Budget>,
    log: Arc<host::Log>,
}

impl Engine {
    /// `now` is what its clock always shows.
    pub fn start(bundle: &Arc<Bundle>, now: Timestamp) -> Result<Self, Thrown> {
        let runtime = Runtime::new().map_err(Thrown::error)?;
        runtime.set_memory_limit(limits::SCRIPT_BYTES);
        runtime.set_max_stack_size(STACK_BYTES);
        runtime.set_gc_threshold(FIRST_COLLECTION_BYTES);
        runtime.set_loader(Names, Chunks(bundle.clone()));
        let budget = Arc::new(Budget::default());
        let counter = budget.clone();
        runtime.set_interrupt_handler(Some(Box::new(move || counter.count())));
        let context = Context::full(&runtime).map_err(Thrown::error)?;
        let engine = Self { context, bundle: bundle.clone(), budget, log: Arc::default() };
        engine.run(|ctx| host::install(ctx, now, engine.log.clone()))?;
        Ok(engine)
    }

    pub fn render(&self, call: Rendering) -> Result<String, Thrown> {
        self.with_timeout(move |engine| engine.render_waiting(&call))
    }

    /// QuickJS cannot be interrupted inside one of its own functions, so an engine that is stuck there is abandoned.
    fn with_timeout<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T, Thrown> + Send + 'static,
    ) -> Result<T, Thrown> {
        // An abandoned engine is still locked.
        self.check_budget()?;
        let engine = self.clone();
        timeout::run(ABANDONED_AFTER, move || work(&engine)).unwrap_or_else(|_| {
            self.budget.run_out_of_time();
            Err(Thrown::past(Cause::OutOfTime))
        })
    }

    fn check_budget(&self) -> Result<(), Thrown> {
        self.budget.exceeded().map_or(Ok(()), |cause| Err(Thrown::past(cause)))
    }

    fn render_waiting(&self, call: &Rendering) -> Result<String, Thrown> {
        let Rendering { chunk, export, props, slots, id_prefix, is_hydrated } = call;
        let attempt = || {
            self.check_budget()?;
            self.run(|ctx| {
                let render: Function =
                    Module::import(ctx, chunk.as_str())?.finish::<Object>()?.get("render")?;
                render.call((
                    export.as_str(),
                    props.as_str(),
                    slots.as_str(),
                    id_prefix.as_str(),
                    *is_hydrated,
                ))
            })
        };
        // A lazy component is there once its `import()` has ended, and may then ask for another.
        for _ in 0..MOST_WAITS {
            let rendered = attempt();
            if !self.settle() {
                return rendered;
            }
        }
        attempt()
    }

    /// Lets every promise go on that can, and says whether one could.
    fn settle(&self) -> bool {
        let has_work = self.context.runtime().is_job_pending();
        if has_work {
            // A promise that nobody waits for may fail.
            let _ = self.run(|ctx| Ok(ctx.drain_jobs().is_ok()));
        }
        has_work
    }

    /// Whether any call so far has, since what one has read may show in the next.
    pub fn has_read_clock(&self) -> bool {
        self.log.has_read_clock.load(Relaxed)
    }

    /// What has been rendered otherwise than a browser would.
    pub fn take_warnings(&self) -> Vec<Thrown> {
        let warnings = std::mem::take(&mut *self.log.warnings.lock());
        let place = |(message, stack): (String, String)| Thrown {
            stack: stack::places(&stack, &self.bundle),
            ..Thrown::error(message)
        };
        warnings.into_iter().map(place).collect()
    }

    fn run<T>(&self, work: impl for<'js> FnOnce(&Ctx<'js>) -> rquickjs::Result<T>) -> Result<T, Thrown> {
        self.within_budget(|| {
            self.context.with(|ctx| work(&ctx).catch(&ctx).map_err(|error| self.explain(error)))
        })
    }

    fn within_budget<T>(&self, work: impl FnOnce() -> T) -> T {
        self.budget.time(|| stacker::maybe_grow(STACK_BYTES + (256 << 10), 4 * STACK_BYTES, work))
    }

    fn explain(&self, error: CaughtError) -> Thrown {
        let text_of =
            |value: rquickjs::Value| value.get::<Coerced<String>>().map(|text| text.0).unwrap_or_default();
        let (message, stack) = match error {
            CaughtError::Exception(error) => {
                (error.message().unwrap_or_default(), error.stack().unwrap_or_default())
            }
            // With no memory left there is none for an error either.
            CaughtError::Value(value) if value.is_null() => ("out of memory".to_owned(), String::new()),
            CaughtError::Value(value) => (text_of(value), String::new()),
            CaughtError::Error(rquickjs::Error::WouldBlock) => {
                ("it waits for something that never comes".to_owned(), String::new())
            }
            CaughtError::Error(error) => (error.to_string(), String::new()),
        };
        let cause = self.budget.exceeded().unwrap_or(match message.as_str() {
            "out of memory" | "invalid string length" => Cause::OutOfMemory,
            "out of steps" => Cause::OutOfSteps,
            _ => Cause::Error,
        });
        Thrown { cause, message, stack: stack::places(&stack, &self.bundle) }
    }
}

impl Thrown {
    fn past(limit: Cause) -> Self {
        Self { cause: limit, ..Self::error("") }
    }
}
