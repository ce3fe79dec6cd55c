//! The header of a component's template: its props, its slots and how it stands in text.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use crate::diagnostic::{Code, Diagnostic, SourceText, suggest};
use crate::source::data::Document;
use crate::source::{Typed, ValueType, front_matter};

#[derive(Debug, Default)]
pub(crate) struct Declaration {
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line lists components"))]
    pub description: Option<String>,
    /// `None` accepts any prop.
    pub props: Option<Vec<(String, PropSpec)>>,
    /// `None` accepts any slot.
    pub slots: Option<Vec<String>>,
    pub is_inline: bool,
    /// Whether its stylesheet reaches only its own markup.
    pub is_scoped: bool,
    /// Whether it takes more props than it declares.
    pub is_open: bool,
    /// Whether it takes React's own props, and has its [`Declaration::LINKS`] resolved.
    pub is_react: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct PropSpec {
    #[serde(rename = "type")]
    pub kind: ValueType,
    /// What a list holds. Only a TypeScript signature can say.
    #[serde(skip)]
    pub items: ValueType,
    pub required: bool,
    pub default: Option<Value>,
    pub values: Option<Vec<Value>>,
    pub description: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Header {
    description: Option<String>,
    props: Option<serde_json::Map<String, Value>>,
    slots: Option<Vec<String>>,
    #[serde(default)]
    inline: bool,
    #[serde(default)]
    scoped: bool,
}

impl Declaration {
    /// A React component has no `url()`, so these props are taken for links.
    pub const LINKS: [&str; 3] = ["href", "src", "poster"];

    pub fn prop(&self, name: &str) -> Option<&PropSpec> {
        self.props.iter().flatten().find(|(known, _)| known == name).map(|(_, spec)| spec)
    }

    /// Reads a template's header, and says where the template proper starts.
    pub fn read(source: &Arc<SourceText>) -> (Result<Self, Diagnostic>, usize) {
        if !source.text.trim_start().starts_with(['-', '+']) {
            return (Ok(Self::default()), 0);
        }
        let found = front_matter::read(source, Code::Template);
        (found.fault.map_or_else(|| Self::from_document(&found.document), Err), found.body_start)
    }

    fn from_document(document: &Document) -> Result<Self, Diagnostic> {
        let header: Header = read(document, &document.value, "")?;
        let prop = |(name, spec): (String, Value)| {
            let spec = match spec {
                Value::Null => PropSpec::default(),
                Value::Object(_) => read(document, &spec, &format!("props.{name}"))?,
                _ => {
                    PropSpec { kind: read(document, &spec, &format!("props.{name}"))?, ..PropSpec::default() }
                }
            };
            Ok((name, spec))
        };
        let props = header
            .props
            .map(|props| props.into_iter().map(prop).collect::<Result<_, Diagnostic>>())
            .transpose()?;
        let Header { description, slots, inline: is_inline, scoped: is_scoped, .. } = header;
        Ok(Self { description, props, slots, is_inline, is_scoped, ..Self::default() })
    }
}

fn read<T: serde::de::DeserializeOwned>(
    document: &Document,
    value: &Value,
    prefix: &str,
) -> Result<T, Diagnostic> {
    serde_path_to_error::deserialize(Typed(value)).map_err(|error| {
        let path = format!("{prefix}.{}", error.path());
        let reason = error.inner().to_string().replace("variant", "type").replace("field", "key");
        let mut quoted = reason.split('`').skip(1).step_by(2);
        let nearest = quoted.next().and_then(|wrong| suggest::nearest(wrong, quoted));
        let locate = if reason.starts_with("unknown key") { Document::key_at } else { Document::value_at };
        Diagnostic::error(Code::Template, format!("this header is faulty: {reason}"))
            .at(locate(document, path.trim_matches('.')))
            .suggesting(nearest, "declare a prop like `title: string` or `count: {type: number, default: 0}`")
    })
}
