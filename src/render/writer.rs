//! Writes a document through its templates. What has no template is left to the native writer.

use std::sync::Arc;

use foldhash::HashMap;
use minijinja::Value;

use super::document::{Document, Props, slot_of};
use super::form::Form;
use super::job::{Caller, Job};
use super::plain::as_html;
use super::props::{self, Argument};
use super::values::{CallScope, ElementProps, NodeValue, PropSource};
use super::written::Written;
use super::{call, pictures, slots};
use crate::assets::Need;
use crate::components::{Declaration, Definition, DefinitionId, Implementation, Names};
use crate::diagnostic::Diagnostic;
use crate::transform::{source_position, title_prop_of};
use crate::tree::html::{self, Writer};
use crate::tree::{CodeBlock, Component, Kind, NodeId, Tree};
use crate::{diagram, limits};

pub(super) struct TemplateWriter<'a> {
    job: &'a Arc<Job>,
    document: &'a Arc<Document>,
    names: &'a Names,
    /// Whether to keep each template's output for the next `node.html`.
    remembers: bool,
    /// What each component has written, if anyone wants to know.
    pub written: Option<HashMap<NodeId, Written>>,
}

impl Writer for TemplateWriter<'_> {
    fn node(&mut self, tree: &Tree, id: NodeId, out: &mut String) {
        let kind = tree.kind(id);
        let template = match kind {
            Kind::Text(text) => return html::escape_text(out, text),
            Kind::Comment(mark) if matches!(mark.as_str(), "more" | "truncate") => return,
            Kind::Component(call) if call.name == "Fragment" => None,
            Kind::Component(call) => {
                self.names.component(&call.name).or_else(|| self.names.component("_fallback"))
            }
            Kind::Element(element) if self.names.maps_elements() => {
                let is_mapped_image = |&only: &NodeId| {
                    tree.is(only, "img") && self.names.template_for(tree.kind(only)).is_some()
                };
                if element.name == "p"
                    && !element.is_raw
                    && let Some(image) = tree.only_child(id).filter(is_mapped_image)
                {
                    return self.node(tree, image, out);
                }
                let is_block_code =
                    element.name == "code" && tree.parent(id).is_some_and(|parent| tree.is(parent, "pre"));
                if is_block_code { None } else { self.names.template_for(kind) }
            }
            Kind::Code(block) if let Some(drawing) = &block.drawing => {
                return pictures::write_diagram(self.job, drawing, block.fence.title.as_deref(), out);
            }
            Kind::Code(block) => {
                if block.highlighted.is_some() {
                    self.job.need(Need::Highlighting);
                }
                self.diagram_component(block).or_else(|| self.names.template_for(kind))
            }
            Kind::Math(math) => {
                if math.rendered.is_some() {
                    self.job.need(Need::Math);
                }
                self.names.template_for(kind)
            }
            _ => None,
        };
        match (template, kind) {
            (Some(template), _) => self.through_template(template, id, out),
            (None, Kind::Code(block)) => html::write_pre(out, block, |out| self.write_code(id, block, out)),
            (None, _) => self.native(tree, id, out),
        }
    }
}

impl<'a> TemplateWriter<'a> {
    pub fn new(job: &'a Arc<Job>, document: &'a Arc<Document>) -> Self {
        Self { job, document, names: job.view.names(), remembers: false, written: None }
    }

    pub fn remembering(self) -> Self {
        Self { remembers: true, ..self }
    }

    /// The site's own, if it is for this block. A template for the fence's language still wins.
    fn diagram_component(&self, block: &CodeBlock) -> Option<DefinitionId> {
        if block.fence.language != diagram::LANGUAGE || !self.job.view.config().settings.diagrams {
            return None;
        }
        let has_element = self.names.mapping.fence_languages.iter().any(|known| known == diagram::LANGUAGE);
        if has_element { None } else { self.names.component(diagram::COMPONENT) }
    }

