//! Renders strangers' comments from several threads, as a server would.

use marquetry::{Error, Marquetry};

fn main() -> Result<(), Error> {
    let marquetry = Marquetry::builder()
        .set("markdown.id_prefix", "comment-")
        .set("links.external_target", "_blank")
        .component("Spoiler", "<details><summary>Spoiler</summary>{{ children }}</details>")
        .component_fn("User", |call| {
            Ok(format!("<b>@{}</b>", marquetry::escape(call.text("name").ok_or("`name` is missing")?)))
        })
        .element_filter(|element, _, _| element.tag() != Some("img"))
        .finish()?;

    let comments = [
        "Thanks, <User name=\"admin\" />!",
        "<Spoiler>It was *the butler*.</Spoiler>",
        "<script>steal()</script>",
    ];
    std::thread::scope(|scope| {
        for comment in comments {
            scope.spawn(|| match marquetry.render(comment) {
                Ok(page) => println!("{} ({} warnings)", page.html.trim(), page.warnings.len()),
                Err(error) => eprintln!("{error}"),
            });
        }
    });
    Ok(())
}
