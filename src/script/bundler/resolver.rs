//! Finds the file that an import names, as Node and TypeScript would.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use oxc_resolver::{AliasValue, Resolution, ResolveContext, ResolveError, ResolveOptions};
use parking_lot::Mutex;
use serde_json::Value;

use super::generated::Framework;
use crate::diagnostic::suggest;
use crate::script::bundle::Target;
use crate::script::reach::{PACKAGES, Reach};
use crate::source::{Root, path};

const EXTENSIONS: [&str; 7] = [".tsx", ".ts", ".jsx", ".js", ".mjs", ".cjs", ".json"];
/// A second copy of one of these breaks hooks, so they always come from the site's own `node_modules`.
const FRAMEWORKS: [&str; 3] = ["react", "react-dom", "preact"];
/// The files that decide how imports are found, whether they exist or not.
pub(super) const MANIFESTS: [&str; 6] = [
    "package.json",
    "tsconfig.json",
    "tsconfig.app.json",
    "jsconfig.json",
    "node_modules/react/package.json",
    "node_modules/preact/package.json",
];

pub(super) struct Resolver {
    reach: Reach,
    pub framework: Framework,
    pub has_package_json: bool,
    for_import: oxc_resolver::Resolver,
    for_require: oxc_resolver::Resolver,
    /// During the build, for the libraries that have a version for servers.
    for_server: Option<oxc_resolver::Resolver>,
    /// Whether the package with each `package.json` is one of those.
    knows_servers: Mutex<HashMap<PathBuf, bool>>,
}

pub(super) enum Found {
    File {
        place: PathBuf,
        package_json: Option<PathBuf>,
    },
    /// A package's `browser` field says that it is not needed.
    Nothing,
}

/// A message and a hint.
pub(super) type Miss = (String, String);

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

fn read_json(reach: &Reach, name: &str) -> Option<Value> {
    let text = Root::read_text(&reach.root().join(name), name).ok()?.source;
    // Of JSON5, `tsconfig.json` needs the comments and the trailing commas.
    let is_shallow = text.text.matches(['[', '{']).count() < 1000;
    if is_shallow { json5::from_str(&text.text).ok() } else { serde_json::from_str(&text.text).ok() }
}

impl Resolver {
    pub fn new(reach: &Reach, target: Target) -> Self {
        let package = read_json(reach, "package.json");
        let options = |kind: &str| {
            // A package's version for workers needs no `document`.
            let conditions = [kind, "browser", "module", "production", "worker"];
            ResolveOptions {
                condition_names: strings(&conditions[..if target == Target::Build { 5 } else { 4 }]),
                main_fields: strings(&["browser", "module", "main"]),
                alias_fields: vec![strings(&["browser"])],
                extensions: strings(&EXTENSIONS),
                extension_alias: vec![
                    (".js".into(), strings(&[".js", ".ts", ".tsx"])),
                    (".jsx".into(), strings(&[".jsx", ".tsx"])),
                    (".mjs".into(), strings(&[".mjs", ".mts"])),
                ],
                alias: aliases(reach),
                builtin_modules: false,
                node_path: false,
                yarn_pnp: false,
                ..ResolveOptions::default()
            }
        };
        let for_import = oxc_resolver::Resolver::new(options("import"));
        let on_server = ResolveOptions {
            condition_names: strings(&["import", "module", "production", "worker"]),
            main_fields: strings(&["module", "main"]),
            alias_fields: Vec::new(),
            ..options("import")
        };
        Self {
            for_server: (target == Target::Build).then(|| for_import.clone_with_options(on_server)),
            knows_servers: Mutex::default(),
            reach: reach.clone(),
            framework: framework(reach, package.as_ref()),
            has_package_json: reach.root().join("package.json").is_file(),
            for_require: for_import.clone_with_options(options("require")),
            for_import,
        }
    }

