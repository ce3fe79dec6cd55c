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
    let comment = line.strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
    if let Some(spec) = comment.and_then(|inside| inside.trim().strip_prefix("@include:")).map(str::trim) {
        let range = spec.strip_suffix('}').and_then(|rest| rest.split_once('{'));
        let ranged = range
            .and_then(|(path, range)| range.split_once(',').map(|(first, last)| lines(path, first, last)));
        return leaf(include(ranged.as_deref().unwrap_or(spec), span), line);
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
