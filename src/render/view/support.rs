//! Reads of templates, data, assets and images.

use std::sync::Arc;

use minijinja::{Environment, Error, Value};

use super::core::SiteView;
use crate::assets::Delivery;
use crate::components::{Catalog, Definition, DefinitionId, Names};
use crate::diagnostic::{Diagnostic, SourceText};
use crate::hash::Digest;
use crate::images::{Image, is_image};
use crate::render::data::{Loaded, Node};
use crate::render::form::Form;
use crate::render::templates::Output;
use crate::script::{Engine, Rendering, Thrown};
use crate::spare;
use crate::track::{Key, Part};

/// What is at a path of `data/`.
pub(in crate::render) enum DataNode<'a> {
    /// The names in it.
    Folder(&'a [String]),
    File(&'a Value),
}

impl SiteView {
    fn catalog(&self) -> &Catalog {
        &self.state.inputs.templates.catalog
    }

    pub fn names(&self) -> &Names {
        self.note(Key::Vocabulary);
        &self.catalog().names
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        let definition = &self.catalog().definitions[id];
        self.note(Key::Template(&definition.key));
        definition
    }

    /// A definition, and its template if that is a form.
    pub fn definition_and_form(&self, id: DefinitionId) -> (&Definition, Option<&Form>) {
        (self.definition(id), self.state.inputs.templates.form(id))
    }

    /// `name` is a definition's key, or for an asset its recipe.
    pub fn delivery(&self, part: Part, name: &str) -> Arc<Delivery> {
        self.note(Key::Delivery(part, name));
        self.state.delivery(part, name)
    }

    /// The same, with the component's rank among all, by which pages link them. An asset has none.
    pub fn ranked_delivery(&self, part: Part, name: &str) -> (Option<usize>, Arc<Delivery>) {
        (self.catalog().with_key(name), self.delivery(part, name))
    }

    /// It can run only what a [`Part::Rendered`] delivery names, so only its clock needs a key.
    pub fn start_engine(&self) -> Result<Engine, Thrown> {
        Engine::start(&self.state.build_bundle(), self.state.inputs.today)
    }

    pub fn run_component(&self, engine: &Engine, call: Rendering) -> Result<String, Thrown> {
        let html = engine.render(call);
        if engine.has_read_clock() {
            self.note(Key::Today);
        }
        html
    }

    /// One of the site's files, to point into.
    pub fn text_of(&self, path: &str) -> Option<Arc<SourceText>> {
        self.note(Key::Included(path));
        Some(self.state.included(path).as_ref().as_ref().ok()?.source.clone())
    }

    pub fn has_template(&self, key: &str) -> bool {
        self.note(Key::Template(key));
        self.catalog().texts.has(key)
    }

    pub fn template_source(&self, name: &str) -> Option<&Arc<SourceText>> {
        self.note(Key::Template(name));
        Some(&self.catalog().texts.find(name)?.source)
    }

    /// The values of an attribute that some stylesheet selects, sorted.
    pub fn styled_values(&self, attribute: &str) -> Arc<[String]> {
        self.note(Key::Styled(attribute));
        self.state.styled_values(attribute)
    }

    /// The names of the layouts, in no order.
    pub fn layouts(&self) -> impl Iterator<Item = &str> {
        self.note(Key::TemplateNames);
        self.catalog().texts.layouts()
    }

    pub fn render(&self, name: &str, context: Value, room: usize) -> Result<Output, Error> {
        self.state.inputs.templates.render(name, context, room, |used| self.note(Key::Template(used)))
    }

    /// The diagnostic for a template that failed.
    pub fn explain(&self, error: &Error) -> Diagnostic {
        self.note(Key::TemplateNames);
        self.state.inputs.templates.explain(error)
    }

    /// The environment for expressions in content. It has no templates.
    pub fn expressions(&self) -> &Environment<'static> {
        &self.state.inputs.templates.expressions
    }

    /// The message and a hint for an expression that failed.
    pub fn describe(&self, error: &Error) -> Diagnostic {
        self.state.inputs.templates.describe(error)
    }

    pub fn data(&self, path: &str) -> Option<DataNode<'_>> {
        self.note(Key::Data(path));
        Some(match &self.state.inputs.data.get(path)?.0 {
            Node::Folder(names) => DataNode::Folder(names),
            Node::File(value) => DataNode::File(value),
        })
    }

    pub fn loaded(&self, path: &str) -> Loaded {
        self.note(Key::Included(path));
        // Its text may be any author's.
        self.see_others();
        self.state.loaded(path)
    }

    /// The path in the site of the file that is copied to a route.
    pub fn copied_file(&self, route: &str) -> Option<&str> {
        self.note(Key::File(route));
        Some(&self.state.file(self.site().file_at(route)?)?.name)
    }

    /// The image that is copied to a route, with its copies. The error says why it is damaged.
    pub fn image(&self, route: &str, widths: &[u32]) -> Result<Option<Arc<Image>>, String> {
        self.note(Key::File(route));
        self.state.image(route, widths)
    }

    /// Works on several images at once, ahead of being asked for each.
    pub fn prepare_images(&self, routes: &[String], widths: &[u32]) {
        let state = &*self.state;
        spare::for_each(routes, |route| _ = state.image(route, widths));
    }

    /// Stands for the bytes of the image that is copied to a route.
    pub fn image_digest(&self, route: &str) -> Option<Digest> {
        self.note(Key::File(route));
        let file = self.state.file(self.site().file_at(route)?).filter(|file| is_image(&file.name))?;
        self.state.images.digest(file, route, &self.setup().cache)
    }
}