    fn through_template(&mut self, template: DefinitionId, id: NodeId, out: &mut String) {
        if self.remembers
            && let Some(known) = self.document.rendered.lock().get(&id)
        {
            return out.push_str(known.as_str().unwrap_or_default());
        }
        if self.job.is_exhausted() {
            return;
        }
        let tree = &self.document.tree;
        let (definition, form) = self.job.view.definition_and_form(template);
        let name = &definition.name;
        let rendered = match (tree.component(id), form) {
            (Some(_), _) => self.job.nested(name, || self.call(template, id)),
            (None, Some(form)) => self.fill(form, definition, id),
            (None, None) => self.call(template, id),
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
            Err(error) => self.report(error, name, id),
        }
    }

    fn fill(&mut self, form: &Form, definition: &Definition, id: NodeId) -> Result<String, Diagnostic> {
        let (children, _) = self.content(id, definition);
        let element = ElementProps { job: self.job, document: self.document, id };
        let (html, fuel) = form.fill(&children, element.attributes(), |name| element.get(name));
        call::bring_companions(self.job, definition);
        self.job.spend(fuel).map(|()| html)
    }

    fn call(&mut self, template: DefinitionId, id: NodeId) -> Result<String, Diagnostic> {
        let (job, tree) = (self.job, &self.document.tree);
        let definition = job.view.definition(template);
        let declaration = definition.declaration.as_ref().map_err(Clone::clone)?;
        let (mut children, slots) = self.content(id, definition);
        let caller = Caller { at: tree.location(id), settings: tree.file(id).markdown.clone() };
        if tree.component(id).is_some() {
            slots::warn_of_lost(job, definition, &children, &slots, &caller.at);
        }
        let node = NodeValue { job: job.clone(), document: self.document.clone(), id };
        let is_template = matches!(definition.implementation, Implementation::Template(_));
        let source = match self.document.props.get(&id) {
            Some(props) => PropSource::Props(self.with_footnote_marks(id, props, &mut children)),
            None if is_template && declaration.props.is_none() => PropSource::Element,
            None => PropSource::Props(props_of_element(&node, &definition.name, declaration, &caller)),
        };
        let (children, has_slots) = (Value::from_safe_string(children), !slots.is_empty());
        let scope = Arc::new(CallScope {
            job: job.clone(),
            template,
            node: Some(node),
            source,
            children: children.clone(),
            slots,
            used: Default::default(),
        });
        let outer = job.progress().caller.replace(caller);
        let rendered = call::run(&scope, !self.remembers);
        job.progress().caller = outer;
        // A template that neither declares `hidden` nor prints `attrs` has no way to hide what it writes.
        let ignores_hidden = is_template
            && declaration.props.is_some()
            && ["hidden", "style"].iter().all(|prop| declaration.prop(prop).is_none())
            && scope.used.attrs.get().is_none();
        if ignores_hidden && tree.component(id).is_some_and(Component::is_hidden) {
            return rendered.map(|_| String::new());
        }
        if let (Some(written), Ok(html), Some(_)) = (&mut self.written, &rendered, tree.component(id)) {
            let omits_content = html.trim_ascii().is_empty() || (is_template && !scope.used.has_content());
            let around = Written::of(html, children.as_str().unwrap_or_default(), has_slots);
            written.insert(
                id,
                Written {
                    omits_content,
                    repeats_content: around.repeats_content && !omits_content,
                    ..around
                },
            );
        }
        rendered
    }

    /// Puts the marks of footnotes after the title that calls them.
    ///
    /// One that is plain text, like a tab's label, can hold no link. It is repeated with its marks above the body.
    fn with_footnote_marks(&mut self, call: NodeId, props: &Props, children: &mut String) -> Props {
        let (tree, mut props) = (&self.document.tree, props.clone());
        for (holder, prop) in tree.children(call).filter_map(|id| Some((id, title_prop_of(tree, id)?))) {
            let mut marks = String::new();
            self.children(tree, holder, &mut marks);
            match Arc::make_mut(&mut props).iter_mut().find(|(name, _)| name == prop) {
                Some((_, title)) if title.is_safe() => {
                    *title = Value::from_safe_string(format!("{title}{marks}"))
                }
                Some((_, title)) if !marks.is_empty() => {
                    children.insert_str(0, &format!("<p>{}{marks}</p>\n", as_html(title)))
                }
                _ => children.insert_str(0, &marks),
            }
        }
        props
    }

