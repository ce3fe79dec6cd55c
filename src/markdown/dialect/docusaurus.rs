//! The comments that mark lines of code in Docusaurus.

use crate::tree::{CodeBlock, LineMark};

/// Turns `highlight-next-line`, `highlight-start` and `highlight-end` comments into marks.
pub(super) fn take_magic_comments(block: &mut CodeBlock) {
    if !block.code.contains("highlight-") {
        return;
    }
    let (mut kept, mut count, mut range_start) = (String::new(), 0, None);
    for line in block.code.split_inclusive('\n') {
        let is_comment = line.trim_start().starts_with(['/', '#', '<', '{', '-', '%', ';']);
        match line.trim_matches(|c: char| !c.is_alphanumeric()) {
            "highlight-next-line" if is_comment => {
                block.fence.marks.push((LineMark::Marked, count + 1..=count + 1))
            }
            "highlight-start" if is_comment => range_start = Some(count + 1),
            "highlight-end" if is_comment => {
                block.fence.marks.extend(range_start.take().map(|first| (LineMark::Marked, first..=count)))
            }
            _ => {
                kept.push_str(line);
                count += 1;
            }
        }
    }
    block.code = kept;
}
