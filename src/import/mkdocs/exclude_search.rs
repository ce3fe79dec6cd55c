//! The plugin exclude-search. Where it names one heading, the whole page stays out of the search.

use serde_json::{Value, json};

use crate::import::project::Project;
use crate::import::selection::Pattern;
use crate::import::values::{items, mentions, texts};

pub(super) fn read(project: &mut Project, options: &Value, nav: &Value, docs: &str) {
    let pages = project.pages_under(docs);
    let mut singles: Vec<&String> = Vec::new();
    for typed in texts(&options["exclude"]) {
        let file = typed.split('#').next().unwrap_or_default();
        let stem = file.strip_suffix(".md").unwrap_or(file);
        for pattern in [format!("{stem}.md"), format!("{stem}/index.md")].map(|it| Pattern::fnmatch(&it)) {
            match pattern.globs() {
                Some(globs) => {
                    globs.iter().for_each(|it| project.add_defaults(docs, it, json!({"search": false})))
                }
                None => singles.extend(pages.iter().filter(|page| pattern.matches(page))),
            }
        }
    }
    if options["exclude_unreferenced"] == true && !items(nav).is_empty() {
        singles.extend(pages.iter().filter(|page| *page != "index.md" && !mentions(nav, page)));
    }
    for page in singles {
        project.add_defaults(docs, &globset::escape(page), json!({"search": false}));
        project.leave("what exclude-search does to pages that are added later");
    }
}