    /// The `code` element of a block. As in react-markdown, a React component for `code` renders these too.
    fn write_code(&self, id: NodeId, block: &CodeBlock, out: &mut String) {
        let is_react = |&code: &DefinitionId| {
            matches!(self.job.view.definition(code).implementation, Implementation::React(_))
        };
        let Some(template) = self.names.element("code").filter(is_react) else {
            return html::write_code(out, block);
        };
        let children = Value::from_safe_string(
            block.highlighted.as_deref().map_or_else(|| html::escaped(&block.code), str::to_owned),
        );
        let classes = html::code_classes(block);
        let props = Vec::from_iter((!classes.is_empty()).then(|| ("className".into(), classes.into())));
        let node = Some(NodeValue { job: self.job.clone(), document: self.document.clone(), id });
        let (job, source, slots, used) =
            (self.job.clone(), PropSource::Props(props.into()), Vec::new(), Default::default());
        match call::run(&CallScope { job, template, node, source, children, slots, used }.into(), false) {
            Ok(html) => out.push_str(&html),
            Err(error) => self.report(error, "code", id),
        }
    }

    fn report(&self, error: Diagnostic, name: &str, id: NodeId) {
        let place = self.document.tree.location(id);
        let is_placed = error.location().is_some();
        self.job.report(if is_placed {
            error.with_trace(format!("`{name}` is used here"), place)
        } else {
            error.at(place)
        });
    }

    /// The HTML of a node's children, and of each of its slots.
    fn content(&mut self, id: NodeId, definition: &Definition) -> (String, Vec<(String, Value)>) {
        let tree = &self.document.tree;
        let (mut children, mut filled) = (String::new(), Vec::<(String, String)>::new());
        match tree.kind(id) {
            Kind::Code(block) => self.write_code(id, block, &mut children),
            Kind::Math(math) => html::write_formula(&mut children, math),
            Kind::Component(_) => {
                for child in tree.children(id).filter(|&child| title_prop_of(tree, child).is_none()) {
                    let mut out = &mut children;
                    if let Some(slot) = slot_of(tree, child)
                        && slots::accepts(self.job, definition, slot, || tree.location(child))
                    {
                        let index = filled.iter().position(|(name, _)| name == slot).unwrap_or(filled.len());
                        if index == filled.len() {
                            filled.push((slot.to_owned(), String::new()));
                        }
                        out = &mut filled[index].1;
                    }
                    self.node(tree, child, out);
                }
            }
            _ => self.children(tree, id, &mut children),
        }
        (children, filled.into_iter().map(|(name, html)| (name, Value::from_safe_string(html))).collect())
    }
}

/// An element that is sent to a component gives it the props that it asks for, and its attributes.
fn props_of_element(node: &NodeValue, component: &str, declaration: &Declaration, caller: &Caller) -> Props {
    let (tree, id) = (node.tree(), node.id);
    // React writes what it is given, so there the rest is left out where HTML has the element too.
    let is_plain_html = component != "heading" && tree.element(id).is_some_and(|it| it.role.is_none());
    let takes_all = if declaration.is_react { !is_plain_html } else { declaration.props.is_none() };
    let mut arguments = Vec::new();
    for (name, value) in node.props() {
        if takes_all || declaration.prop(&name).is_some() || tree.node(id).attribute(&name).is_some() {
            arguments.push(Argument::given(&name, value));
        }
    }
    let (props, faults) = props::bind(&node.job, component, declaration, arguments, caller);
    for fault in faults {
        node.job.report(fault.or_at(caller.at.clone()));
    }
    props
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