    /// Finds what the file `from` names. `looked` gets every path that had a part in the answer.
    pub fn find(
        &self,
        from: &Path,
        specifier: &str,
        is_require: bool,
        looked: &mut ResolveContext,
    ) -> Result<Found, Miss> {
        let specifier = self.with_framework(specifier);
        let package = package_of(specifier);
        let is_framework = package.is_some_and(|name| FRAMEWORKS.contains(&name));
        let is_guest = !from.starts_with(self.reach.root()) && !is_in_package(from);
        let own_folder = from.parent().unwrap_or(from);
        let folder =
            if is_framework || (is_guest && package.is_some()) { self.reach.root() } else { own_folder };
        let resolver = if is_require && !is_framework { &self.for_require } else { &self.for_import };
        let mut found = resolver.resolve_with_context(folder, specifier, None, looked);
        if found.is_err() && is_guest && !is_framework {
            found = resolver.resolve_with_context(own_folder, specifier, None, looked);
        }
        if let Some(resolver) = &self.for_server
            && !is_framework
            && found.as_ref().is_ok_and(|found| self.is_made_for_servers_too(found))
        {
            found = resolver.resolve_with_context(folder, specifier, None, looked).or(found);
        }
        match found {
            Ok(found) if self.reach.permits(found.path()) => {
                let manifest = found.package_json().map(|package| package.realpath().to_owned());
                // The site's own may say `"type": "commonjs"`, as `npm init` writes, which is meant for Node.
                let package_json = manifest.filter(|place| self.reach.permits(place) && is_in_package(place));
                Ok(Found::File { place: found.into_path_buf(), package_json })
            }
            Err(ResolveError::Ignored(_)) => Ok(Found::Nothing),
            Err(ResolveError::PackagePathNotExported { .. }) => Err((
                format!("the package `{}` does not export `{specifier}`", package.unwrap_or(specifier)),
                "see `exports` in its `package.json`, and check its version".to_owned(),
            )),
            Err(ResolveError::Json(error)) if self.reach.permits(&error.path) => Err((
                format!("`{}` cannot be read: {}", self.reach.name_of(&error.path), error.message),
                "mend it, or install the package again".to_owned(),
            )),
            found => Err(self.miss(own_folder, specifier, found.is_ok())),
        }
    }

    /// A library for React expects to be rendered on a server, and its version for browsers may need a `document`.
    /// Any other package's version for servers more likely needs Node.
    fn is_made_for_servers_too(&self, found: &Resolution) -> bool {
        let Some(manifest) =
            found.package_json().filter(|it| !it.name().is_some_and(|name| FRAMEWORKS.contains(&name)))
        else {
            return false;
        };
        let read = || {
            let package: Value = serde_json::from_slice(&Root::read_bytes(manifest.realpath()).ok()?).ok()?;
            Some(package["peerDependencies"].get("react").is_some())
        };
        *self
            .knows_servers
            .lock()
            .entry(manifest.realpath().to_owned())
            .or_insert_with(|| read() == Some(true))
    }

    /// Under Preact, React's names stand for its own.
    fn with_framework<'a>(&self, specifier: &'a str) -> &'a str {
        match specifier {
            _ if self.framework == Framework::React => specifier,
            "react" | "react-dom" => "preact/compat",
            "react/jsx-runtime" | "react/jsx-dev-runtime" => "preact/compat/jsx-runtime",
            "react-dom/client" => "preact/compat/client",
            "react-dom/server" => "preact/compat/server",
            _ => specifier,
        }
    }

    /// The answer must not tell which files exist outside the site.
    fn miss(&self, folder: &Path, specifier: &str, is_refused: bool) -> Miss {
        let outside = || {
            let hint = "to allow it, name its folder in the setting `include_roots`";
            (format!("`{specifier}` is hidden or leads outside the site"), hint.to_owned())
        };
        let Some(package) = package_of(specifier) else {
            let place = Root::real_path(&folder.join(specifier));
            if is_refused || !self.reach.permits(&place) {
                return outside();
            }
            let hint = if specifier.starts_with('.') {
                "the path counts from the file that it stands in"
            } else {
                "check `paths` in `tsconfig.json`, or `imports` in `package.json`"
            };
            let nearest = nearest_file(&place, specifier).map(|name| format!("did you mean `{name}`?"));
            return (format!("there is no file `{specifier}`"), nearest.unwrap_or_else(|| hint.to_owned()));
        };
        if is_part_of_node(specifier) {
            let hint = "components have no files and no network; put data in `data/`, or import a JSON file";
            return (format!("`{specifier}` is a part of Node, which is not here"), hint.to_owned());
        }
        if self.reach.root().join(PACKAGES).join(package).exists() {
            let hint = "check the path and the package's version".to_owned();
            return if is_refused {
                outside()
            } else {
                (format!("the package `{package}` has no `{specifier}`"), hint)
            };
        }
        let command = match package {
            "react" | "react-dom" => {
                "`npm install react react-dom`, or `npm install preact preact-render-to-string`,".into()
            }
            _ => format!("`npm install {package}`"),
        };
        (format!("the package `{package}` is not installed"), format!("run {command} in the site's folder"))
    }
}

