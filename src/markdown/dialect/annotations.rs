//! Material's annotations: `# (1)!` in a block of code, and a numbered list right below it.

use crate::tree::{Kind, NodeId, Tree};

/// The numbers are marked in the code, and the list stays in sight.
pub(super) fn lower(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).collect::<Vec<_>>() {
        let Some(list) = tree.next_sibling(id).filter(|&next| tree.is(next, "ol")) else { continue };
        let count = tree.children(list).filter(|&item| tree.is(item, "li")).count();
        let Kind::Code(block) = tree.kind_mut(id) else { continue };
        let numbers: Vec<String> = (1..=count.min(99)).map(|number| format!("({number})")).collect();
        let used: Vec<String> =
            numbers.into_iter().filter(|number| is_in_comment(&block.code, number)).collect();
        for number in &used {
            block.code = block.code.replace(&format!("{number}!"), number);
        }
        let is_annotated = !used.is_empty();
        block.fence.words.extend(used);
        if is_annotated && let Some(list) = tree.element_mut(list) {
            list.add_word("class", "mq-annotations");
        }
    }
}

/// In `call(1)` it is code.
fn is_in_comment(code: &str, number: &str) -> bool {
    code.match_indices(number)
        .any(|(at, _)| code[..at].ends_with(' ') || code[at + number.len()..].starts_with('!'))
}
