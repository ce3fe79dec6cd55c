//! VitePress. Its containers and fence options are ours too, and need nothing here.

use super::block::{Block, call, include, leaf, lines};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::fence;
use crate::source::path;
use crate::tree::{CodeBlock, Fence, Kind, Span};

pub(super) fn block(rest: &str, line: &str, span: Span) -> Option<Block> {
    if line.eq_ignore_ascii_case("[[toc]]") {
        return leaf(call("Toc", Vec::new()), line);
    }
    if let Some(spec) = line.strip_prefix("<<<").filter(|spec| spec.starts_with([' ', '@', '.'])) {
        return leaf(snippet(spec.trim()), line);
    }
    if let Some((target, length)) = included(line)
        && length == line.len()
    {
        return leaf(include(&target, span), line);
    }
    let opening = line.strip_prefix("<script ")?.split('>').next()?;
    opening.split_whitespace().find(|&attribute| attribute == "setup")?;
    let warning =
        Diagnostic::warning(Code::Dialect, "this `<script setup>` is dropped, because Vue is not run")
            .with_hint("write what it computes as a component, or as data in front matter");
    Some(Block::Dropped {
        length: rest.find("</script>").map_or(rest.len(), |end| end + "</script>".len()),
        warning: Some(warning),
    })
}

/// Reads the `<!--@include: path{1,2}-->` that `rest` starts with, and gives its target and its length.
pub(super) fn included(rest: &str) -> Option<(String, usize)> {
    let inside = rest.strip_prefix("<!--")?.trim_start_matches(' ').strip_prefix("@include:")?;
    let end = inside.find(['<', '>', '\n']).filter(|&end| inside[end..].starts_with('>'))?;
    let spec = inside[..end].strip_suffix("--")?.trim();
    let target = if let Some((path, range)) = spec.strip_suffix('}').and_then(|rest| rest.split_once('{'))
        && let Some((first, last)) = range.split_once(',')
    {
        lines(path, first, last)
    } else {
        spec.to_owned()
    };
    Some((target, rest.len() - inside.len() + end + 1))
}

/// Reads `path#region{1,2 language} [title]`.
fn snippet(spec: &str) -> Kind {
    let (target, options) = spec.split_at(spec.find(['{', '[']).unwrap_or(spec.len()));
    let target = target.trim();
    let file = target.split('#').next().unwrap_or_default();
    let braced = options.strip_prefix('{').and_then(|rest| rest.split('}').next()).unwrap_or_default();
    let named = braced.split_whitespace().find(|word| word.starts_with(char::is_alphabetic));
    let mut fence = fence::parse(&format!("{} {options}", named.unwrap_or(path::split_extension(file).1)));
    fence.title.get_or_insert_with(|| path::file_name(file).to_owned());
    Kind::Code(Box::new(CodeBlock {
        fence: Fence { file: Some(target.to_owned()), is_dialect: true, ..fence },
        ..CodeBlock::default()
    }))
}
