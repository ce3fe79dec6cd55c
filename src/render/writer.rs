//! Writes a document through its templates. What has no template is left to the native writer.

use std::sync::Arc;

use compact_str::format_compact;
use minijinja::Value;

use super::assets::Need;
use super::catalog::{Catalog, DefinitionId, Implementation};
use super::document::Document;
use super::job::{Caller, Job};
use super::props::Argument;
use super::values::{self, CallScope, NodeValue, Source};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::extension::Call;
use crate::transform::source_position;
use crate::tree::html::{self, Writer};
use crate::tree::{Element, Kind, NodeId, Tree};
use crate::{limits, url};

pub(super) struct TemplateWriter<'a> {
    job: &'a Arc<Job>,
    document: &'a Arc<Document>,
    catalog: &'a Catalog,
    /// Whether to keep each template's output for the next `node.html`.
    remembers: bool,
}

impl Catalog {
    /// The template that renders an element, a code block or a formula.
    pub(super) fn template_for(&self, kind: &Kind) -> Option<DefinitionId> {
        match kind {
            _ if !self.maps_elements() => None,
            Kind::Element(Element { role: Some(role), .. }) => self.element(role.template),
            Kind::Element(element) => match element.name.as_str() {
                "a" if !self.mapping.link_schemes.is_empty() => {
                    let by_scheme = element
                        .get("href")
                        .and_then(url::scheme)
                        .and_then(|scheme| self.element(&format_compact!("a-{scheme}")));
                    by_scheme.or_else(|| self.element("a"))
                }
                // These names are ours, for what markdown makes.
                "math" | "heading" | "footnote" | "footnotes" | "footnote-ref" => None,
                name => self
                    .element(name)
                    .or_else(|| element.heading_level().and_then(|_| self.element("heading"))),
            },
            Kind::Code(block) => {
                self.element(&format_compact!("pre-{}", block.fence.language)).or_else(|| self.element("pre"))
            }
            Kind::Math(_) => self.element("math"),
            _ => None,
        }
    }
}

/// The slot that a component's child asks for.
pub(super) fn slot_of(tree: &Tree, id: NodeId) -> Option<&str> {
    tree.component(tree.parent(id)?)?;
    tree.node(id).attribute("slot")
}

impl Writer for TemplateWriter<'_> {
    fn node(&mut self, tree: &Tree, id: NodeId, out: &mut String) {
        let kind = tree.kind(id);
        let template = match kind {
            Kind::Text(text) => return html::escape_text(out, text),
            Kind::Comment(mark) if matches!(mark.as_str(), "more" | "truncate") => return,
            Kind::Component(call) if call.name == "Fragment" => None,
            Kind::Component(call) => {
                self.catalog.component(&call.name).or_else(|| self.catalog.component("_fallback"))
            }
            Kind::Element(element) if self.catalog.maps_elements() => {
                let is_mapped_image = |&only: &NodeId| {
                    tree.is(only, "img") && self.catalog.template_for(tree.kind(only)).is_some()
                };
                if element.name == "p"
                    && !element.is_raw
                    && let Some(image) = tree.only_child(id).filter(is_mapped_image)
                {
                    return self.node(tree, image, out);
                }
                let is_block_code =
                    element.name == "code" && tree.parent(id).is_some_and(|parent| tree.is(parent, "pre"));
                self.catalog.template_for(kind).filter(|_| !is_block_code)
            }
            Kind::Code(block) => {
                block.highlighted.iter().for_each(|_| self.job.need(Need::Highlighting));
                self.catalog.template_for(kind)
            }
            Kind::Math(math) => {
                math.rendered.iter().for_each(|_| self.job.need(Need::Math));
                self.catalog.template_for(kind)
            }
            _ => None,
        };
        match template {
            Some(template) => self.through_template(template, id, out),
            None => self.native(tree, id, out),
        }
    }
}

