//! What the site's `package.json` and `tsconfig.json` say of its imports.

use oxc_resolver::AliasValue;
use serde_json::Value;

use super::generated::Framework;
use super::packages::{FRAMEWORKS, package_of};
use crate::script::reach::{PACKAGES, Reach};
use crate::source::Root;

/// The files that decide how imports are found, whether they exist or not.
pub(super) const MANIFESTS: [&str; 6] = [
    "package.json",
    "tsconfig.json",
    "tsconfig.app.json",
    "jsconfig.json",
    "node_modules/react/package.json",
    "node_modules/preact/package.json",
];

fn read_json(reach: &Reach, name: &str) -> Option<Value> {
    let text = Root::read_text(&reach.root().join(name), name).ok()?.source;
    // Of JSON5, `tsconfig.json` needs the comments and the trailing commas.
    let is_shallow = text.text.matches(['[', '{']).count() < 1000;
    if is_shallow { json5::from_str(&text.text).ok() } else { serde_json::from_str(&text.text).ok() }
}

/// npm installs React for any library that wants it, so what the site asks for counts first.
pub(super) fn framework(reach: &Reach) -> Framework {
    let package = read_json(reach, "package.json").unwrap_or_default();
    let is_listed =
        |name: &str| ["dependencies", "devDependencies"].iter().any(|list| package[list].get(name).is_some());
    let is_installed = |name: &str| reach.root().join(PACKAGES).join(name).join("package.json").is_file();
    let is_alias = package["dependencies"]["react"].as_str().is_some_and(|to| to.contains("preact"));
    let wants_react = is_listed("react") && !is_alias;
    if !wants_react && (is_listed("preact") || (is_installed("preact") && !is_installed("react"))) {
        Framework::Preact
    } else {
        Framework::React
    }
}

/// `paths` of `tsconfig.json`. The rest of that file is for the type checker, and may ask for tools that are not here.
pub(super) fn aliases(reach: &Reach) -> Vec<(String, Vec<AliasValue>)> {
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
