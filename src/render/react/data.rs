//! A call's props as React takes them.

use minijinja::Value;
use minijinja::value::ValueKind;
use serde_json::{Map, Value as Json, json};

use super::outer;
use super::trust::Guard;
use crate::components::{Declaration, Definition, ReactComponent};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::render::job::Job;
use crate::render::values::CallScope;
use crate::source::ValueType;
use crate::tree::{hast, hast_names};

#[derive(Default)]
pub(super) struct Data {
    pub props: Map<String, Json>,
    /// The children and slots that have no markup. They are strings, as in JSX.
    pub texts: Map<String, Json>,
    /// The others.
    pub slots: Vec<Slot>,
}

pub(super) struct Slot {
    pub name: String,
    pub html: String,
    /// The name and the props of an element around the HTML, which React makes itself.
    pub outer: Option<Json>,
}

impl Data {
    pub fn of(
        scope: &CallScope,
        definition: &Definition,
        component: &ReactComponent,
    ) -> Result<Self, Diagnostic> {
        let (job, mut data) = (&scope.job, Self::default());
        let declaration = definition.declaration.as_ref().map_err(Clone::clone)?;
        let element = scope.node.as_ref().filter(|node| node.tree().component(node.id).is_none());
        // An element's attributes have been through the sanitiser.
        let guard = if element.is_some() { None } else { Guard::of(job, declaration) };
        for (name, value) in scope.props() {
            if name == "slot" || name.starts_with("client:") {
                continue;
            }
            let mut prop = (name.to_string(), to_data(job, &value, 0)?);
            if element.is_some_and(|node| node.has_attribute(&name)) {
                prop = hast_names::to_react(&name, prop.1);
            }
            if guard.as_ref().is_none_or(|guard| guard.admits(&prop.0, &mut prop.1)) {
                data.add_prop(prop, declaration);
            }
        }
        // React would write it as an attribute wherever the rest of the props are spread.
        if let Some(node) = element
            && component.source.text.contains("node")
        {
            data.props.insert("node".to_owned(), hast::to_json(node.tree(), node.id));
        }
        let slots = scope.slots.iter().map(|(name, html)| (name.as_str(), html));
        for (name, html) in [("children", &scope.children)].into_iter().chain(slots) {
            let html = html.as_str().unwrap_or_default();
            if html.trim_ascii().is_empty()
                || guard.as_ref().is_some_and(|guard| !guard.admits_slot(name, html))
            {
                continue;
            }
            data.props.remove(name);
            if html.contains('<') {
                let split = if element.is_some() { None } else { outer::split(html) };
                let (outer, html) = split.map_or((None, html), |(outer, inside)| (Some(outer), inside));
                data.slots.push(Slot { name: name.to_owned(), html: html.to_owned(), outer });
            } else {
                data.texts.insert(name.to_owned(), htmlize::unescape(html).into());
            }
        }
        Ok(data)
    }

    /// HTML's spellings of a class and a style work too.
    fn add_prop(&mut self, (name, value): (String, Json), declaration: &Declaration) {
        let is_declared_as_text = declaration.prop(&name).is_some_and(|spec| spec.kind == ValueType::String);
        match (name.as_str(), &value) {
            ("class", _) if !is_declared_as_text => self.props.insert("className".to_owned(), value),
            ("style", Json::String(css)) if !is_declared_as_text && css.contains(':') => {
                self.props.insert(name, hast_names::style_for_react(css))
            }
            _ => self.props.insert(name, value),
        };
    }

    pub fn slots_json(&self) -> String {
        self.slots.iter().map(|slot| json!([slot.name, slot.outer, slot.html])).collect::<Json>().to_string()
    }

    /// The props with the texts.
    pub fn all_json(&self) -> String {
        Json::Object(self.props.clone().into_iter().chain(self.texts.clone()).collect()).to_string()
    }
}

/// Costs fuel, because a template can build a value that is far larger than its text.
fn to_data(job: &Job, value: &Value, depth: usize) -> Result<Json, Diagnostic> {
    job.spend(if depth > limits::NESTING {
        limits::FUEL + 1
    } else {
        4 + value.as_str().map_or(0, str::len) as u64 / 4
    })?;
    let inner = |value: &Value| limits::with_stack(|| to_data(job, value, depth + 1));
    let items = value.try_iter().into_iter().flatten();
    Ok(match value.kind() {
        ValueKind::Seq | ValueKind::Iterable => items.map(|item| inner(&item)).collect::<Result<_, _>>()?,
        ValueKind::Map => {
            let mut map = Map::new();
            for key in items {
                let item = value.get_item(&key).unwrap_or_default();
                if !item.is_undefined() {
                    map.insert(key.to_string(), inner(&item)?);
                }
            }
            map.into()
        }
        _ => crate::render::plain::to_json(value),
    })
}
