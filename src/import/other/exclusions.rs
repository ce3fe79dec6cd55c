//! What the commonest of the other generators leave out, as far as their files say it.

use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::selection::{Gitignore, Globbing, Library, Selection};
use crate::import::values::{is_on, text, texts};
use crate::source::path;

const SCRIPTS: [&str; 5] = ["js", "cjs", "mjs", "ts", "mts"];

/// `folders` are those of the pages.
pub(super) fn read(project: &mut Project, folders: &[&str]) -> Outcome {
    let file = project.file.clone();
    let is_made_with = |package: &str| {
        project.text("package.json").is_ok_and(|manifest| manifest.text.contains(&format!("\"{package}\":")))
    };
    if file.contains("eleventy") || is_made_with("@11ty/eleventy") {
        eleventy(project, folders)
    } else if file.starts_with("astro") {
        astro(project)
    } else if file.starts_with("gatsby") {
        gatsby(project, folders)
    } else if file.starts_with("pelican") {
        pelican(project, folders);
        Ok(())
    } else if file.starts_with("quartz") {
        quartz(project, folders)
    } else if is_made_with("nuxt") {
        folders.iter().for_each(|folder| project.ignore(folder, "{-*,*.draft.md}"));
        follow_ignore_file(project, ".nuxtignore")
    } else if file.starts_with("_config") {
        hexo(project)
    } else {
        Ok(())
    }
}

/// Holds back the pages under a folder that these patterns match, or the folders that they match.
fn exclude(project: &mut Project, folder: &str, patterns: &[String]) -> Outcome {
    if patterns.is_empty() {
        return Ok(());
    }
    let all = ["**/*.{md,markdown,mdx}".to_owned()];
    Globbing::new(project, Library::Tinyglobby, &all, patterns)?.apply(project, folder, |_| true)
}

fn follow_ignore_file(project: &mut Project, file: &str) -> Outcome {
    if !project.has_file(file) {
        return Ok(());
    }
    let source = project.text(file)?;
    let lines = Gitignore::read(&source.text).map_err(|line| project.not_understood(line))?;
    let mut selection = Selection::of("");
    lines.add_to(&mut selection);
    selection.write(project, &project.all_files_under("", false), |file| !lines.has(file))
}

fn eleventy(project: &mut Project, folders: &[&str]) -> Outcome {
    project.insert("front_matter", "eleventyExcludeFromCollections", "unlisted");
    project.unlist_singly("");
    let mut tops = [&[""], folders].concat();
    tops.dedup();
    for top in tops {
        let Ok(source) = project.text(&path::join(top, ".eleventyignore")) else { continue };
        let lines =
            source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let patterns: Vec<String> = lines.map(|line| line.trim_start_matches('/').to_owned()).collect();
        exclude(project, top, &patterns)?;
    }
    if let Some(file) = project.find(&["eleventy.config", ".eleventy"], &SCRIPTS) {
        // It is a function that needs Eleventy itself, so only what it says outright can be followed.
        let source = project.text(&file)?;
        let added: Option<Vec<String>> =
            source.text.split(".ignores.add(").skip(1).map(plain_argument).collect();
        let added =
            added.ok_or_else(|| project.undecided("ignores.add", "what `ignores.add` gets is computed"))?;
        exclude(project, "", &added)?;
    }
    folders.iter().try_for_each(|folder| eleventy_data(project, folder))
}

/// The text of `"a/**")`.
fn plain_argument(code: &str) -> Option<String> {
    let code = code.trim_start();
    let quote = code.chars().next().filter(|quote| "\"'`".contains(*quote))?;
    let (inside, after) = code[1..].split_once(quote)?;
    (after.trim_start().starts_with(')') && !inside.contains("${")).then(|| inside.to_owned())
}

/// `permalink: false` writes no page. It may stand in a page, or in the data file of a page or a folder.
fn eleventy_data(project: &mut Project, folder: &str) -> Outcome {
    for file in project.all_files_under(folder, false).iter().map(|file| path::join(folder, file)) {
        let (stem, extension) = path::split_extension(&file);
        let subject = stem.strip_suffix(".11tydata").unwrap_or(stem);
        let is_for_folder = path::file_name(subject) == path::file_name(path::parent(&file));
        let is_data = is_for_folder || project.has_file(&format!("{subject}.md"));
        let data = match extension {
            _ if path::is_markdown(&file) => {
                if project.front_matter(&file)["permalink"] == false {
                    project.ignore_file(&file);
                }
                continue;
            }
            _ if !is_data => continue,
            "json" | "yaml" | "yml" => project.data(&file)?,
            _ if subject != stem && SCRIPTS.contains(&extension) => {
                project.evaluate(&file, &json!({}))?.value
            }
            _ => continue,
        };
        let glob =
            if is_for_folder { "**".to_owned() } else { globset::escape(path::file_name(subject)) + ".md" };
        let is_held = data["permalink"] == false || is_on(&data["draft"]);
        let is_unlisted = is_on(&data["eleventyExcludeFromCollections"]);
        let values = json!({"draft": is_held.then_some(true), "unlisted": is_unlisted.then_some(true)});
        project.add_defaults(path::parent(&file), &glob, values);
    }
    Ok(())
}

