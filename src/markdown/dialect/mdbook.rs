//! mdBook. Its `SUMMARY.md` is read where navigation is built.

use super::block::{Block, include, is_number, leaf, lines};
use crate::config::Markdown;
use crate::tree::{CodeBlock, Fence, Kind, Span};

/// No helper is longer, which bounds the search for its end.
const LONGEST_HELPER: usize = 1000;

pub(super) fn block(_: &str, line: &str, span: Span) -> Option<Block> {
    if line.starts_with("{{#title ") && line.ends_with("}}") {
        return Some(Block::Dropped { length: line.len(), warning: None });
    }
    let (target, _) = helper(line).filter(|(_, length)| *length == line.len())?;
    if line[2..].trim_start().starts_with("#playground") {
        let fence =
            Fence { language: "rust".into(), file: Some(target), is_dialect: true, ..Fence::default() };
        return leaf(Kind::Code(Box::new(CodeBlock { fence, ..CodeBlock::default() })), line);
    }
    leaf(include(&target, span), line)
}

/// Reads `{{#include path:lines}}` and its kin: the include, and the helper's length.
pub(super) fn helper(text: &str) -> Option<(String, usize)> {
    let text = &text[..text.floor_char_boundary(LONGEST_HELPER)];
    let (inside, _) =
        text.strip_prefix("{{").filter(|rest| rest.trim_start().starts_with('#'))?.split_once("}}")?;
    let mut words = inside.split_whitespace();
    words.next().filter(|name| matches!(*name, "#include" | "#rustdoc_include" | "#playground"))?;
    let mut parts = words.next()?.split(':');
    let path = parts.next()?;
    let target = match (parts.next(), parts.next()) {
        (None, _) => path.to_owned(),
        (Some(first), last) if is_number(first) => lines(path, first, last.unwrap_or(first)),
        (Some(anchor), _) => format!("{path}#{anchor}"),
    };
    Some((target, inside.len() + 4))
}

/// Drops the lines that start with the block's prefix for that. In Rust it is `# `, and `##` stands for `#`.
pub(super) fn hide_lines(block: &mut CodeBlock, settings: &Markdown) {
    let own = block.fence.meta.split([',', ' ']).find_map(|option| option.strip_prefix("hidelines="));
    let prefix = own.or(settings.hidden_lines.get(block.fence.language.as_str()).map(String::as_str));
    let shown = block.code.split_inclusive('\n').filter_map(|line| {
        let line = line.replace("\\{{#", "{{#");
        match line.trim_start() {
            text if let Some(prefix) = prefix => {
                (prefix.is_empty() || !text.starts_with(prefix)).then_some(line)
            }
            _ if block.fence.language != "rust" => Some(line),
            text if text.starts_with("# ") || text.trim_end() == "#" => None,
            text if text.starts_with("##") => Some(line.replacen('#', "", 1)),
            _ => Some(line),
        }
    });
    block.code = shown.collect();
}