impl<'a> TemplateWriter<'a> {
    pub fn new(job: &'a Arc<Job>, document: &'a Arc<Document>) -> Self {
        Self { job, document, catalog: &job.engine().catalog, remembers: false }
    }

    pub fn remembering(self) -> Self {
        Self { remembers: true, ..self }
    }

    fn through_template(&mut self, template: DefinitionId, id: NodeId, out: &mut String) {
        if let Some(known) = self.remembers.then(|| self.document.rendered.lock().get(&id).cloned()).flatten()
        {
            return out.push_str(known.as_str().unwrap_or_default());
        }
        if self.job.is_exhausted() {
            return;
        }
        let tree = &self.document.tree;
        let name = &self.catalog.definitions[template].name;
        let rendered = match tree.component(id) {
            Some(_) => self.job.nested(name, || self.call(template, id)),
            None => self.call(template, id),
        };
        let rendered = rendered.and_then(|html| match out.len() + html.len() > limits::RENDERED_BYTES {
            true => self.job.spend(limits::FUEL + 1).map(|()| html),
            false => Ok(html),
        });
        match rendered {
            Ok(mut html) => {
                add_source_position(&mut html, tree, id);
                out.push_str(&html);
                if self.remembers {
                    self.document.rendered.lock().insert(id, Value::from_safe_string(html));
                }
            }
            Err(error) if error.location().is_none() => self.job.report(error.at(tree.location(id))),
            Err(error) => {
                self.job.report(error.with_trace(format!("`{name}` is used here"), tree.location(id)))
            }
        }
    }

    fn call(&mut self, template: DefinitionId, id: NodeId) -> Result<String, Diagnostic> {
        let (job, tree) = (self.job, &self.document.tree);
        let definition = &self.catalog.definitions[template];
        let declaration = definition.declaration.as_ref().map_err(Clone::clone)?;
        let (children, slots) = self.content(id, template);
        let caller = Caller { at: tree.location(id), settings: tree.file(id).markdown.clone() };
        if tree.component(id).is_some() {
            let is_lost = |slot: &&String| {
                !definition.may_show(&format!("slots.{slot}"))
                    && !definition.may_show("slots[")
                    && !definition.may_show("slots ")
            };
            let slots =
                slots.iter().map(|(slot, _)| slot).filter(is_lost).map(|slot| format!("slots.{slot}"));
            let body = (!children.trim_ascii().is_empty() && !definition.may_show("children"))
                .then(|| "children".to_owned());
            for lost in slots.chain(body) {
                let warning = Diagnostic::warning(
                    Code::Slot,
                    format!(
                        "some of this text is not shown, because `{}` never prints `{lost}`",
                        definition.name
                    ),
                );
                job.report(
                    warning.at(caller.at.clone()).with_hint(format!(
                        "check the name, or add `{{{{ {lost} }}}}` to `{}`",
                        definition.key
                    )),
                );
            }
        }
        let node = NodeValue { job: job.clone(), document: self.document.clone(), id };
        let source = match self.document.props.get(&id) {
            Some(props) => Source::Props(props.clone()),
            None if declaration.props.is_none()
                && matches!(definition.implementation, Implementation::Template(_)) =>
            {
                Source::Element
            }
            None => {
                // An element that is sent to a component gives it the props that it asks for, and its attributes.
                let is_wanted = |name: &str| {
                    declaration.props.is_none()
                        || declaration.prop(name).is_some()
                        || tree.node(id).attribute(name).is_some()
                };
                let arguments = node
                    .props()
                    .into_iter()
                    .filter(|(name, _)| is_wanted(name))
                    .map(|(name, value)| Argument::given(&name, value));
                let (props, faults) = job.bind(&definition.name, declaration, arguments.collect(), &caller);
                faults.into_iter().for_each(|fault| job.report(fault.or_at(caller.at.clone())));
                Source::Props(props)
            }
        };
        let outer = job.progress().caller.replace(caller);
        let children = Value::from_safe_string(children);
        let rendered = job.call(
            CallScope {
                job: job.clone(),
                template,
                node: Some(node),
                source,
                children,
                slots,
                uid: Default::default(),
            },
            !self.remembers,
        );
        job.progress().caller = outer;
        rendered
    }

