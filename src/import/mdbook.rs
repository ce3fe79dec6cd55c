//! mdBook: `book.toml`, and the chapters that `SUMMARY.md` names.

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::template::without_comments;
use super::values::{entries, is_off, is_on, language, text, texts};
use crate::source::path;
use crate::url;

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = project.data(&project.file)?;
    let (book, html) = (&config["book"], &config["output"]["html"]);
    let source = text(&book["src"]).unwrap_or("src".into());
    project.set("title", text(&book["title"]));
    project.set("description", text(&book["description"]));
    project.set("author", texts(&book["authors"]).into_iter().reduce(|all, next| all + ", " + &next));
    project.set("language", language(&book["language"]));
    project.set_base_url(
        text(&html["cname"]).map(|host| format!("https://{host}")),
        text(&html["site-url"]).filter(|it| it.starts_with('/')),
        false,
    );
    project.set("theme", "docs");
    project.set_content(&source)?;
    hold_back(project, &config, &source)?;
    project.set("urls", json!({"style": "html", "case": "keep", "index": ["index", "readme"]}));
    project.name_keys(&[], &[]);
    project.add_syntax(&["helpers"]);
    if is_on(&html["mathjax-support"]) {
        project.add_syntax(&["math_brackets"]);
    }
    // MathJax reads only doubled dollars.
    let has_dollars =
        |page: &String| project.text(&path::join(&source, page)).is_ok_and(|it| it.text.contains("$$"));
    let has_formulas =
        is_on(&html["mathjax-support"]) && project.pages_under(&source).iter().any(has_dollars);
    project.set("markdown.math", has_formulas || !config["preprocessor"]["katex"].is_null());
    project.set("print", !is_off(&html["print"]["enable"]));
    project.set(
        "markdown.smart_punctuation",
        !is_off(&html["smart-punctuation"]) && !is_off(&html["curly-quotes"]),
    );
    for (code, prefix) in entries(&html["code"]["hidelines"]) {
        project.insert("markdown.hidden_lines", code, text(prefix).unwrap_or_default());
    }
    if let Some(template) = text(&html["edit-url-template"]).filter(|it| it.starts_with("http")) {
        project.set("edit_url", template.replace("{path}", &path::join(&source, "{page}")));
    }
    project.add_social(text(&html["git-repository-url"]), None, None);
    for (from, to) in entries(&html["redirect"]) {
        let Some(to) = text(to) else { continue };
        if from.contains('#') {
            project.leave(format!("the redirect of a fragment, {from}"));
        } else if url::is_absolute(&to) || to.starts_with('/') {
            project.insert("redirects", &format!("/{}", path::join("", from)), to);
        } else {
            project.insert(
                "redirects",
                &format!("/{}", path::join("", from)),
                format!("/{}", path::join(path::parent(from), &to)),
            );
        }
    }
    open_at_first_chapter(project, &source)?;
    for (name, _) in entries(&config["preprocessor"])
        .filter(|(name, _)| !matches!(name.as_str(), "index" | "links" | "katex"))
    {
        project.leave(format!("the preprocessor {name}"));
    }
    for file in [texts(&html["additional-css"]), texts(&html["additional-js"])].concat() {
        project.leave(format!("the file {file}"));
    }
    project.leave_folders("the templates", &["theme"]);
    Ok(())
}

fn hold_back(project: &mut Project, config: &Value, source: &str) -> Outcome {
    for (name, switch) in [("hide", "hide"), ("private", "remove")] {
        if is_on(&config["preprocessor"][name][switch]) {
            let reason = format!("the preprocessor `{name}` removes chapters, and is not run");
            return Err(project.undecided(&format!("preprocessor.{name}"), &reason));
        }
    }
    project.set("copy", "all");
    project.push("include", "_*");
    for name in [".htaccess", ".nojekyll", ".well-known"] {
        let listing = project.repository.list(&project.path(source));
        project.push("include", (listing.has_file(name) || listing.has_folder(name)).then_some(name));
    }
    project.push("hold_back", "outside_nav");
    project.ignore_output(&text(&config["build"]["build-dir"]).unwrap_or("book".into()));

    let search = &config["output"]["html"]["search"];
    project.set("search", is_off(&search["enable"]).then_some(false));
    // The longest path wins.
    let mut chapters: Vec<_> = entries(&search["chapter"]).collect();
    chapters.sort_by_key(|(chapter, _)| chapter.len());
    for (chapter, settings) in chapters {
        project.add_defaults(source, &globset::escape(chapter), json!({"search": settings["enable"]}));
    }
    Ok(())
}

/// A book without a home page shows its first chapter there.
fn open_at_first_chapter(project: &mut Project, source: &str) -> Outcome {
    let summary = project.text(&path::join(source, "SUMMARY.md"))?;
    let summary = without_comments(&summary.text, "<!--", "-->");
    let targets = summary.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    let chapters: Vec<String> = targets
        .map(|target| path::join("", target.trim_matches(['<', '>', ' '])))
        .filter(|it| path::is_markdown(it))
        .collect();
    let is_home = |chapter: &String| ["index.md", "readme.md"].contains(&chapter.to_lowercase().as_str());
    if !chapters.iter().any(is_home)
        && let Some(first) = chapters.first()
    {
        project.insert("redirects", "/", first.as_str());
    }
    Ok(())
}
