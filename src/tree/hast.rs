//! Trees as hast, the JSON that the unified and rehype tools speak.
//!
//! What hast has no word for travels in a node's `data.marquetry`, so that a tree survives the round trip.

use serde_json::{Map, Value, json};

pub(crate) use super::hast_names::{attribute_name, attribute_value};
use super::{
    Attribute, BodySource, CodeBlock, Component, Element, Fence, Kind, Math, NodeId, Prop, PropValue, Span,
    Tree, hast_names, names,
};
use crate::limits;

pub(crate) fn to_json(tree: &Tree, id: NodeId) -> Value {
    let children =
        || limits::with_stack(|| tree.children(id).map(|child| to_json(tree, child)).collect::<Vec<_>>());
    let text = |value: &str| json!({"type": "text", "value": value});
    let mut node = match tree.kind(id) {
        Kind::Root | Kind::FootnoteDefinition(_) => with_children(json!({"type": "root"}), children()),
        Kind::Text(value) => text(value),
        Kind::WikiLink(_) | Kind::FootnoteUse(_) => text(tree.source_of(id)),
        Kind::Raw(value) => json!({"type": "raw", "value": value}),
        Kind::Comment(value) => json!({"type": "comment", "value": value}),
        Kind::Expression(source) => with_data(text(tree.source_of(id)), json!({"expression": source})),
        Kind::Element(element) => {
            let node = element_json(&element.name, properties(&element.attributes), children());
            match &element.role {
                Some(role) => with_data(node, json!({"role": role.template, "variables": role.variables})),
                None if element.is_raw => with_data(node, json!({"raw": true})),
                None => node,
            }
        }
        Kind::Component(component) => {
            let (mut literals, mut expressions) = (Map::new(), Map::new());
            for Prop { name, value, .. } in &component.props {
                match value {
                    PropValue::Literal(value) => literals.insert(name.to_string(), value.clone()),
                    PropValue::Expression(source) => {
                        expressions.insert(name.to_string(), source.as_str().into())
                    }
                };
            }
            let data = json!({"component": true, "block": component.is_block, "source": tree.body_source(id), "expressions": expressions});
            with_data(element_json(&component.name, literals.into(), children()), data)
        }
        Kind::Code(block) => {
            let language = &block.fence.language;
            let classes = if language.is_empty() {
                json!({})
            } else {
                json!({"className": [format!("language-{language}")]})
            };
            let mut code = element_json("code", classes, vec![text(&block.code)]);
            code["data"] = json!({"meta": block.fence.meta, "marquetry": {"title": block.fence.title, "marks": block.fence.marks}});
            element_json("pre", properties(&block.attributes), vec![code])
        }
        Kind::Math(math) => {
            let classes = json!({"className": ["language-math", if math.display { "math-display" } else { "math-inline" }]});
            let code = element_json("code", classes, vec![text(&math.tex)]);
            if math.is_block { element_json("pre", json!({}), vec![code]) } else { code }
        }
    };
    let location = tree.location(id);
    let point = |offset| {
        let position = location.source.position(offset);
        json!({"line": position.line, "column": position.column, "offset": offset})
    };
    node["position"] = json!({"start": point(location.range.start), "end": point(location.range.end)});
    if tree.span(id).file > 0 {
        node["position"]["file"] = tree.span(id).file.into();
    }
    node
}

fn element_json(name: &str, properties: Value, children: Vec<Value>) -> Value {
    with_children(json!({"type": "element", "tagName": name, "properties": properties}), children)
}

/// Moves the children in, where `json!` would copy them at every depth.
fn with_children(mut node: Value, children: Vec<Value>) -> Value {
    node["children"] = children.into();
    node
}

fn with_data(mut node: Value, data: Value) -> Value {
    node["data"] = json!({"marquetry": data});
    node
}

fn properties(attributes: &[Attribute]) -> Value {
    Value::Object(
        attributes.iter().map(|Attribute { name, value }| hast_names::to_property(name, value)).collect(),
    )
}

/// Parses JSON as deep as a tree may be, which is deeper than the parser's own limit.
pub(crate) fn parse_json(text: &str) -> Result<Value, String> {
    use serde::Deserialize;
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for byte in text.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > 2 * limits::NESTING + 20 {
            return Err(format!("it is nested more than {} deep", limits::NESTING));
        }
    }
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    stacker::grow(8 << 20, || {
        let parsed = Value::deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
        let mut value = parsed.map_err(|error| error.to_string())?;
        match crate::source::data::settle_numbers(&mut value) {
            Some(number) => Err(format!("the number {number} is out of range")),
            None => Ok(value),
        }
    })
}

/// Adds hast nodes to a tree.
pub(crate) struct Reader<'a> {
    pub tree: &'a mut Tree,
    /// Reads a fence's first line.
    pub fence: fn(&str) -> Fence,
    /// Whether positions refer to the tree's own files.
    pub keeps_positions: bool,
}

