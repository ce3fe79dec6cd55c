//! Gathers the templates among the support files, and the components and elements that they define.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::declaration::Declaration;
use super::definition::{Definition, DefinitionId, Implementation};
use super::names::Names;
use crate::assets::Published;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceText, suggest};
use crate::extension::Extensions;
use crate::hash::{self, Digest};
use crate::markdown::{Vocabulary, unknown_tag};
use crate::source::{Support, Text, path, theme};
use crate::tree::names;

const FOLDERS: [&str; 3] = ["components/", "elements/", "layouts/"];

/// A template as MiniJinja gets it, and the file that its offsets refer to.
pub(crate) struct TemplateText {
    pub source: Arc<SourceText>,
    /// Stands for its file's name and text.
    pub digest: Digest,
    body_start: usize,
}

impl TemplateText {
    /// Whether it is a part of the program, and so no file that an author can have got wrong.
    pub fn is_embedded(&self) -> bool {
        self.source.name.starts_with('@')
    }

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

/// Every template, by its key among the support files.
#[derive(Default)]
pub(crate) struct TemplateTexts(HashMap<String, TemplateText>);

impl TemplateTexts {
    /// The template that `{% include "name" %}` means: a layout, unless it names another folder.
    pub fn find(&self, name: &str) -> Option<&TemplateText> {
        self.0.get(name).or_else(|| self.0.get(["layouts/", name].concat().as_str()))
    }

    /// The file of a template, which may also be an embedded layout such as `@docs/page.html`.
    pub fn source(&self, name: &str) -> Option<Arc<SourceText>> {
        match self.find(name) {
            Some(text) => Some(text.source.clone()),
            None => Some(SourceText::new(name, theme::embedded_layout(name)?)),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// The names of the layouts, in no order.
    pub fn layouts(&self) -> impl Iterator<Item = &str> {
        self.0.keys().filter_map(|key| key.strip_prefix("layouts/"))
    }
}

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
            catalog.add(Definition {
                name: name.clone(),
                key: String::new(),
                declaration: Ok(Declaration::default()),
                implementation: Implementation::Closure(closure.clone()),
                companions: Vec::new(),
            });
        }
        let mut files: Vec<_> = Self::sources(support).collect();
        // The site's own come first, because they win over another spelling of their name in a theme.
        files.sort_by_key(|(key, text)| text.source.name != *key);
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
            }
            let digest = hash::of(&(key, &source.name, digest));
            texts.0.insert(key.to_owned(), TemplateText { source: source.clone(), digest, body_start });
        }
        for (alias, name) in support.themes.iter().flat_map(|theme| &theme.manifest.aliases) {
            catalog.names.mapping.vocabulary.add_alias(alias, name);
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
        let is_added = self.add(Definition {
            name: name.to_owned(),
            key: key.to_owned(),
            declaration,
            implementation: Implementation::Template(source.clone()),
            companions: companions(key, support),
        });
        if source.name != key {
            return;
        }
        diagnostics.extend(misplaced(key, name));
        if !is_added {
            let error = Diagnostic::error(Code::Template, format!("the name `{name}` is taken"))
                .at(Location::of_file(key));
            diagnostics.push(error.with_hint(format!(
                "names that differ only in case and hyphens are one; {} are syntax",
                suggest::list(Vocabulary::SYNTAX)
            )));
        }
    }

    /// Says whether its name was free.
    fn add(&mut self, definition: Definition) -> bool {
        let (id, name) = (self.definitions.len(), definition.name.as_str());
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
        } else {
            return false;
        }
        self.by_key.insert(definition.key.clone(), id);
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
        ))
    }
}

fn companions(template: &str, support: &Support) -> Vec<Published> {
    let beside = |extension| {
        let key = format!("{}.{extension}", path::split_extension(template).0);
        let text = &support.text(&key)?.source.text;
        Some(Published::fingerprinted(&format!("assets/{}", key.to_lowercase()), text.as_bytes()))
    };
    ["css", "js"].into_iter().filter_map(beside).collect()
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
