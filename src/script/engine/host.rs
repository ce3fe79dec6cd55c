//! Gives a new engine its globals.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use jiff::Timestamp;
use parking_lot::Mutex;
use rquickjs::{Ctx, Function, Object, Result};

use super::modules::{self, Bytecode};
use crate::limits;

/// Of each kind, in one call.
const MOST_WARNINGS: usize = 2;

static CLOCK: Bytecode = Bytecode::new();
static GLOBALS: Bytecode = Bytecode::new();
static LISTS: Bytecode = Bytecode::new();

/// What the code has asked of its host.
#[derive(Default)]
pub(super) struct Log {
    /// Each with the stack at that moment.
    pub warnings: Mutex<Vec<(String, String)>>,
    pub has_read_clock: AtomicBool,
}

pub(super) fn install(ctx: &Ctx, now: Timestamp, log: Arc<Log>) -> Result<()> {
    let clock_log = log.clone();
    let read_clock = move || {
        clock_log.has_read_clock.store(true, Relaxed);
        now.as_millisecond() as f64
    };
    let warn = move |message: String, stack: String| {
        let mut warnings = log.warnings.lock();
        if warnings.iter().filter(|(known, _)| *known == message).count() < MOST_WARNINGS {
            warnings.push((message, stack));
        }
    };
    let host = Object::new(ctx.clone())?;
    host.set("now", Function::new(ctx.clone(), read_clock)?)?;
    host.set("mostSteps", limits::SCRIPT_STEPS as f64)?;
    host.set("warn", Function::new(ctx.clone(), warn)?)?;
    host.set("parseUrl", Function::new(ctx.clone(), url_parts)?)?;
    for (code, bytecode) in [
        (include_str!("../js/clock.js"), &CLOCK),
        (include_str!("../js/globals.js"), &GLOBALS),
        (include_str!("../js/lists.js"), &LISTS),
    ] {
        let (module, ended) = modules::load(ctx, "host", code, bytecode)?.eval()?;
        ended.finish::<()>()?;
        module.get::<_, Function>("install")?.call::<_, ()>((host.clone(),))?;
    }
    Ok(())
}

/// In the order that `globals.js` takes them.
fn url_parts(text: String, base: Option<String>) -> Option<Vec<String>> {
    use ::url::{Url, quirks};
    let base = base.map(|base| Url::parse(&base)).transpose().ok()?;
    let url = Url::options().base_url(base.as_ref()).parse(&text).ok()?;
    let parts = [
        quirks::protocol,
        quirks::username,
        quirks::password,
        quirks::hostname,
        quirks::port,
        quirks::pathname,
        quirks::search,
        quirks::hash,
    ];
    Some(parts.map(|part| part(&url).to_owned()).into())
}
