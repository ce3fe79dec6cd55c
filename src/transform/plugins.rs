//! Passes each page through the programs in the setting `plugins`: one line of JSON in, one line out.

use serde_json::{Value, json};

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::fence;
use crate::tree::{Tree, hast};

/// Says whether any plugin ran.
pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) -> bool {
    let plugins = &context.config.settings.plugins;
    for (index, plugin) in plugins.iter().enumerate() {
        let name = tree.files[0].source.name.clone();
        let mut request = json!({"path": name, "front_matter": context.site.own_front_matter()});
        request["tree"] = hast::to_json(tree, Tree::ROOT);
        let answer = context.plugins.ask(index, plugin, request.to_string());
        if let Err(reason) = answer.and_then(|line| adopt(tree, &line)) {
            let error = Diagnostic::error(
                Code::Plugin,
                format!("the plugin `{}` failed: {reason}", plugin.command.join(" ")),
            )
            .at(context.config.place(&format!("plugins.{index}")))
            .with_hint(
                "a plugin reads one line of JSON for each page, and prints one line with that page's `tree`",
            );
            findings
                .diagnostics
                .push(error.with_trace(format!("on the page `{name}`"), tree.files[0].source.at(0..0)));
            context.site.never_reuse();
        }
    }
    !plugins.is_empty()
}

/// Replaces the tree's content by that in a plugin's answer.
fn adopt(tree: &mut Tree, line: &str) -> Result<(), String> {
    let answer: Value =
        hast::parse_json(line).map_err(|reason| format!("its answer is not JSON: {reason}"))?;
    if let Some(error) = answer["error"].as_str() {
        return Err(error.to_owned());
    }
    let root = answer.get("tree").ok_or("its answer has no `tree`")?;
    let mut next = Tree::new(tree.files[0].clone());
    next.files.clone_from(&tree.files);
    let mut reader = hast::Reader { tree: &mut next, fence: fence::parse, keeps_positions: true };
    reader.add(Tree::ROOT, root).map_err(|reason| format!("its tree is not hast: {reason}"))?;
    *tree = next;
    Ok(())
}
