//! Makes one published stylesheet of some files.
//!
//! 1. Sass is compiled, and what plain CSS leaves open is closed.
//! 2. Each local `@import` is replaced by its file, and the other ones move to the top.
//! 3. Each file that a `url()` names is published with a fingerprint.
//! 4. A CSS module's classes are renamed, and a scoped stylesheet's selectors are narrowed.
//!
//! A stylesheet that needs none of this keeps its bytes.

mod references;
mod selectors;
mod tokens;
mod unclosed;

use std::ops::Range;

use self::references::{Import, Reference};
use self::tokens::{Edits, edited};
use self::unclosed::Unclosed;
use super::delivery::Delivery;
use super::published::Published;
use super::sass;
use super::workshop::{Source, Workshop};
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceText, suggest};
use crate::script;
use crate::site::FileOrigin;
use crate::source::{ReadError, decode, path};
use crate::{limits, url};

pub(crate) const EXTENSIONS: [&str; 3] = ["css", "scss", "sass"];

pub(super) struct Stylesheet<'a> {
    workshop: Workshop<'a>,
    /// Its path in the output, without the fingerprint.
    name: &'a str,
    /// Takes the warnings, and the files that it names.
    delivery: &'a mut Delivery,
    top: Top,
    /// The files that are being imported, from the outermost.
    chain: Vec<String>,
    imported_bytes: usize,
}

/// The rules that count only at the top of a stylesheet, each without its `;`.
#[derive(Default)]
struct Top {
    /// Layers take their order from where they are first named, which may be before an import.
    layer_orders: Vec<String>,
    imports: Vec<String>,
    /// Whether one of the imports has a layer or a condition.
    has_conditions: bool,
}

impl Top {
    fn css(&self) -> String {
        let layer_orders = if self.imports.is_empty() { &[] } else { &self.layer_orders[..] };
        layer_orders.iter().chain(&self.imports).flat_map(|rule| [rule, ";\n"]).collect()
    }
}

impl<'a> Stylesheet<'a> {
    pub fn new(workshop: Workshop<'a>, name: &'a str, delivery: &'a mut Delivery) -> Self {
        Self { workshop, name, delivery, top: Top::default(), chain: Vec::new(), imported_bytes: 0 }
    }

    pub fn join(mut self, sources: &[Source], scope: Option<&str>) -> Result<Published, Diagnostic> {
        let mut parts = Vec::new();
        for source in sources {
            let bytes = self.compiled(source)?;
            if let Some(rule) = ["@tailwind ", "@apply "]
                .into_iter()
                .find(|rule| memchr::memmem::find(&bytes, rule.as_bytes()).is_some())
            {
                let hint = Diagnostic::advice(Code::Stylesheet, "this rule is Tailwind's, which is not run")
                    .at(place(source, rule));
                self.delivery
                    .diagnostics
                    .push(hint.with_hint("run its own program first, and use the stylesheet that it writes"));
            }
            let is_plain = scope.is_none()
                && script::class_suffix(source.name()).is_none()
                && !references::may_be_in(&bytes);
            if is_plain {
                parts.push(bytes);
                continue;
            }
            let css =
                self.linked(source, &decode::decode(source.name(), &bytes).source.text, sources.len() == 1)?;
            parts.push(scope.map(|attribute| selectors::scoped(&css, attribute)).unwrap_or(css).into_bytes());
        }
        Ok(Published::fingerprinted(self.name, &[self.top.css().as_bytes(), &parts.join(&b'\n')].concat()))
    }

    fn compiled(&mut self, source: &Source) -> Result<Vec<u8>, Diagnostic> {
        if path::has_extension(source.name(), &["scss", "sass"]) {
            return Ok(sass::compile(self.workshop, source)?.as_bytes().to_vec());
        }
        let mut bytes = source.bytes()?;
        if path::is_embedded(source.name()) {
            return Ok(bytes);
        }
        let text = decode::decode(source.name(), &bytes).source;
        let open = unclosed::find(&text.text);
        if let Some(Unclosed { at, opener, closer }) = open.first() {
            let message =
                format!("this `{opener}` is never closed, so the rules after it are not read as written");
            let warning = Diagnostic::warning(Code::Stylesheet, message).at(text.at(*at..at + 1));
            self.delivery.diagnostics.push(warning.with_hint(format!("add the missing `{closer}`")));
        }
        // As a browser does at the end of a file. Left open, they would swallow the next stylesheet too.
        bytes.extend(open.iter().flat_map(|open| open.closer.bytes()));
        Ok(bytes)
    }

