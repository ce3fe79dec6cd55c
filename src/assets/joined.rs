//! `asset()`: files of `assets/` and `static/`, compiled, joined and fingerprinted.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::css::{self, Stylesheet};
use super::delivery::Delivery;
use super::published::Published;
use super::scripts;
use super::workshop::{Source, Workshop};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::hash;
use crate::script::{Bundle, Entry};
use crate::source::{Support, path};

/// No file's name can hold it.
const SEPARATOR: &str = "\0";

/// The names as one text, which [`make`] takes.
pub(crate) fn recipe(names: &[String]) -> String {
    names.join(SEPARATOR)
}

/// The delivery's error has a place only if it lies in one of the files. `shared` gives the bundle of the
/// components' scripts, which has the entries of [`named_scripts`] too.
pub(crate) fn make(workshop: Workshop, names: &str, shared: &dyn Fn() -> Arc<Bundle>) -> Delivery {
    let mut delivery = Delivery::default();
    if let Err(error) = join(workshop, names, shared, &mut delivery) {
        delivery.diagnostics.push(error);
    }
    delivery
}

fn join(
    workshop: Workshop,
    names: &str,
    shared: &dyn Fn() -> Arc<Bundle>,
    delivery: &mut Delivery,
) -> Result<(), Diagnostic> {
    let sources =
        names.split(SEPARATOR).map(|name| find(name, workshop.support)).collect::<Result<Vec<_>, _>>()?;
    let key = sources.first().and_then(|first| first.key.as_deref()).unwrap_or_default();
    let name = key.strip_prefix("static/").unwrap_or(key);
    let stem = path::split_extension(name).0;
    let are_all = |extensions| sources.iter().all(|source| path::has_extension(source.name(), extensions));
    if are_all(&scripts::EXTENSIONS)
        && let Some(entry) = scripts::entry(workshop, &sources, name)
    {
        let bundle = if sources.len() == 1 && is_named(key, workshop.support) {
            shared()
        } else {
            let entries = BTreeMap::from([(name.to_owned(), entry)]);
            scripts::bundle(
                workshop,
                &hash::fingerprint(names.as_bytes()),
                workshop.bundles.browser(),
                entries,
            )
        };
        delivery.add_script(workshop, &bundle, name);
        return Ok(());
    }
    let file = if sources.iter().any(|source| path::has_extension(source.name(), &css::EXTENSIONS)) {
        let name = if path::has_extension(name, &["scss", "sass"]) { &format!("{stem}.css") } else { name };
        Stylesheet::new(workshop, name, delivery).join(&sources, None)?
    } else {
        let parts = sources.iter().map(|source| workshop.public_bytes(source, &mut delivery.diagnostics));
        let Some(parts) = parts.collect::<Result<Option<Vec<_>>, _>>()? else {
            delivery.entry = Some(Published::fingerprinted(name, &[]).route);
            return Ok(());
        };
        Published::fingerprinted(name, &parts.join(&b'\n'))
    };
    delivery.entry = Some(file.route.clone());
    delivery.files.push(file);
    Ok(())
}

/// The scripts in `assets/` that a template names. They are bundled with the components', to share code with them.
pub(crate) fn named_scripts(workshop: Workshop) -> impl Iterator<Item = (String, Entry)> {
    let keys = workshop.support.files.keys().filter(|key| path::has_extension(key, &scripts::EXTENSIONS));
    keys.filter(move |key| is_named(key, workshop.support)).filter_map(move |key| {
        Some((key.clone(), scripts::entry(workshop, &[workshop.with_key(key)?], key)?))
    })
}

fn is_named(key: &str, support: &Support) -> bool {
    let Some(name) = key.strip_prefix("assets/") else { return false };
    let calls = ['"', '\''].map(|quote| format!("asset({quote}{name}{quote})"));
    let mut texts = support.files.values().filter_map(|file| file.text.as_ref());
    texts.any(|text| calls.iter().any(|call| text.source.text.contains(call)))
}

fn find(name: &str, support: &Support) -> Result<Source, Diagnostic> {
    let name = name.trim_start_matches('/');
    let sass = name
        .strip_suffix(".css")
        .into_iter()
        .flat_map(|stem| ["scss", "sass"].map(|extension| format!("{stem}.{extension}")));
    let keys = std::iter::once(name.to_owned())
        .chain(sass)
        .flat_map(|name| [format!("assets/{name}"), format!("static/{name}"), name]);
    let found = keys
        .filter(|key| key.starts_with("assets/") || key.starts_with("static/"))
        .filter_map(|key| support.files.get_key_value(&key))
        .min_by_key(|(_, file)| !Support::is_own(&file.name));
    found.map(|(key, file)| Source { key: Some(key.clone()), file: file.clone() }).ok_or_else(|| {
        let names =
            ["assets", "static"].into_iter().flat_map(|folder| support.folder(folder).map(|(name, _)| name));
        Diagnostic::error(Code::Template, format!("there is no asset `{name}`"))
            .suggesting(suggest::nearest(name, names), "give its path in `assets/` or `static/`")
    })
}