impl Reader<'_> {
    /// Adds `node` under `parent`. The error says why it is not hast.
    pub fn add(&mut self, parent: NodeId, node: &Value) -> Result<(), String> {
        let span = self.span(node).unwrap_or(self.tree.span(parent));
        let data = &node["data"]["marquetry"];
        let value = || {
            node["value"]
                .as_str()
                .map(str::to_owned)
                .ok_or_else(|| format!("a {} node has no `value`", node["type"]))
        };
        let kind = match node["type"].as_str() {
            Some("root") => return self.add_children(parent, node),
            Some("doctype") => return Ok(()),
            Some("text") => data["expression"]
                .as_str()
                .map_or(Kind::text(value()?), |source| Kind::Expression(source.into())),
            Some("raw") => Kind::Raw(value()?),
            Some("comment") => Kind::Comment(value()?),
            Some("element") => match self.code_or_math(node) {
                Some(kind) => kind,
                None => {
                    let id = self.tree.push(parent, element_or_component(node, span)?, span);
                    return self.add_children(id, node);
                }
            },
            _ => {
                return Err(format!(
                    "a node's `type` is {}, not root, element, text, comment or raw",
                    node["type"]
                ));
            }
        };
        self.tree.push(parent, kind, span);
        Ok(())
    }

    fn add_children(&mut self, parent: NodeId, node: &Value) -> Result<(), String> {
        match &node["children"] {
            Value::Array(children) => {
                limits::with_stack(|| children.iter().try_for_each(|child| self.add(parent, child)))
            }
            Value::Null => Ok(()),
            _ => Err("`children` is not a list".into()),
        }
    }

    fn span(&self, node: &Value) -> Option<Span> {
        if !self.keeps_positions {
            return None;
        }
        let position = node.get("position")?;
        let file = position["file"].as_u64().unwrap_or(0) as usize;
        let length = self.tree.files.get(file)?.source.text.len();
        let offset = |end: &str| Some((position[end]["offset"].as_u64()? as usize).min(length));
        Some(Span::new(file as u32, offset("start")?..offset("end")?))
    }

    /// Recognises the elements that code blocks and formulas are written as.
    fn code_or_math(&self, node: &Value) -> Option<Kind> {
        let is_block = node["tagName"] == "pre" && node["data"]["marquetry"]["raw"] != true;
        let code = if is_block { only_child(node)? } else { node };
        let text =
            only_child(code).filter(|child| code["tagName"] == "code" && child["type"] == "text")?["value"]
                .as_str()?;
        let classes =
            || code["properties"]["className"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let language = classes().find_map(|class| class.strip_prefix("language-")).unwrap_or_default();
        if language == "math" && classes().any(|class| class.starts_with("math-")) {
            return Some(Math::node(text, classes().any(|class| class == "math-display"), is_block));
        }
        let mut fence = (self.fence)(&format!("text {}", code["data"]["meta"].as_str().unwrap_or_default()));
        // Comments in the code and a dialect's snippets give more than the fence's line says.
        let own = &code["data"]["marquetry"];
        fence.marks = serde_json::from_value(own["marks"].clone()).unwrap_or(fence.marks);
        fence.title = own["title"].as_str().map(str::to_owned).or(fence.title);
        let block = CodeBlock {
            code: text.into(),
            fence: Fence { language: language.into(), file: None, ..fence },
            attributes: attributes(node),
            ..CodeBlock::default()
        };
        is_block.then(|| Kind::Code(Box::new(block)))
    }
}

fn only_child(node: &Value) -> Option<&Value> {
    node["children"].as_array().filter(|children| children.len() == 1)?.first()
}

fn entries(map: &Value) -> impl Iterator<Item = (&String, &Value)> {
    map.as_object().into_iter().flatten()
}

fn attributes(node: &Value) -> Vec<Attribute> {
    let attribute = |(property, value): (&String, &Value)| {
        let name = Some(attribute_name(property)).filter(|name| names::is_well_formed(name))?;
        Some(Attribute { value: attribute_value(&name, value)?.into(), name: name.into() })
    };
    entries(&node["properties"]).filter_map(attribute).collect()
}

fn element_or_component(node: &Value, span: Span) -> Result<Kind, String> {
    let name = node["tagName"]
        .as_str()
        .filter(|name| names::is_well_formed(name) && name.starts_with(char::is_alphabetic));
    let name = name.ok_or_else(|| format!("an element's `tagName` is {}", node["tagName"]))?;
    let data = &node["data"]["marquetry"];
    if data["component"] == true || name.starts_with(char::is_uppercase) {
        let literals =
            entries(&node["properties"]).map(|(name, value)| Prop::literal(name, value.clone(), span));
        let expressions = entries(&data["expressions"]).filter_map(|(name, source)| {
            Some(Prop { name: name.into(), value: PropValue::Expression(source.as_str()?.into()), span })
        });
        let component = Component::new(name, literals.chain(expressions).collect(), data["block"] == true);
        return Ok(Component {
            body: BodySource::Given(data["source"].as_str().unwrap_or_default().into()),
            ..component
        }
        .into());
    }
    let is_raw = data["raw"] == true || names::is_raw_text(name);
    let element = Element { name: name.into(), attributes: attributes(node), is_raw, role: None };
    let role = ["footnote-ref", "footnote", "footnotes", "footnote-part", "title-marks"]
        .into_iter()
        .find(|role| data["role"] == *role);
    Ok(role
        .into_iter()
        .fold(element, |element, role| element.with_role(role, data["variables"].clone()))
        .into())
}
