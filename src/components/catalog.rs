//! Gathers the templates among the support files, and the components and elements that they define.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::declaration::Declaration;
use super::definition::{Definition, DefinitionId, Implementation};
use super::names::Names;
use super::react::{self, Export};
use super::texts::{TemplateText, TemplateTexts};
use crate::assets::css;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceText, suggest};
use crate::extension::Extensions;
use crate::hash::{self, Digest};
use crate::markdown::{Vocabulary, unknown_tag};
use crate::source::{Support, Text, path};
use crate::tree::names;

const FOLDERS: [&str; 3] = ["components/", "elements/", "layouts/"];

#[derive(Default)]
pub(crate) struct Catalog {
    pub definitions: Vec<Definition>,
    pub names: Names,
    /// Stands for `names`, whatever the definitions' indexes.
    pub names_digest: Digest,
    pub texts: Arc<TemplateTexts>,
    /// The ids that templates write, which headings must leave to them.
    pub reserved_ids: HashSet<String>,
    by_key: HashMap<String, DefinitionId>,
}

impl Catalog {
    /// The support files that a catalog is made from, with their texts.
    pub fn sources(support: &Support) -> impl Iterator<Item = (&str, &Text)> {
        let templates =
            support.files.iter().filter(|(key, _)| FOLDERS.iter().any(|folder| key.starts_with(folder)));
        templates.filter_map(|(key, file)| Some((key.as_str(), file.text.as_ref()?)))
    }