    /// The text with its references followed. One that `is_alone` is the whole stylesheet.
    fn linked(&mut self, source: &Source, css: &str, is_alone: bool) -> Result<String, Diagnostic> {
        self.chain.push(source.name().to_owned());
        let (found, mut edits) = (references::find(css), Edits::new());
        let targets: Vec<_> = found.references.iter().map(|it| self.target(source, css, it)).collect();
        let has_local_import =
            found.references.iter().zip(&targets).any(|(it, target)| it.import.is_some() && target.is_some());
        let hoists = has_local_import || !is_alone;
        let rule_at = |range: &Range<usize>| css[range.clone()].trim_end_matches(';').to_owned();
        if hoists && found.references.iter().any(|reference| reference.import.is_some()) {
            self.top.layer_orders.extend(found.layer_orders.iter().map(rule_at));
        }
        for (reference, target) in found.references.iter().zip(targets) {
            match (&reference.import, target) {
                (Some(import), Some(file)) => {
                    edits.push((import.rule.clone(), self.inlined(source, css, reference, import, &file)?))
                }
                (Some(import), None) if hoists => {
                    self.top.imports.push(rule_at(&import.rule));
                    self.top.has_conditions |= !import.conditions.is_empty();
                    edits.push((import.rule.clone(), String::new()));
                }
                (None, Some(file)) => {
                    edits.push((reference.range.clone(), self.published(reference, &file)?))
                }
                (_, None) => {}
            }
        }
        self.chain.pop();
        let css = edited(css, edits);
        let Some(suffix) = script::class_suffix(source.name()) else { return Ok(css) };
        for word in ["composes:", "@value "].into_iter().filter(|word| css.contains(word)) {
            let warning = Diagnostic::warning(
                Code::Stylesheet,
                format!("`{}` has no effect", word.trim_end_matches([':', ' '])),
            );
            self.delivery
                .diagnostics
                .push(warning.at(place(source, word)).with_hint("use several classes, or Sass"));
        }
        Ok(selectors::with_class_suffix(&css, &suffix))
    }

    /// The file that a reference names. `None` if it stays as written, with a warning if it leads nowhere.
    fn target(&mut self, source: &Source, css: &str, reference: &Reference) -> Option<Source> {
        let typed = url::decode(url::split_path(&reference.url).0);
        if typed.is_empty() || typed.starts_with('/') || url::scheme(&reference.url).is_some() {
            return None;
        }
        let Workshop { site, content, .. } = self.workshop;
        let in_output = site.file_at(&format!("/{}", path::join(path::parent(self.name), &typed)));
        match in_output.filter(|_| self.chain.len() == 1).map(|index| &site.files[index].origin) {
            Some(FileOrigin::Static(_)) => return None,
            // It is copied only if a page uses it, or all content is.
            Some(FileOrigin::Content(index)) if reference.import.is_none() => {
                return Some(Source { key: None, file: content.entries[*index].file.clone() });
            }
            _ => {}
        }
        let error = match self.workshop.beside(source, &typed) {
            Ok(found) => return Some(found),
            Err(error) => error,
        };
        if let Some(found) = self.elsewhere(source, &typed, reference.import.is_some()) {
            return Some(found);
        }
        let warning = match error {
            ReadError::Missing => {
                let folder = path::parent(&path::join(path::parent(source.name()), &typed)).to_owned();
                let names = self.workshop.root().map(|root| root.list(&folder)).unwrap_or_default();
                let nearest = suggest::nearest(path::file_name(&typed), names.iter().map(String::as_str));
                Diagnostic::warning(Code::Stylesheet, format!("there is no file `{typed}`"))
                    .suggesting(nearest, "the path counts from the stylesheet; a package needs `npm install`")
            }
            error => error.explain(&typed).with_severity(Severity::Warning),
        };
        self.delivery.diagnostics.push(warning.at(place_of(source, css, reference)));
        None
    }

