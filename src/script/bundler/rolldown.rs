//! The only file that names Rolldown, whose interface may change with any version.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use ::rolldown::plugin::{
    HookLoadArgs, HookLoadOutput, HookLoadReturn, HookResolveIdArgs, HookResolveIdOutput,
    HookResolveIdReturn, HookUsage, Plugin, PluginContext, SharedLoadPluginContext,
};
use ::rolldown::{
    Bundler, BundlerOptions, BundlerTransformOptions, CommentsOptions, Either, HashCharacters, InputItem,
    JsxOptions, ModuleType, OutputFormat, Platform, RawMinifyOptions, SourceMapType, TsConfig,
};
use rolldown_common::side_effects::HookSideEffects;
use rolldown_common::{ImportKind, Output, OutputChunk};
use rolldown_error::{BuildDiagnostic, DiagnosticOptions, EventKind};
use serde_json::json;

use super::generated;
use super::loader::{Loader, Resolved, Syntax};
use crate::hash;
use crate::script::bundle::{Chunk, Fault, Place, Target};
use crate::source::{Root, path};

const STACK_BYTES: usize = 256 << 20;

#[derive(Default)]
pub(super) struct Chunks {
    /// The chunk of each entry.
    pub entries: BTreeMap<String, String>,
    pub all: BTreeMap<String, Chunk>,
}

/// Faults, each with the id of the module that has it.
type Faults = Vec<(String, Fault)>;

/// `None` if Rolldown panics.
pub(super) fn link(loader: &Arc<Loader>) -> Option<Result<Chunks, Faults>> {
    // It uses Rayon too. In the build's pool it would wait for threads that are waiting for it.
    let work = || {
        let threads = rayon::current_num_threads().clamp(2, 8);
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().ok()?;
        pool.install(|| {
            Some(tokio::runtime::Builder::new_current_thread().build().ok()?.block_on(generate(loader)))
        })
    };
    std::thread::scope(|scope| scope.spawn(work).join()).ok()?
}

async fn generate(loader: &Arc<Loader>) -> Result<Chunks, Faults> {
    let explain = |errors: rolldown_error::BatchedBuildDiagnostic| {
        errors.into_vec().iter().map(|error| fault(error, loader)).collect::<Faults>()
    };
    let mut bundler =
        Bundler::with_plugins(options(loader), vec![Arc::new(Modules(loader.clone()))]).map_err(explain)?;
    let mut chunks = Chunks::default();
    for output in bundler.generate().await.map_err(explain)?.assets {
        let Output::Chunk(made) = output else { continue };
        if let Some(name) = made.facade_module_id.as_ref().and_then(|id| generated::entry_name(id.as_str())) {
            chunks.entries.insert(name.to_owned(), made.filename.to_string());
        }
        chunks.all.insert(made.filename.to_string(), chunk(&made, loader));
    }
    Ok(chunks)
}

fn options(loader: &Loader) -> BundlerOptions {
    let request = &loader.request;
    let is_for_build = request.target == Target::Build;
    let input = |name: &String| InputItem {
        name: Some(path::split_extension(name).0.to_owned()),
        import: generated::entry_id(name),
    };
    let environment = json!({
        "BASE_URL": format!("{}/", request.base_path), "SSR": is_for_build, "MODE": "production", "PROD": true, "DEV": false,
    });
    let mut define = vec![
        ("process.env.NODE_ENV".to_owned(), generated::quoted("production")),
        ("process.env".to_owned(), "{}".to_owned()),
        ("import.meta.env".to_owned(), environment.to_string()),
    ];
    let fields = environment.as_object().into_iter().flatten();
    define.extend(fields.map(|(name, value)| (format!("import.meta.env.{name}"), value.to_string())));
    let jsx =
        JsxOptions { import_source: Some(loader.framework().package().to_owned()), ..JsxOptions::default() };
    BundlerOptions {
        input: Some(request.entries.keys().map(input).collect()),
        cwd: Some(request.reach.root().to_owned()),
        dir: Some(".".to_owned()),
        platform: Some(Platform::Browser),
        format: Some(OutputFormat::Esm),
        entry_filenames: Some("[name].[hash:10].js".to_owned().into()),
        chunk_filenames: Some("assets/shared/[name].[hash:10].js".to_owned().into()),
        hash_characters: Some(HashCharacters::Hex),
        sourcemap: (request.target != Target::Browser).then_some(SourceMapType::Hidden),
        sourcemap_exclude_sources: Some(is_for_build),
        // Messages from the build should name variables as their author did.
        minify: Some(if is_for_build {
            RawMinifyOptions::DeadCodeEliminationOnly
        } else {
            RawMinifyOptions::Bool(true)
        }),
        comments: Some(CommentsOptions { legal: true, annotation: false, jsdoc: false }),
        define: Some(define.into_iter().collect()),
        transform: Some(BundlerTransformOptions { jsx: Some(Either::Right(jsx)), ..Default::default() }),
        tsconfig: Some(TsConfig::Auto(false)),
        ..BundlerOptions::default()
    }
}

