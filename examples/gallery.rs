//! Adds new syntax as a pass: a paragraph `@gallery(["a.jpg", "b.jpg"])` calls the standard `Gallery`.
//!
//! Give it a site's folder to build that site with the new syntax.

use marquetry::{Failure, Map, Marquetry, NodeId, NodeRef, Tree, Value};

fn call_in(paragraph: NodeRef) -> Option<(NodeId, String)> {
    // The source is the paragraph as typed, in which `_` and `*` have not become emphasis.
    let argument = paragraph.source().strip_prefix("@gallery(")?.strip_suffix(')')?;
    (paragraph.tag() == Some("p")).then(|| (paragraph.id(), argument.to_owned()))
}

fn galleries(tree: &mut Tree) -> Result<(), Failure> {
    for (id, argument) in tree.root().descendants().filter_map(call_in).collect::<Vec<_>>() {
        let images: Value = argument
            .parse()
            .map_err(|error| format!("the gallery on line {}: {error}", tree.node(id).line()))?;
        tree.replace_with_component(id, "Gallery", Map::from_iter([("images".to_owned(), images)]));
    }
    Ok(())
}

fn main() -> Result<(), Failure> {
    let builder = Marquetry::builder().pass_before(galleries);
    match std::env::args().nth(1) {
        Some(site) => println!("Built {} pages", builder.finish()?.build(site)?.pages),
        None => println!(
            "{}",
            builder.set("theme", "base").finish()?.render(r#"@gallery(["a.jpg", "b.jpg"])"#)?.html
        ),
    }
    Ok(())
}
