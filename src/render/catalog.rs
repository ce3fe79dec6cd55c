//! The templates that render components and elements, and which one answers to what.

use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use foldhash::HashMap;

use super::assets::Published;
use super::declaration::Declaration;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceText, suggest};
use crate::extension::{ComponentFn, Extensions};
use crate::markdown::{Vocabulary, unknown_tag};
use crate::source::{Snapshot, path};
use crate::transform::Mapping;
use crate::tree::names;

/// An index into [`Catalog::definitions`].
pub(crate) type DefinitionId = usize;

pub(crate) struct Definition {
    pub name: String,
    /// Its path among the support files, such as `components/Callout.html`.
    pub key: String,
    /// A fault in the header is reported wherever the template is used.
    pub declaration: Result<Declaration, Diagnostic>,
    pub implementation: Implementation,
    /// Its stylesheet and script, once a page has needed them.
    pub assets: OnceLock<Vec<Arc<Published>>>,
}

impl Definition {
    /// Whether its template has any way to print the variable `name`.
    pub(super) fn may_show(&self, name: &str) -> bool {
        let Implementation::Template(source) = &self.implementation else { return true };
        let ways =
            [name, "node.source", "node.text", "node.children", "(node", "include ", "extends ", "import "];
        ways.iter().any(|way| source.text.contains(way))
    }
}

pub(crate) enum Implementation {
    Template(Arc<SourceText>),
    Closure(ComponentFn),
}

/// A template as MiniJinja gets it, and the file that its offsets refer to.
pub(super) struct TemplateText {
    pub source: Arc<SourceText>,
    body_start: usize,
}

impl TemplateText {
    /// The text with its header turned into a comment of the same size, so that every place stays true.
    pub fn without_header(&self) -> String {
        let (header, body) = self.source.text.split_at(self.body_start);
        // Blank lines that an editor left at the end would put a space after an inline component.
        let end = body.trim_ascii_end().len();
        let body = &body[..body[end..].find('\n').map_or(body.len(), |newline| end + newline + 1)];
        let Some(inside) = header.trim_end().len().checked_sub(5).filter(|_| !header.is_empty()) else {
            return body.to_owned();
        };
        let blank: String =
            header.bytes().skip(2).take(inside).map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        format!("{{#{blank}-#}}{}{body}", &header[header.trim_end().len()..])
    }
}

#[derive(Default)]
pub(crate) struct Catalog {
    pub definitions: Vec<Definition>,
    components: HashMap<CompactString, DefinitionId>,
    elements: HashMap<CompactString, DefinitionId>,
    pub mapping: Mapping,
    /// Whether a template names a part of a page's outline. If none does, one is made only when it is asked for.
    pub(super) uses_outlines: bool,
    /// Every template, by its path among the support files.
    pub(super) texts: Arc<HashMap<String, TemplateText>>,
}

impl Catalog {
    pub fn new(
        config: &Config,
        snapshot: &Snapshot,
        extensions: &Extensions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut catalog = Self::default();
        let mut texts = HashMap::default();
        for (name, closure) in &extensions.components {
            catalog.add(
                name,
                String::new(),
                Ok(Declaration::default()),
                Implementation::Closure(closure.clone()),
                true,
            );
        }
        let is_template =
            |key: &str| ["components/", "elements/", "layouts/"].iter().any(|folder| key.starts_with(folder));
        let mut files: Vec<_> = snapshot
            .support
            .iter()
            .filter(|(key, _)| is_template(key))
            .filter_map(|(key, file)| Some((key, &file.text.as_ref()?.source)))
            .collect();
        // The site's own come first, because they win over another spelling of their name in a theme.
        files.sort_by_key(|(key, source)| source.name != **key);
        for (key, source) in files {
            let is_definition = !key.starts_with("layouts/") && path::has_extension(key, &["html"]);
            let (declaration, body_start) =
                if is_definition { Declaration::read(source) } else { (Ok(Declaration::default()), 0) };
            texts.insert(key.clone(), TemplateText { source: source.clone(), body_start });
            if path::has_extension(key, &["html"]) {
                catalog.uses_outlines |=
                    [".toc", "word_count", "reading_time"].iter().any(|name| source.text.contains(name));
                catalog.mapping.reserved_ids.extend(literal_ids(&source.text).map(str::to_owned));
            }
            let name = path::stem(key);
            if is_definition && (!name.starts_with('_') || name == "_fallback") {
                let is_added = catalog.add(
                    name,
                    key.clone(),
                    declaration,
                    Implementation::Template(source.clone()),
                    key.starts_with("components/"),
                );
                diagnostics.extend(misplaced(key, name).filter(|_| source.name == *key));
                if !is_added && source.name == *key {
                    let error = Diagnostic::error(Code::Template, format!("the name `{name}` is taken"))
                        .at(Location::of_file(key));
                    diagnostics.push(error.with_hint(format!(
                        "names that differ only in case and hyphens are one; {} are syntax",
                        suggest::list(Vocabulary::SYNTAX)
                    )));
                }
            }
        }
        for (alias, name) in snapshot.themes.iter().flat_map(|theme| &theme.manifest.aliases) {
            catalog.mapping.vocabulary.add_alias(alias, name);
        }
        catalog.send_elements_to_components(config, diagnostics);
        Self { texts: Arc::new(texts), ..catalog }
    }

