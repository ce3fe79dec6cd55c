//! Finds the file that an import names, as Node and TypeScript would.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use oxc_resolver::{Resolution, ResolveContext, ResolveError, ResolveOptions};
use parking_lot::Mutex;
use serde_json::Value;

use super::generated::Framework;
use super::manifests;
use super::miss::Miss;
use super::packages::{FRAMEWORKS, is_in_package, package_of};
use crate::script::bundle::Target;
use crate::script::reach::Reach;
use crate::source::{Root, path};

const EXTENSIONS: [&str; 7] = [".tsx", ".ts", ".jsx", ".js", ".mjs", ".cjs", ".json"];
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

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

impl Resolver {
    pub fn new(reach: &Reach, target: Target) -> Self {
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
                alias: manifests::aliases(reach),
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
            framework: manifests::framework(reach),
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
            found => Err(Miss::explain(&self.reach, own_folder, specifier, found.err())),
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