    pub fn new(
        config: &Config,
        support: &Support,
        extensions: &Extensions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut catalog, mut texts) = (Self::default(), TemplateTexts::default());
        for (name, closure) in &extensions.components {
            catalog.add_as(
                name,
                Definition {
                    name: name.clone(),
                    key: String::new(),
                    declaration: Ok(Declaration::default()),
                    implementation: Implementation::Closure(closure.clone()),
                    stylesheet: None,
                    script: None,
                },
            );
        }
        let mut files: Vec<_> = Self::sources(support).collect();
        // The site's own come first, because they win over another spelling of their name in a theme.
        files.sort_by_key(|(_, text)| !Support::is_own(&text.source.name));
        let mut modest = Vec::new();
        for (key, Text { source, digest, .. }) in files {
            let is_html = path::has_extension(key, &["html"]);
            if is_html {
                catalog.reserved_ids.extend(literal_ids(&source.text).map(str::to_owned));
            }
            let mut body_start = 0;
            if is_html && !key.starts_with("layouts/") {
                let declaration;
                (declaration, body_start) = Declaration::read(source);
                catalog.add_template(key, source, declaration, support, diagnostics);
            } else if react::may_be_in(key, &source.text) && beside(key, &["html"], support).is_none() {
                modest.extend(catalog.add_react(key, source, support, diagnostics));
            }
            let mark = catalog
                .with_key(key)
                .and_then(|id| catalog.definitions[id].scope())
                .map(|name| format!(" {name} "));
            let digest = hash::of(&(key, &source.name, digest));
            texts.0.insert(key.to_owned(), TemplateText { source: source.clone(), digest, mark, body_start });
        }
        for (alias, name) in support.themes.iter().flat_map(|theme| &theme.manifest.aliases) {
            catalog.names.mapping.vocabulary.add_alias(alias, name);
        }
        for (definition, wants_name) in modest {
            catalog.add_for_import(definition, wants_name);
        }
        catalog.send_elements_to_components(config, diagnostics);
        Self { texts: Arc::new(texts), names_digest: catalog.digest_names(), ..catalog }
    }

    /// The definition whose template has this key among the support files.
    pub fn with_key(&self, key: &str) -> Option<DefinitionId> {
        self.by_key.get(key).copied()
    }

    fn add_template(
        &mut self,
        key: &str,
        source: &Arc<SourceText>,
        declaration: Result<Declaration, Diagnostic>,
        support: &Support,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let name = path::stem(key);
        if name.starts_with('_') && name != "_fallback" {
            return;
        }
        let definition = Definition {
            name: name.to_owned(),
            key: key.to_owned(),
            declaration,
            implementation: Implementation::Template(source.clone()),
            stylesheet: beside(key, &css::EXTENSIONS, support),
            script: beside(key, &["js", "ts"], support),
        };
        self.claim_name(definition, diagnostics);
    }

    /// Gives back the components that must not take a name from another, and whether each would like its own:
    /// a library's `ui/card.tsx` is a part of the site's components, and does not replace the theme's `Card`.
    fn add_react(
        &mut self,
        key: &str,
        source: &Arc<SourceText>,
        support: &Support,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<(Definition, bool)> {
        let mut modest = Vec::new();
        for Export { name, is_main, is_missing, component, declaration } in react::exports(key, source) {
            let is_element = key.starts_with("elements/");
            let is_helper = name.starts_with('_') && name != "_fallback";
            let is_sure = path::has_extension(key, &react::EXTENSIONS);
            let insists = is_sure
                && is_main
                && !is_missing
                && !is_helper
                && (is_element || !name.starts_with(char::is_lowercase));
            let stylesheet = beside(key, &css::EXTENSIONS, support);
            let implementation = Implementation::React(component);
            let definition = Definition {
                name,
                key: key.to_owned(),
                declaration,
                implementation,
                stylesheet,
                script: None,
            };
            if insists {
                self.claim_name(definition, diagnostics);
            } else if !is_element {
                modest.push((definition, is_main && !is_helper));
            } else if !is_helper {
                diagnostics
                    .extend(definition.declaration.err().map(|error| error.with_severity(Severity::Warning)));
            }
        }
        modest
    }

    /// Adds a component under its own name if that is free, and else under one that only an import leads to.
    fn add_for_import(&mut self, definition: Definition, wants_name: bool) {
        let is_free = wants_name && self.names.mapping.vocabulary.get(&definition.name).is_none();
        let name =
            if is_free { definition.name.clone() } else { Vocabulary::hidden_name(self.definitions.len()) };
        self.add_as(&name, definition);
    }

    fn claim_name(&mut self, definition: Definition, diagnostics: &mut Vec<Diagnostic>) {
        let (key, name) = (&definition.key.clone(), &definition.name.clone());
        let file = definition.source().map(|source| source.name.clone()).unwrap_or_default();
        let is_added = self.add_as(name, definition);
        if !Support::is_own(&file) {
            return;
        }
        diagnostics.extend(misplaced(key, name));
        if !is_added {
            let error = Diagnostic::error(Code::Template, format!("the name `{name}` is taken"))
                .at(Location::of_file(file));
            diagnostics.push(error.with_hint(format!(
                "names that differ only in case and hyphens are one; {} are syntax",
                suggest::list(Vocabulary::SYNTAX)
            )));
        }
    }

    /// Says whether the name was free.
    fn add_as(&mut self, name: &str, definition: Definition) -> bool {
        let id = self.definitions.len();
        let Names { mapping, components, elements } = &mut self.names;
        let is_inline = definition.declaration.as_ref().is_ok_and(|declared| declared.is_inline);
        if definition.key.starts_with("elements/") {
            mapping.has_footnote |= name == "footnote";
            mapping.link_schemes.extend(name.strip_prefix("a-").map(str::to_owned));
            mapping.fence_languages.extend(name.strip_prefix("pre-").map(str::to_lowercase));
            elements.entry(name.to_lowercase().into()).or_insert(id);
        } else if name == "_fallback" || mapping.vocabulary.add(name, is_inline) {
            mapping.has_fallback |= name == "_fallback";
            components.insert(name.into(), id);
            if let Some(source) = definition.source() {
                let export = match &definition.implementation {
                    Implementation::React(component) => &component.export,
                    _ => "default",
                };
                mapping.add_import(&source.name, export, name);
            }
        } else {
            return false;
        }
        self.by_key.entry(definition.key.clone()).or_insert(id);
        self.definitions.push(definition);
        true
    }

    fn send_elements_to_components(&mut self, config: &Config, diagnostics: &mut Vec<Diagnostic>) {
        for (element, name) in config
            .settings
            .elements
            .iter()
            .filter(|(_, name)| name.starts_with(char::is_uppercase) || name.contains('-'))
        {
            if let Some(id) = self.names.component(name) {
                self.names.elements.insert(element.into(), id);
            } else if name.starts_with(char::is_uppercase) {
                let error = unknown_tag(name, &self.names.mapping.vocabulary).with_severity(Severity::Error);
                diagnostics.push(error.at(config.place(&format!("elements.{element}"))));
            }
        }
    }

    fn digest_names(&self) -> Digest {
        let Names { mapping, components, elements } = &self.names;
        let keys = [components, elements].map(|ids| {
            ids.iter().map(|(name, &id)| (name, &self.definitions[id].key)).collect::<BTreeMap<_, _>>()
        });
        hash::of(&(
            keys,
            mapping.vocabulary.entries(),
            mapping.has_fallback,
            mapping.has_footnote,
            &mapping.link_schemes,
            &mapping.fence_languages,
            &mapping.imports,
        ))
    }
}

/// The key of a file with the same name and another extension. The site's own wins over a theme's.
fn beside(key: &str, extensions: &[&str], support: &Support) -> Option<String> {
    let is_own = |key: &str| support.files.get(key).map(|file| Support::is_own(&file.name));
    let keys = extensions.iter().map(|extension| format!("{}.{extension}", path::split_extension(key).0));
    // A template that replaces a theme's keeps its stylesheet and script. A React component starts afresh.
    let least = if path::has_extension(key, &react::EXTENSIONS) { is_own(key) } else { Some(false) };
    keys.filter(|other| is_own(other) >= least).min_by_key(|other| is_own(other) != Some(true))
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
