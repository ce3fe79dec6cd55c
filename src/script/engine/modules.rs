//! Loads modules into an engine. Every page has an engine of its own, so each is compiled only once, to bytecode.

use std::sync::{Arc, OnceLock};

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::module::WriteOptions;
use rquickjs::{CatchResultExt, Context, Ctx, Exception, Module, Result, Runtime};

use crate::script::bundle::Bundle;
use crate::source::path;

/// The result of [`compile`], and nothing else.
pub(super) type Bytecode = OnceLock<std::result::Result<Vec<u8>, String>>;

pub(super) struct Names;

impl Resolver for Names {
    fn resolve<'js>(
        &mut self,
        _: &Ctx<'js>,
        from: &str,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        Ok(if name.starts_with('.') { path::join(path::parent(from), name) } else { name.to_owned() })
    }
}

pub(super) struct Chunks(pub Arc<Bundle>);

impl Loader for Chunks {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        match self.0.chunks.get(name) {
            Some(chunk) => load(ctx, name, &chunk.code, &chunk.bytecode),
            None => {
                Err(Exception::throw_message(ctx, &format!("`{name}` cannot be loaded during the build")))
            }
        }
    }
}

/// `bytecode` must outlive the engine: it is a static, or lies in the bundle that the engine's loader holds.
pub(super) fn load<'js>(ctx: &Ctx<'js>, name: &str, code: &str, bytecode: &Bytecode) -> Result<Module<'js>> {
    let bytes = bytecode
        .get_or_init(|| compile(name, code))
        .as_ref()
        .map_err(|reason| Exception::throw_syntax(ctx, reason))?;
    // SAFETY: QuickJS does not check bytecode. This was written by the same QuickJS in this process, and never stored.
    #[expect(unsafe_code, reason = "parsing React for each page would take ten times as long")]
    unsafe {
        Module::load(ctx.clone(), bytes)
    }
}

/// Uses an engine apart, so that the page which happens to come first pays nothing from its budgets.
fn compile(name: &str, code: &str) -> std::result::Result<Vec<u8>, String> {
    stacker::grow(8 << 20, || {
        let runtime = Runtime::new().map_err(|error| error.to_string())?;
        runtime.set_max_stack_size(4 << 20);
        runtime.set_loader(Names, Blanks);
        Context::full(&runtime).map_err(|error| error.to_string())?.with(|ctx| {
            let written =
                Module::declare(ctx.clone(), name, code.replace('\0', "\\u0000")).and_then(|module| {
                    module.write(WriteOptions { strip_source: true, ..WriteOptions::default() })
                });
            written
                .catch(&ctx)
                .map_err(|error| error.to_string().lines().next().unwrap_or_default().to_owned())
        })
    })
}

/// Compiling a module loads its imports, although it has no use for them.
struct Blanks;

impl Loader for Blanks {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        Module::declare(ctx.clone(), name, "")
    }
}
