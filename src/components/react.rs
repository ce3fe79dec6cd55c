//! The React components in a file, with their TypeScript signatures as declarations.

use std::sync::Arc;

use serde_json::Value;

use super::declaration::{Declaration, PropSpec};
use crate::diagnostic::{Code, Diagnostic, SourceText, suggest};
use crate::script::{self, Module, Signature, Type};
use crate::source::{ValueType, path};
use crate::tree::names;

pub(super) const EXTENSIONS: [&str; 2] = ["tsx", "jsx"];

/// Docusaurus and Gatsby keep JSX in `.js` files too.
pub(super) fn may_be_in(key: &str, text: &str) -> bool {
    let seems_jsx = || {
        key.starts_with("components/")
            && text.contains("export")
            && (text.contains("/>") || text.contains("</"))
    };
    path::has_extension(key, &EXTENSIONS) || (path::has_extension(key, &["js"]) && seems_jsx())
}

/// When a component wakes in the browser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hydration {
    Load,
    Idle,
    Visible,
    /// As `Load`, and it is not rendered during the build.
    Only,
}

impl Hydration {
    pub const NAMES: [&str; 4] = ["load", "idle", "visible", "only"];

    pub fn named(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|known| *known == name)?;
        Some([Self::Load, Self::Idle, Self::Visible, Self::Only][index])
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

pub(crate) struct ReactComponent {
    pub source: Arc<SourceText>,
    pub export: String,
    /// What its file asks for, unless a tag says otherwise.
    pub hydration: Option<Hydration>,
}

pub(super) struct Export {
    pub name: String,
    /// Whether it is the one that the file is named for.
    pub is_main: bool,
    /// Whether the file has no such export, so that a call can only be told so.
    pub is_missing: bool,
    pub component: ReactComponent,
    pub declaration: Result<Declaration, Diagnostic>,
}

/// `Card` for `Card.tsx` and for `Card/index.tsx`.
pub(super) fn name_of(key: &str) -> &str {
    let folder = path::parent(key);
    if path::stem(key) == "index" && folder.contains('/') { path::file_name(folder) } else { path::stem(key) }
}

/// The main component first, then each other export that is spelled like one.
pub(super) fn exports(key: &str, source: &Arc<SourceText>) -> Vec<Export> {
    let as_jsx = if path::has_extension(key, &["js"]) { "x" } else { "" };
    let (name, module) = (name_of(key), script::inspect(&format!("{}{as_jsx}", source.name), &source.text));
    let has = |wanted: &dyn Fn(&str) -> bool| module.exports.iter().position(|(name, _)| wanted(name));
    let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
    let may_be_named = |export: &str| is_capitalised(export) || key.starts_with("elements/");
    let main = has(&|export| export == "default").or_else(|| {
        has(&|export| may_be_named(export) && names::component_key(export) == names::component_key(name))
    });
    let hydration = hydration(&module, source);
    let export = |name: &str, export: &str, signature: Option<&Signature>, is_main| Export {
        name: name.to_owned(),
        is_main,
        is_missing: false,
        component: ReactComponent {
            source: source.clone(),
            export: export.to_owned(),
            hydration: hydration.clone().unwrap_or_default(),
        },
        declaration: hydration.clone().map(|_| declaration(signature, key.starts_with("elements/"))),
    };
    let mut all = Vec::new();
    match main.map(|index| &module.exports[index]) {
        Some((exported, signature)) => all.push(export(name, exported, signature.as_ref(), true)),
        // The bundler reports a syntax error, and only where the file is used.
        None if module.fault.is_some() => all.push(export(name, "default", None, true)),
        None if is_capitalised(name) || key.starts_with("elements/") => {
            let error = Diagnostic::error(
                Code::Script,
                format!("this file has no default export, and none called `{name}`"),
            )
            .at(source.at(0..0))
            .with_hint("write `export default` before the component");
            all.push(Export {
                is_missing: true,
                declaration: Err(error),
                ..export(name, "default", None, true)
            });
        }
        None => {}
    }
    for (index, (name, signature)) in module.exports.iter().enumerate() {
        if Some(index) != main && is_capitalised(name) && key.starts_with("components/") {
            all.push(export(name, name, signature.as_ref(), false));
        }
    }
    all
}

fn hydration(module: &Module, source: &Arc<SourceText>) -> Result<Option<Hydration>, Diagnostic> {
    let Some((name, at)) = &module.client else { return Ok(None) };
    let wrong = || {
        Diagnostic::error(
            Code::Script,
            format!("`client` takes one of {}, not `{name}`", suggest::list(Hydration::NAMES)),
        )
        .at(source.at(*at..at + name.len() + 2))
        .suggesting(suggest::nearest(name, Hydration::NAMES), "choose one of these")
    };
    Hydration::named(name).map(Some).ok_or_else(wrong)
}

/// Markdown gives an element what it has, so nothing is required of one.
fn declaration(signature: Option<&Signature>, is_element: bool) -> Declaration {
    let unchecked = Declaration { is_react: true, ..Declaration::default() };
    let Some(Signature { props, is_open }) = signature else { return unchecked };
    let props = || props.iter().filter(|prop| prop.name != "children");
    let specs = props().map(|prop| {
        let spec = PropSpec { required: prop.is_required && !is_element, ..spec(&prop.kind) };
        let is_link = spec.kind == ValueType::String
            && spec.values.is_none()
            && Declaration::LINKS.contains(&&*prop.name);
        (
            prop.name.clone(),
            if is_link && !is_element { PropSpec { kind: ValueType::Url, ..spec } } else { spec },
        )
    });
    let slots =
        props().filter(|prop| matches!(prop.kind, Type::Code | Type::Unknown)).map(|prop| prop.name.clone());
    Declaration {
        props: Some(specs.collect()),
        slots: (!is_open).then(|| slots.collect()),
        is_open: *is_open,
        ..unchecked
    }
}

fn spec(kind: &Type) -> PropSpec {
    let plain = |kind| PropSpec { kind, ..PropSpec::default() };
    match kind {
        Type::String => plain(ValueType::String),
        Type::Number => plain(ValueType::Number),
        Type::Boolean => plain(ValueType::Boolean),
        Type::Object => plain(ValueType::Map),
        Type::OneOf(values) if !values.is_empty() => {
            let kind_of = |value: &Value| match value {
                Value::String(_) => ValueType::String,
                Value::Number(_) => ValueType::Number,
                _ => ValueType::Boolean,
            };
            let first = kind_of(&values[0]);
            let kind =
                if values.iter().all(|value| kind_of(value) == first) { first } else { ValueType::Any };
            PropSpec { values: Some(values.clone()), ..plain(kind) }
        }
        Type::List(item) => match spec(item) {
            item if item.kind == ValueType::List => {
                PropSpec { items: ValueType::List, ..plain(ValueType::List) }
            }
            item => PropSpec { items: item.kind, values: item.values, ..plain(ValueType::List) },
        },
        Type::OneOf(_) | Type::Code | Type::Unknown => plain(ValueType::Any),
    }
}