pub(super) fn is_part_of_node(specifier: &str) -> bool {
    const USUAL: &str = "async_hooks child_process crypto fs http https module net os path stream tty url util worker_threads zlib";
    specifier.starts_with("node:") || USUAL.split(' ').any(|name| package_of(specifier) == Some(name))
}

pub(super) fn is_in_package(place: &Path) -> bool {
    place.components().any(|part| part.as_os_str() == PACKAGES)
}

/// `@scope/name` for `@scope/name/file`. `None` for a path, or an alias such as `@/file`.
pub(super) fn package_of(specifier: &str) -> Option<&str> {
    if specifier.starts_with(['.', '/', '#', '~']) || specifier.starts_with("@/") {
        return None;
    }
    let mut ends = specifier.match_indices('/').map(|(at, _)| at);
    Some(&specifier[..ends.nth(usize::from(specifier.starts_with('@'))).unwrap_or(specifier.len())])
}

fn nearest_file(place: &Path, specifier: &str) -> Option<String> {
    let has_extension = !path::split_extension(specifier).1.is_empty();
    let spelled = |name: String| if has_extension { name } else { path::stem(&name).to_owned() };
    let entries = place.parent()?.read_dir().ok()?.flatten();
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).map(spelled).collect();
    names.sort_unstable();
    let nearest = suggest::nearest(path::file_name(specifier), names.iter().map(String::as_str))?;
    Some(format!("{}/{nearest}", path::parent(specifier)))
}

/// npm installs React for any library that wants it, so what the site asks for counts first.
fn framework(reach: &Reach, package: Option<&Value>) -> Framework {
    let is_listed = |name: &str| {
        package.is_some_and(|it| {
            ["dependencies", "devDependencies"].iter().any(|list| it[list].get(name).is_some())
        })
    };
    let is_installed = |name: &str| reach.root().join(PACKAGES).join(name).join("package.json").is_file();
    let is_alias = package
        .is_some_and(|it| it["dependencies"]["react"].as_str().is_some_and(|to| to.contains("preact")));
    let wants_react = is_listed("react") && !is_alias;
    if !wants_react && (is_listed("preact") || (is_installed("preact") && !is_installed("react"))) {
        Framework::Preact
    } else {
        Framework::React
    }
}

/// `paths` of `tsconfig.json`. The rest of that file is for the type checker, and may ask for tools that are not here.
fn aliases(reach: &Reach) -> Vec<(String, Vec<AliasValue>)> {
    let mut files = ["tsconfig.json", "tsconfig.app.json", "jsconfig.json"]
        .into_iter()
        .filter_map(|name| read_json(reach, name));
    let settings = files.find(|file| file["compilerOptions"]["paths"].is_object()).unwrap_or_default();
    let options = &settings["compilerOptions"];
    let base = reach.root().join(options["baseUrl"].as_str().unwrap_or("."));
    let mut aliases = Vec::new();
    for (name, targets) in options["paths"].as_object().into_iter().flatten() {
        if name == "*" || package_of(name).is_some_and(|package| FRAMEWORKS.contains(&package)) {
            continue;
        }
        let targets = targets.as_array().into_iter().flatten().filter_map(Value::as_str);
        let places = targets
            .map(|target| AliasValue::Path(Root::real_path(&base.join(target)).to_string_lossy().into()));
        aliases.push((if name.contains('*') { name.clone() } else { format!("{name}$") }, places.collect()));
    }
    aliases
}

/// The stylesheet of a package that `@import` names in the file `from`.
pub(crate) fn find_stylesheet(reach: &Reach, from: &str, specifier: &str) -> Option<String> {
    let resolver = oxc_resolver::Resolver::new(ResolveOptions {
        condition_names: strings(&["style", "import", "browser"]),
        main_fields: strings(&["style", "main"]),
        extensions: strings(&[".css"]),
        node_path: false,
        yarn_pnp: false,
        ..ResolveOptions::default()
    });
    let found = resolver.resolve(Root::real_path(&reach.root().join(path::parent(from))), specifier).ok()?;
    reach.permits(found.path()).then(|| reach.name_of(found.path()))
}