    /// The HTML of a node's children, and of each of its slots.
    fn content(&mut self, id: NodeId, template: DefinitionId) -> (String, Vec<(String, Value)>) {
        let tree = &self.document.tree;
        let (mut children, mut slots) = (String::new(), Vec::<(String, String)>::new());
        match tree.kind(id) {
            Kind::Code(block) => html::write_code(&mut children, block),
            Kind::Math(math) => html::write_formula(&mut children, math),
            Kind::Component(_) => {
                for child in tree.children(id) {
                    let index = slot_of(tree, child).filter(|name| self.has_slot(template, name, child)).map(
                        |name| {
                            slots.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
                                slots.push((name.to_owned(), String::new()));
                                slots.len() - 1
                            })
                        },
                    );
                    self.node(tree, child, index.map_or(&mut children, |index| &mut slots[index].1));
                }
            }
            _ => self.children(tree, id, &mut children),
        }
        (children, slots.into_iter().map(|(name, html)| (name, Value::from_safe_string(html))).collect())
    }

    /// Whether the component has this slot. If it does not, that is reported at `child`.
    fn has_slot(&self, template: DefinitionId, slot: &str, child: NodeId) -> bool {
        let definition = &self.catalog.definitions[template];
        let Some(declared) =
            definition.declaration.as_ref().ok().and_then(|declaration| declaration.slots.as_ref())
        else {
            // The fallback cannot know what slots to show.
            return definition.name != "_fallback";
        };
        if !declared.iter().any(|known| known == slot) {
            let advice = if declared.is_empty() {
                "it has none".into()
            } else {
                format!("its slots are {}", suggest::list(declared))
            };
            let error = Diagnostic::error(Code::Slot, format!("`{}` has no slot `{slot}`", definition.name))
                .at(self.document.tree.location(child));
            self.job.report(
                error.suggesting(suggest::nearest(slot, declared.iter().map(String::as_str)), advice),
            );
        }
        true
    }
}

impl Job {
    /// Runs a component or element template, and notes that the page shows it.
    pub(super) fn call(&self, scope: CallScope, is_counted: bool) -> Result<String, Diagnostic> {
        let definition = &self.engine().catalog.definitions[scope.template];
        let mut progress = self.progress();
        progress.needs.insert(Need::Template(scope.template));
        progress
            .calls
            .extend((is_counted && !definition.key.starts_with("elements/")).then_some(scope.template));
        drop(progress);
        let Implementation::Closure(closure) = &definition.implementation else {
            return self.run(&definition.key, Value::from_object(scope));
        };
        let props =
            scope.props().into_iter().map(|(name, value)| (name.into(), values::to_json(&value))).collect();
        let slots = scope
            .slots
            .iter()
            .map(|(name, html)| (name.as_str(), html.as_str().unwrap_or_default()))
            .collect();
        closure(&Call { props, children: scope.children.as_str().unwrap_or_default(), slots }).map_err(
            |failure| {
                Diagnostic::error(Code::Template, format!("`{}` failed: {failure}", definition.name))
                    .with_hint("check the props of this call")
            },
        )
    }
}

/// A template need not print `attrs`, so its first tag is given the position here.
fn add_source_position(html: &mut String, tree: &Tree, id: NodeId) {
    let Some(position) = source_position(tree, id) else { return };
    let tag = html.trim_start();
    let name_length =
        tag.bytes().skip(1).take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'-').count();
    if tag.starts_with('<')
        && name_length > 0
        && !tag.split('>').next().unwrap_or_default().contains("data-sourcepos")
    {
        html.insert_str(html.len() - tag.len() + 1 + name_length, &format!(" data-sourcepos=\"{position}\""));
    }
}
