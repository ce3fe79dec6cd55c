//! Runs another tool's configuration, with stand-ins for its packages and for Node.

use std::sync::Arc;

use rquickjs::{Ctx, Exception, Function, Object, Promise, Result};

use super::modules::{self, Bytecode};
use super::{Engine, guarded};
use crate::script::{Cause, Evaluation, Files, Mishap};

static LOADER: Bytecode = Bytecode::new();

/// The default export of `file`. A function at a key of `calls` is called with each of the values there.
pub(crate) fn evaluate(
    files: Arc<dyn Files>,
    file: &str,
    calls: &serde_json::Value,
) -> std::result::Result<Evaluation, Mishap> {
    let whole = |message| Mishap { file: file.to_owned(), line: 1, message };
    let (path, calls) = (file.to_owned(), calls.to_string());
    let run = move |engine: &Engine| {
        engine.run(|ctx| {
            let code = include_str!("../js/configuration.js");
            let (module, ended) = modules::load(ctx, "configuration", code, &LOADER)?.eval()?;
            ended.finish::<()>()?;
            let run: Function = module.get("evaluate")?;
            run.call::<_, Promise>((host(ctx, files)?, path, calls))?.finish::<String>()
        })
    };
    let json =
        Engine::start(&Arc::default(), crate::clock::today()).and_then(|engine| engine.with_timeout(run));
    let json = json.map_err(|thrown| {
        whole(if thrown.cause == Cause::Error { thrown.message } else { "it does not end".into() })
    })?;
    let mut evaluation: Evaluation = serde_json::from_str(&json).map_err(|error| whole(error.to_string()))?;
    if (evaluation.value["$package"] == "" || evaluation.value.is_null()) && !evaluation.mishaps.is_empty() {
        return Err(evaluation.mishaps.swap_remove(0));
    }
    Ok(evaluation)
}

fn host<'js>(ctx: &Ctx<'js>, files: Arc<dyn Files>) -> Result<Object<'js>> {
    let compile = |ctx: Ctx<'js>, path: String, text: String| -> Result<rquickjs::Value<'js>> {
        match guarded::as_function(&path, &text) {
            Ok(code) => ctx.eval(code.replace('\0', "\\u0000")),
            Err(fault) => {
                let error = Exception::from_message(ctx.clone(), &fault.message)?;
                error.set("line", fault.place.line)?;
                Err(error.throw())
            }
        }
    };
    let (host, same) = (Object::new(ctx.clone())?, files.clone());
    host.set("compile", Function::new(ctx.clone(), compile)?)?;
    host.set("read", Function::new(ctx.clone(), move |path: String| files.text(&path))?)?;
    host.set("list", Function::new(ctx.clone(), move |path: String| same.names_in(&path))?)?;
    Ok(host)
}
