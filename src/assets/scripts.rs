//! Decides which scripts are bundled, and turns what the bundler made of one into files.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::css::Stylesheet;
use super::delivery::{Delivery, Relation};
use super::published::Published;
use super::workshop::{Source, Workshop};
use crate::hash;
use crate::script::{self, Bundle, Entry, Made, Request, Target};
use crate::source::{Support, path};
use crate::url;

pub(crate) const EXTENSIONS: [&str; 6] = ["js", "mjs", "ts", "mts", "jsx", "tsx"];

/// What the bundler is to make of some scripts that are published as `name`. `None` if they work as written.
pub(crate) fn entry(workshop: Workshop, sources: &[Source], name: &str) -> Option<Entry> {
    let (mut entry, mut needs_bundling) = (Entry::default(), false);
    for source in sources.iter().filter(|source| source.file.disk_path().is_some()) {
        entry.files.push(source.name().to_owned());
        needs_bundling |= !path::has_extension(source.name(), &["js", "mjs"]);
        let text = source.text().ok()?;
        // A component's script is a module. Any other may be a classic script, which has other rules.
        let is_module =
            !source.key.as_ref().is_some_and(|key| key.starts_with("assets/") || key.starts_with("static/"));
        if !is_module && !text.text.contains("import") && !text.text.contains("from") {
            continue;
        }
        let module = script::inspect(source.name(), &text.text);
        needs_bundling |= is_module && module.fault.is_some();
        for specifier in module.imports {
            match left_to_browser(workshop, source, &specifier, name) {
                Some(url) => entry.kept.push((source.name().to_owned(), specifier, url)),
                None => needs_bundling = true,
            }
        }
    }
    needs_bundling.then_some(entry)
}

/// What to import in the place of `specifier`, if a browser finds it without a bundler.
fn left_to_browser(workshop: Workshop, source: &Source, specifier: &str, published: &str) -> Option<String> {
    if specifier.starts_with('.') {
        let (relative, rest) = url::split_path(specifier);
        let route = format!("/{}", path::join(path::parent(published), &url::decode(relative)));
        let is_script = !path::has_extension(&route, &["ts", "mts", "jsx", "tsx"]);
        let is_published = is_script && workshop.site.file_at(&route).is_some();
        return is_published.then(|| workshop.config.base_url.href(&route) + rest);
    }
    let is_url = specifier.starts_with('/') || url::scheme(specifier).is_some_and(|scheme| scheme != "node");
    let has_no_packages =
        || path::has_extension(source.name(), &["js", "mjs"]) && workshop.named("package.json").is_err();
    (is_url || has_no_packages() || is_in_import_map(workshop.support, specifier))
        .then(|| specifier.to_owned())
}

fn is_in_import_map(support: &Support, specifier: &str) -> bool {
    let texts = support.files.values().filter_map(|file| Some(file.text.as_ref()?.source.text.as_str()));
    let mut maps = texts.filter_map(|text| text.split_once("importmap")?.1.split("</script").next());
    let folders = specifier.match_indices('/').map(|(at, _)| &specifier[..=at]);
    maps.any(|map| folders.clone().chain([specifier]).any(|name| map.contains(&format!("\"{name}\""))))
}

/// `name` tells this bundle from the site's others.
pub(crate) fn bundle(
    workshop: Workshop,
    name: &str,
    target: Target,
    entries: BTreeMap<String, Entry>,
) -> Arc<Bundle> {
    let Some(reach) = workshop.reach().cloned() else { return Arc::default() };
    let request = Request { reach, target, base_path: workshop.config.base_url.path().to_owned(), entries };
    let bundle = workshop.bundles.get(name, &request, workshop.cache);
    if workshop.bundles.is_for_preview {
        // Most paths that are tried in packages never exist, and are only worth watching while something is missing.
        let has_faults = bundle.entries.values().any(Result::is_err);
        let is_telling =
            |name: &&String| has_faults || !name.contains("node_modules/") || !bundle.has_missed(name);
        workshop.outside.asked.lock().extend(bundle.reads.keys().filter(is_telling).cloned());
    }
    bundle
}

impl Delivery {
    /// Adds an entry's chunks for the browser, and what it imports beside code.
    pub fn add_script(&mut self, workshop: Workshop, bundle: &Bundle, name: &str) {
        let Some(made) = self.add_imported(workshop, bundle, name) else { return };
        for (name, chunk) in bundle.reached_from(&made.chunk, true) {
            let mut code = chunk.code.clone();
            if let Some(map) = &chunk.map {
                code += &format!("\n//# sourceMappingURL={}.map\n", url::encode_path(path::file_name(name)));
                self.files
                    .push(Published { route: format!("/{name}.map").into(), bytes: map.as_bytes().into() });
            }
            self.files.push(Published { route: format!("/{name}").into(), bytes: code.as_bytes().into() });
        }
    }

    /// Adds what an entry for the build imports beside code.
    pub fn add_program(&mut self, workshop: Workshop, bundle: &Bundle, name: &str) {
        if let Some(made) = self.add_imported(workshop, bundle, name) {
            let chunks = bundle.reached_from(&made.chunk, true);
            self.program = hash::of_each(chunks.iter().map(|(_, chunk)| chunk.digest));
        }
    }

    /// Links the entry's chunk, and has the browser fetch those that it imports meanwhile.
    pub fn link_script(&mut self, bundle: &Bundle, relation: Relation) {
        let Some(entry) = self.entry.clone() else { return };
        for (index, (name, _)) in bundle.reached_from(&entry[1..], false).into_iter().enumerate() {
            self.links
                .push((if index == 0 { relation } else { Relation::Preload }, format!("/{name}").into()));
        }
    }

    fn add_imported<'b>(&mut self, workshop: Workshop, bundle: &'b Bundle, name: &str) -> Option<&'b Made> {
        let made = bundle.entries.get(name)?.as_ref();
        let made = made.map_err(|fault| self.diagnostics.push(workshop.explain(fault))).ok()?;
        self.entry = Some(format!("/{}", made.chunk).into());
        for name in &made.stylesheets {
            match workshop.named(name) {
                Ok(source) => self.add_stylesheet(workshop, &source, None),
                Err(error) => self.diagnostics.push(error.at_file(name)),
            }
        }
        for (name, route) in &made.files {
            let source = workshop.named(name).map_err(|error| error.at_file(name));
            match source.and_then(|source| workshop.public_bytes(&source, &mut self.diagnostics)) {
                Ok(bytes) => self.files.extend(
                    bytes.map(|bytes| Published { route: route.as_str().into(), bytes: bytes.into() }),
                ),
                Err(error) => self.diagnostics.push(error),
            }
        }
        Some(made)
    }

    /// Links a stylesheet. With a `scope`, it reaches only the elements that have this attribute.
    pub fn add_stylesheet(&mut self, workshop: Workshop, source: &Source, scope: Option<&str>) {
        let stem = match &source.key {
            Some(key) => path::split_extension(key.strip_prefix("assets/").unwrap_or(key)).0.to_owned(),
            None => format!("imported/{}", path::stem(source.name())),
        };
        let name = format!("assets/{}.css", stem.to_lowercase());
        match Stylesheet::new(workshop, &name, self).join(std::slice::from_ref(source), scope) {
            Ok(file) => self.link(Relation::Stylesheet, file),
            Err(error) => self.diagnostics.push(error),
        }
    }
}