    fn add(
        &mut self,
        name: &str,
        key: String,
        declaration: Result<Declaration, Diagnostic>,
        implementation: Implementation,
        is_component: bool,
    ) -> bool {
        let id = self.definitions.len();
        if !is_component {
            self.mapping.has_footnote |= name == "footnote";
            self.mapping.link_schemes.extend(name.strip_prefix("a-").map(str::to_owned));
            self.elements.entry(name.to_lowercase().into()).or_insert(id);
        } else if name == "_fallback"
            || self
                .mapping
                .vocabulary
                .add(name, declaration.as_ref().is_ok_and(|declared| declared.is_inline))
        {
            self.mapping.has_fallback |= name == "_fallback";
            self.components.insert(name.into(), id);
        } else {
            return false;
        }
        self.definitions.push(Definition {
            name: name.to_owned(),
            key,
            declaration,
            implementation,
            assets: OnceLock::new(),
        });
        true
    }

    fn send_elements_to_components(&mut self, config: &Config, diagnostics: &mut Vec<Diagnostic>) {
        for (element, name) in config
            .settings
            .elements
            .iter()
            .filter(|(_, name)| name.starts_with(char::is_uppercase) || name.contains('-'))
        {
            if let Some(id) = self.component(name) {
                self.elements.insert(element.into(), id);
            } else if name.starts_with(char::is_uppercase) {
                let error = unknown_tag(name, &self.mapping.vocabulary).with_severity(Severity::Error);
                diagnostics.push(error.at(config.place(&format!("elements.{element}"))));
            }
        }
    }

    /// The component of this name, in any spelling.
    pub fn component(&self, name: &str) -> Option<DefinitionId> {
        let exact = |name: &str| self.components.get(name).copied();
        exact(name).or_else(|| exact(&self.mapping.vocabulary.get(name)?.name))
    }

    pub fn element(&self, name: &str) -> Option<DefinitionId> {
        self.elements.get(name).copied()
    }

    pub fn maps_elements(&self) -> bool {
        !self.elements.is_empty()
    }
}

/// The warning for a template whose name suggests that it will never be used.
fn misplaced(key: &str, name: &str) -> Option<Diagnostic> {
    let hint = match (key.starts_with("elements/"), name) {
        (true, "link") => "markdown's links are `elements/a.html`".to_owned(),
        (true, "image") => "markdown's images are `elements/img.html`".to_owned(),
        (true, _) if name.starts_with(char::is_uppercase) && !names::is_html(&name.to_lowercase()) => {
            format!("a custom tag is `components/{name}.html`")
        }
        _ => return None,
    };
    Some(
        Diagnostic::warning(Code::Template, format!("markdown makes no element `{name}`"))
            .at(Location::of_file(key))
            .with_hint(hint),
    )
}

/// The ids that a template writes as they stand.
fn literal_ids(template: &str) -> impl Iterator<Item = &str> {
    let values = template.split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next());
    values.filter(|value| !value.contains('{'))
}
