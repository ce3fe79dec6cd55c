//! What one module says of itself, without being run.

use serde_json::Value;

use super::bundle::Fault;
use crate::source::path;

#[derive(Debug, Default)]
pub(crate) struct Module {
    /// What its `import` statements and calls name. A computed name is left out.
    pub imports: Vec<String>,
    /// The names of the values that it exports, each with the props that it would take as a component.
    pub exports: Vec<(String, Option<Signature>)>,
    /// The text of `export const client`, and its offset.
    pub client: Option<(String, usize)>,
    /// The first syntax error. The rest may then be incomplete.
    pub fault: Option<Fault>,
}

impl Module {
    /// One that is not parsed is taken to import nothing, and to export a component if its name suggests one.
    pub(super) fn unread(name: &str) -> Self {
        let is_component = path::has_extension(name, &["jsx", "tsx"]);
        let exports = Vec::from_iter(is_component.then(|| ("default".to_owned(), None)));
        Self { exports, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Signature {
    pub props: Vec<Prop>,
    /// Whether there are more, which another file declares.
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prop {
    pub name: String,
    pub kind: Type,
    pub is_required: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    String,
    Number,
    Boolean,
    /// A union of literals.
    OneOf(Vec<Value>),
    List(Box<Type>),
    Object,
    /// What cannot be written as a prop: markup, which a slot may give, or a function.
    Code,
    Unknown,
}
