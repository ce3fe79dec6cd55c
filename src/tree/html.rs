//! Writes a tree as HTML. Every page goes through here, with or without templates.

use super::{Attribute, CodeBlock, Element, Kind, Math, NodeId, Tree, names};
use crate::limits;

/// Appends `text` so that it stays text between tags.
pub(crate) fn escape_text(out: &mut String, text: &str) {
    if text.len() < 16 && !text.bytes().any(|byte| matches!(byte, b'&' | b'<' | b'>')) {
        return out.push_str(text);
    }
    let mut done = 0;
    for at in memchr::memchr3_iter(b'&', b'<', b'>', text.as_bytes()) {
        out.push_str(&text[done..at]);
        out.push_str(entity(text.as_bytes()[at]));
        done = at + 1;
    }
    out.push_str(&text[done..]);
}

/// Appends `text` so that it stays text anywhere: between tags, or in either kind of quotes.
pub(crate) fn escape(out: &mut String, text: &str) {
    // Most values are short and clean, and setting up two searches would cost more than looking.
    if text.len() < 64 && !needs_escapes(text) {
        return out.push_str(text);
    }
    let mut done = 0;
    for at in memchr::memchr2_iter(b'"', b'\'', text.as_bytes()) {
        escape_text(out, &text[done..at]);
        out.push_str(entity(text.as_bytes()[at]));
        done = at + 1;
    }
    escape_text(out, &text[done..]);
}

/// Whether [`escape`] would change it. Looking at every byte lets this compile to vector code.
pub(crate) fn needs_escapes(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\''))
}

pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    escape(&mut out, text);
    out
}

fn entity(byte: u8) -> &'static str {
    match byte {
        b'&' => "&amp;",
        b'<' => "&lt;",
        b'>' => "&gt;",
        b'"' => "&quot;",
        _ => "&#39;",
    }
}

/// Appends ` name="value"`.
pub(crate) fn write_attribute(out: &mut String, name: &str, value: &str) {
    out.push(' ');
    out.push_str(name);
    out.push_str("=\"");
    escape(out, value);
    out.push('"');
}

pub(crate) fn write_attributes(out: &mut String, attributes: &[Attribute]) {
    for Attribute { name, value } in attributes {
        write_attribute(out, name, value);
    }
}

/// The `<code>` element inside a code block's `<pre>`.
pub(crate) fn write_pre(out: &mut String, block: &CodeBlock, write_inside: impl FnOnce(&mut String)) {
    out.push_str("<pre");
    write_attributes(out, &block.attributes);
    if let Some(title) = &block.fence.title {
        write_attribute(out, "data-title", title);
    }
    out.push('>');
    write_inside(out);
    out.push_str("</pre>\n");
}

pub(crate) fn code_classes(block: &CodeBlock) -> String {
    let language = &block.fence.language;
    let classes = [
        block.highlighted.as_ref().map(|_| "hl".to_owned()),
        block.fence.first_number.map(|_| "numbered".to_owned()),
        (!language.is_empty()).then(|| format!("language-{language}")),
    ];
    classes.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub(crate) fn write_code(out: &mut String, block: &CodeBlock) {
    let classes = code_classes(block);
    out.push_str("<code");
    if !classes.is_empty() {
        write_attribute(out, "class", &classes);
    }
    out.push('>');
    match &block.highlighted {
        Some(html) => out.push_str(html),
        None => escape_text(out, &block.code),
    }
    out.push_str("</code>");
}

/// The rendered formula, or its source if it failed.
pub(crate) fn write_formula(out: &mut String, math: &Math) {
    if let Some(html) = &math.rendered {
        return out.push_str(html);
    }
    let dollars = if math.display { "$$" } else { "$" };
    out.extend(["<code class=\"math-error\">", dollars]);
    escape_text(out, &math.tex);
    out.extend([dollars, "</code>"]);
}

/// Writes nodes. An implementation may take over any node, and leave the rest to [`Writer::native`].
pub(crate) trait Writer {
    fn node(&mut self, tree: &Tree, id: NodeId, out: &mut String) {
        self.native(tree, id, out);
    }

    fn children(&mut self, tree: &Tree, id: NodeId, out: &mut String) {
        if let Some(first) = tree.first_child(id) {
            let is_leaf = tree.first_child(first).is_none() && tree.next_sibling(first).is_none();
            let mut write = || tree.children(id).for_each(|child| self.node(tree, child, out));
            if is_leaf { write() } else { limits::with_stack(write) }
        }
    }

    fn native(&mut self, tree: &Tree, id: NodeId, out: &mut String) {
        match tree.kind(id) {
            Kind::Text(text) => escape_text(out, text),
            Kind::Raw(html) => out.push_str(html),
            Kind::Comment(text) => {
                out.extend(["<!--", &text.replace("-->", "--&gt;").replace("--!>", "--!&gt;"), "-->"])
            }
            Kind::Element(element) => self.element(tree, id, element, out),
            Kind::Code(block) => write_pre(out, block, |out| write_code(out, block)),
            Kind::Math(math) if math.is_block => {
                out.push_str("<div class=\"math\">");
                write_formula(out, math);
                out.push_str("</div>\n");
            }
            Kind::Math(math) => write_formula(out, math),
            Kind::Expression(_) | Kind::WikiLink(_) | Kind::FootnoteUse(_) => {
                escape_text(out, tree.source_of(id))
            }
            Kind::Root | Kind::Component(_) | Kind::FootnoteDefinition(_) => self.children(tree, id, out),
        }
    }

    fn element(&mut self, tree: &Tree, id: NodeId, element: &Element, out: &mut String) {
        let name = element.name.as_str();
        // Markdown's blocks get lines of their own. Raw HTML keeps the layout that it was given.
        let has_own_line = !element.is_raw && names::is_block(name);
        if has_own_line && !out.is_empty() && !out.ends_with('\n') {
            out.push('\n');
        }
        out.push('<');
        out.push_str(name);
        write_attributes(out, &element.attributes);
        out.push('>');
        if names::is_void(name) {
            self.children(tree, id, out);
        } else {
            if element.is_raw && names::is_raw_text(name) {
                // A browser looks for the end tag here and for nothing else.
                let text: String = tree.children(id).filter_map(|child| tree.as_text(child)).collect();
                out.push_str(&text.replace(&format!("</{name}"), &format!("<\\/{name}")));
            } else {
                if has_own_line && names::is_container(name) {
                    out.push('\n');
                }
                self.children(tree, id, out);
            }
            out.push_str("</");
            out.push_str(name);
            out.push('>');
        }
        if has_own_line || (name == "br" && !element.is_raw) {
            out.push('\n');
        }
    }
}

struct Native;

impl Writer for Native {}

/// The whole tree as HTML, with no template involved.
pub(crate) fn write(tree: &Tree) -> String {
    let mut out = String::new();
    Native.node(tree, Tree::ROOT, &mut out);
    out
}