/// A folder that the loaders of collections read has only the pages that one of them finds.
fn astro(project: &mut Project) -> Outcome {
    let Some(file) = project.find(&["src/content.config", "src/content/config"], &SCRIPTS) else {
        return Ok(());
    };
    let globs = project.evaluate(&file, &json!({}))?.map(|exported| {
        let collections = exported["collections"].as_object().into_iter().flatten();
        let loaders = collections.map(|(_, it)| &it["loader"]).filter(|it| it["$package"] == "astro/loaders");
        let options = loaders.map(|loader| &loader["$arguments"][0]).filter(|it| !it["pattern"].is_null());
        json!({"pattern": options.map(|it| json!([it["base"], it["pattern"]])).collect::<Value>()})
    });
    let configuration = std::mem::replace(&mut project.file, file);
    project.require_certain(&globs, &["/pattern"])?;
    let mut loaders = Vec::new();
    for loader in globs.value["pattern"].as_array().into_iter().flatten() {
        let base = path::join("", &project.scripted_path(&loader[0]).unwrap_or_default());
        loaders.push((base, Globbing::new(project, Library::Tinyglobby, &texts(&loader[1]), &[])?));
    }
    project.file = configuration;
    for (base, globbing) in &loaders {
        let overlaps =
            |(other, _): &&(String, _)| path::below(base, other).or(path::below(other, base)).is_some();
        if loaders.iter().filter(overlaps).count() == 1 {
            globbing.apply(project, base, |_| true)?;
            continue;
        }
        let is_found = |page: &str| {
            let page = path::join(base, page);
            loaders
                .iter()
                .any(|(base, globbing)| path::below(base, &page).is_some_and(|it| globbing.finds(it)))
        };
        Selection::of(base).write(project, &project.pages_under(base), is_found)?;
    }
    Ok(())
}

fn gatsby(project: &mut Project, folders: &[&str]) -> Outcome {
    if !project.text(&project.file)?.text.contains("ignore") {
        return Ok(());
    }
    let ignored = project.configuration(&json!({}))?.map(|config| {
        let plugins = config["plugins"].as_array().into_iter().flatten();
        let sources = plugins.filter(|plugin| plugin["resolve"] == "gatsby-source-filesystem");
        let lists = sources.map(|source| &source["options"]["ignore"]).filter(|list| !list.is_null());
        json!({"ignore": lists.cloned().collect::<Value>()})
    });
    project.require_certain(&ignored, &["/ignore"])?;
    let patterns: Vec<String> =
        ignored.value["ignore"].as_array().into_iter().flatten().flat_map(texts).collect();
    folders.iter().try_for_each(|folder| exclude(project, folder, &patterns))
}

/// Its front matter has no dashes around it, so only that construct finds `Status: draft`.
fn pelican(project: &mut Project, folders: &[&str]) {
    project.add_syntax(&["metadata"]);
    let Ok(source) = project.text("pelicanconf.py") else { return };
    for folder in folders {
        for name in listed_texts(&source.text, "IGNORE_FILES") {
            project.ignore(folder, name);
        }
        // What is no article there is a page.
        for below in listed_texts(&source.text, "ARTICLE_EXCLUDES").filter(|below| *below != "pages") {
            project.ignore_file(&path::join(folder, below));
        }
    }
}

/// Its pages are a vault's notes. Its configuration imports all of Quartz, so only what it says outright is followed.
fn quartz(project: &mut Project, folders: &[&str]) -> Outcome {
    project.add_syntax(&["callouts", "comments", "embeds", "mark"]);
    let source = project.text(&project.file)?;
    let patterns: Vec<String> = listed_texts(&source.text, "ignorePatterns").map(str::to_owned).collect();
    let is_in_force =
        |line: &str| line.split("//").next().is_some_and(|code| code.contains("ExplicitPublish("));
    for folder in folders {
        exclude(project, folder, &patterns)?;
        if source.text.lines().any(is_in_force) {
            project.add_defaults(folder, "**", json!({"publish": false}));
        }
    }
    Ok(())
}

/// The texts of `NAME = ["a", "b"]` or `NAME: ["a", "b"]`, at the start of a line.
fn listed_texts<'a>(code: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    let starts_line =
        |&at: &usize| code[..at].rsplit('\n').next().is_some_and(|before| before.trim().is_empty());
    let start = code.match_indices(name).map(|(at, _)| at).find(starts_line);
    let list = start.and_then(|start| code[start..].split([']', ')']).next()).unwrap_or_default();
    list.split(['"', '\'']).skip(1).step_by(2).filter(|text| !text.is_empty())
}

fn hexo(project: &mut Project) -> Outcome {
    let config = project.data(&project.file).unwrap_or_default();
    let source = text(&config["source_dir"]).unwrap_or("source".into());
    exclude(project, &source, &texts(&config["exclude"]))?;
    exclude(project, "", &texts(&config["ignore"]))
}
