//! The Rust code that a library user adds to the pipeline.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::{Map, Value};

use crate::tree::{NodeRef, Tree};

/// Why an extension failed. It is reported at the place that called the extension.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(crate) type ComponentFn = Arc<dyn Fn(&Call) -> Result<String, Failure> + Send + Sync>;
pub(crate) type ValueFn = Arc<dyn Fn(&[Value]) -> Result<Value, Failure> + Send + Sync>;
pub(crate) type Pass = Arc<dyn Fn(&mut Tree) -> Result<(), Failure> + Send + Sync>;
type UrlTransform = Arc<dyn Fn(&str, NodeRef) -> Option<String> + Send + Sync>;
type ElementFilter = Arc<dyn Fn(NodeRef, usize, NodeRef) -> bool + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Extensions {
    /// Template texts, by paths such as `components/Note.html`.
    pub templates: BTreeMap<String, String>,
    pub components: BTreeMap<String, ComponentFn>,
    pub url_transform: Option<UrlTransform>,
    pub element_filter: Option<ElementFilter>,
    pub passes_before: Vec<Pass>,
    pub passes_after: Vec<Pass>,
    pub filters: Vec<(String, ValueFn)>,
    pub functions: Vec<(String, ValueFn)>,
}

impl Extensions {
    /// Whether any is code, which no digest can stand for.
    pub fn have_code(&self) -> bool {
        let Self {
            templates: _,
            components,
            url_transform,
            element_filter,
            passes_before,
            passes_after,
            filters,
            functions,
        } = self;
        url_transform.is_some()
            || element_filter.is_some()
            || components.len() + passes_before.len() + passes_after.len() + filters.len() + functions.len()
                > 0
    }
}

/// One use of a component that is written in Rust.
#[derive(Debug)]
pub struct Call<'a> {
    pub(crate) props: Map<String, Value>,
    pub(crate) children: &'a str,
    pub(crate) slots: Vec<(&'a str, &'a str)>,
}

impl Call<'_> {
    /// Every prop. They come from content, so pass their text through [`escape`](crate::escape).
    pub fn props(&self) -> &Map<String, Value> {
        &self.props
    }

    /// A prop, if it was given as text.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.props.get(name)?.as_str()
    }

    /// The body as HTML.
    pub fn children(&self) -> &str {
        self.children
    }

    /// A named slot as HTML, if it was filled.
    pub fn slot(&self, name: &str) -> Option<&str> {
        self.slots.iter().find(|(known, _)| *known == name).map(|(_, html)| *html)
    }
}