    /// Where an import without an extension, or a package's file, may be.
    fn elsewhere(&self, source: &Source, typed: &str, is_import: bool) -> Option<Source> {
        let workshop = self.workshop;
        if is_import && let Ok(found) = workshop.beside(source, &format!("{typed}.css")) {
            return Some(found);
        }
        let in_package = typed.strip_prefix('~').unwrap_or(typed);
        if in_package.starts_with('.') {
            return None;
        }
        let exported = script::find_stylesheet(workshop.reach()?, source.name(), in_package);
        let found = workshop.named(&exported.unwrap_or_else(|| format!("node_modules/{in_package}"))).ok()?;
        (!is_import || path::has_extension(found.name(), &EXTENSIONS)).then_some(found)
    }

    fn inlined(
        &mut self,
        source: &Source,
        css: &str,
        reference: &Reference,
        import: &Import,
        file: &Source,
    ) -> Result<String, Diagnostic> {
        // A browser passes over an import that leads in a circle.
        if self.chain.iter().any(|name| name == file.name()) {
            return Ok(String::new());
        }
        let bytes = self.compiled(file)?;
        self.imported_bytes += bytes.len() + (1 << 10);
        if self.chain.len() > limits::CALLS || self.imported_bytes > limits::PAGE_BYTES {
            let message = format!(
                "imports are nested more than {} deep, or pass {} MB",
                limits::CALLS,
                limits::PAGE_BYTES >> 20
            );
            return Err(Diagnostic::error(Code::Limit, message)
                .at(place_of(source, css, reference))
                .with_hint("import each file once"));
        }
        let text = decode::decode(file.name(), &bytes).source;
        if import.conditions.is_empty() {
            return limits::with_stack(|| self.linked(file, &text.text, false));
        }
        let outer = std::mem::take(&mut self.top);
        let mut inner = limits::with_stack(|| self.linked(file, &text.text, false))?;
        let brought = std::mem::replace(&mut self.top, outer);
        self.hoist_under(css[reference.range.end..import.rule.end].trim_end_matches(';').trim(), brought);
        for condition in import.conditions.iter().rev() {
            inner = format!("{condition} {{\n{inner}\n}}");
        }
        Ok(inner)
    }

    /// Moves the remote imports of an inlined file to the top, under the `conditions` that it was imported with.
    fn hoist_under(&mut self, conditions: &str, brought: Top) {
        let mut imports = brought.imports.clone();
        // One rule cannot state every pair of conditions, such as `not print` within `(width < 40em)`. Two files can.
        if brought.has_conditions {
            let file = Published::fingerprinted(self.name, brought.css().as_bytes());
            imports = vec![format!("@import {}", self.url_of(file, ""))];
        }
        self.top.has_conditions |= !imports.is_empty();
        self.top.imports.extend(imports.iter().map(|rule| format!("{rule} {conditions}")));
    }

    /// The `url()` that takes a reference's place.
    fn published(&mut self, reference: &Reference, source: &Source) -> Result<String, Diagnostic> {
        let name = format!("assets/files/{}", path::file_name(source.name()));
        let Some(bytes) = self.workshop.public_bytes(source, &mut self.delivery.diagnostics)? else {
            return Ok("url(\"\")".into());
        };
        let file = Published::fingerprinted(&name, &bytes);
        Ok(self.url_of(file, url::split_path(&reference.url).1))
    }

    /// Delivers a file, and gives its `url()`. `rest` is a query or a fragment.
    fn url_of(&mut self, file: Published, rest: &str) -> String {
        let mut quoted = String::new();
        let href = self.workshop.config.base_url.href(&file.route) + rest;
        // Writing to a string cannot fail.
        let _ = cssparser::serialize_string(&href, &mut quoted);
        self.delivery.files.push(file);
        format!("url({quoted})")
    }
}

/// Sass has moved what it compiled, so there the words are looked for in the file.
fn place_of(source: &Source, css: &str, reference: &Reference) -> Location {
    if path::has_extension(source.name(), &["css"]) {
        return SourceText::new(source.name(), css).at(reference.range.clone());
    }
    place(source, &reference.url)
}

fn place(source: &Source, words: &str) -> Location {
    let found =
        source.text().ok().and_then(|text| text.text.find(words).map(|at| text.at(at..at + words.len())));
    found.unwrap_or_else(|| Location::of_file(source.name()))
}