fn chunk(made: &OutputChunk, loader: &Loader) -> Chunk {
    let folder = loader.request.reach.root().join(path::parent(&made.filename));
    let map = made.map.clone().map(|mut map| {
        let name = |source: &str| match source.split_once('\0') {
            Some((_, name)) => format!("/{}", name.replace(':', "/")),
            None => format!("/{}", loader.name_of(&Root::real_path(&folder.join(source)).to_string_lossy())),
        };
        map.set_sources(map.get_sources().map(name).collect::<Vec<_>>());
        map.to_json_string()
    });
    Chunk {
        digest: hash::of(&(&made.code, &map)),
        code: made.code.clone(),
        map,
        imports: made.imports.iter().map(ToString::to_string).collect(),
        dynamic_imports: made.dynamic_imports.iter().map(ToString::to_string).collect(),
        bytecode: Default::default(),
    }
}

fn fault(error: &BuildDiagnostic, loader: &Loader) -> (String, Fault) {
    let root = loader.request.reach.root();
    let options = DiagnosticOptions { cwd: root.to_owned() };
    let (file, line, column, _) =
        error.to_diagnostic_with(&options).get_primary_location().unwrap_or_default();
    let id = match error.id() {
        Some(id) if generated::is_generated(&id) => id,
        id => Root::real_path(&root.join(id.unwrap_or(file))).to_string_lossy().into_owned(),
    };
    let place = Place { file: loader.name_of(&id), line: line.max(1), column };
    let reason = error.to_message_with(&options).replace(&format!("{}/", root.display()), "");
    let reason = reason
        .lines()
        .next()
        .and_then(|line| line.split(" at line ").next())
        .unwrap_or_default()
        .trim_end_matches('.');
    let fault = match error.kind() {
        EventKind::MissingExportError => {
            let hint =
                "check the name, and whether it is the default export; import a type with `import type`";
            Fault { place, message: reason.replace('"', "`"), hint: hint.to_owned() }
        }
        _ => Fault::of_syntax(place, reason),
    };
    (id, fault)
}

/// Answers for every module, so that Rolldown reads no code by itself.
struct Modules(Arc<Loader>);

impl fmt::Debug for Modules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Modules")
    }
}

/// Rolldown's own helpers.
fn is_built_in(id: &str) -> bool {
    id.contains("@oxc-project") && !id.contains("node_modules") || id.starts_with("\0rolldown")
}

impl Plugin for Modules {
    fn name(&self) -> Cow<'static, str> {
        "marquetry".into()
    }

    fn register_hook_usage(&self) -> HookUsage {
        HookUsage::ResolveId | HookUsage::Load
    }

    async fn resolve_id(&self, _: &PluginContext, asked: &HookResolveIdArgs<'_>) -> HookResolveIdReturn {
        let Some(importer) = asked.importer else {
            return Ok(Some(HookResolveIdOutput::from_id(asked.specifier)));
        };
        if is_built_in(asked.specifier) || is_built_in(importer) {
            return Ok(None);
        }
        Ok(Some(match self.0.resolve(importer, asked.specifier, asked.kind == ImportKind::Require) {
            Resolved::Module { id, package_json } => HookResolveIdOutput {
                package_json_path: package_json.map(|place| place.to_string_lossy().into_owned()),
                side_effects: asked.specifier.starts_with(generated::FILE).then_some(HookSideEffects::True),
                ..HookResolveIdOutput::from_id(id)
            },
            Resolved::External(url) => HookResolveIdOutput {
                external: Some(rolldown_common::ResolvedExternal::Absolute),
                ..HookResolveIdOutput::from_id(url)
            },
        }))
    }

    async fn load(&self, _: SharedLoadPluginContext, asked: &HookLoadArgs<'_>) -> HookLoadReturn {
        if is_built_in(asked.id) {
            return Ok(None);
        }
        let (code, syntax) = self.0.load(asked.id);
        let module_type = match syntax {
            Syntax::Js => ModuleType::Js,
            Syntax::Jsx => ModuleType::Jsx,
            Syntax::Ts => ModuleType::Ts,
            Syntax::Tsx => ModuleType::Tsx,
            Syntax::Json => ModuleType::Json,
        };
        Ok(Some(HookLoadOutput {
            code: (&*code).into(),
            module_type: Some(module_type),
            ..Default::default()
        }))
    }
}
