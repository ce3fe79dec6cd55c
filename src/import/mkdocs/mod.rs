//! MkDocs, Material for MkDocs, and Zensical.

mod blog;
mod configuration;
mod exclude_search;
mod exclusions;
mod folders;
mod navigation;
mod plugins;
mod variables;

use serde_json::{Value, json};

use self::plugins::Plugin;
use self::variables::Variables;
use super::project::{Outcome, Project};
use super::values::{is_off, items, language, text, texts, words};
use crate::source::path;
use crate::url;

/// The extensions that add a construct.
const EXTENSIONS: [(&str, &str); 8] = [
    ("pymdownx.inlinehilite", "inline_code"),
    ("pymdownx.arithmatex", "math_brackets"),
    ("pymdownx.caret", "caret"),
    ("pymdownx.critic", "critic"),
    ("pymdownx.keys", "keys"),
    ("pymdownx.mark", "mark"),
    ("pymdownx.tilde", "subscript"),
    ("mdx_math", "math_brackets"),
];
/// What is read whether or not an extension is named, because nobody writes it for another reason.
const ALWAYS: [&str; 9] = [
    "abbreviations",
    "admonitions",
    "annotations",
    "attribute_lists",
    "code_bars",
    "icons",
    "markdown_in_html",
    "metadata",
    "snippets",
];
const KNOWN_EXTENSIONS: [&str; 17] = [
    "abbr",
    "admonition",
    "attr_list",
    "codehilite",
    "def_list",
    "extra",
    "fenced_code",
    "footnotes",
    "md_in_html",
    "mdx_math",
    "mdx_truly_sane_lists",
    "meta",
    "nl2br",
    "sane_lists",
    "smarty",
    "tables",
    "toc",
];

pub(super) fn read(project: &mut Project) -> Outcome {
    let typed = configuration::read(project)?;
    if Variables::FromEnvironment.resolve(&typed) != Variables::Unset.resolve(&typed) {
        let mut plain =
            Project::new(project.repository, project.tool, project.folder.clone(), project.file.clone());
        read_with(&mut plain, &typed, Variables::Unset)?;
        project.without_variables = Some(Box::new(plain));
    }
    read_with(project, &typed, Variables::FromEnvironment)
}

fn read_with(project: &mut Project, typed: &Value, variables: Variables) -> Outcome {
    if variables::first_in(typed).is_some() {
        project.leave("the variables of `!ENV`, in whose place their defaults are written");
    }
    let config = variables.resolve(typed);
    let plugins = plugins::enabled(project, &typed["plugins"], variables)?;
    let (docs, theme) = (text(&config["docs_dir"]).unwrap_or("docs".into()), &config["theme"]);
    project.set("title", text(&config["site_name"]));
    project.set("description", text(&config["site_description"]));
    project.set("author", text(&config["site_author"]));
    project.set_base_url(text(&config["site_url"]), None, false);
    project.set("language", language(&theme["language"]).or(language(&theme["locale"])));
    project.set("theme", "docs");
    project.set_content(&docs)?;
    project.set("copy", "all");
    project.push("include", "_*");
    if let Some(folder) = text(&theme["custom_dir"]) {
        project.leave(format!("the templates in {folder}/"));
    }
    let held = exclusions::read(project, &config, &plugins, &docs)?;
    let style = is_off(&config["use_directory_urls"]).then_some("html");
    project.set(
        "urls",
        json!({"style": style, "case": "keep", "slugs": "github", "index": ["index", "readme"]}),
    );
    project.name_keys(&[], &[("date.created", "date"), ("date.updated", "updated")]);
    markdown(project, &config, &plugins)?;
    navigation::read(project, &config, &docs, &held);
    folders::read(project, &plugins, &docs);
    plugins::read(project, &config, &plugins, &docs)?;
    look(project, &config, &docs);
    Ok(())
}

fn markdown(project: &mut Project, config: &Value, plugins: &[Plugin]) -> Outcome {
    let extensions = configuration::extensions(config);
    let has_defaults = extensions.is_empty() && path::has_extension(&project.file, &["toml"]);
    let has = |name: &str| extensions.contains_key(name) || (has_defaults && name.starts_with("pymdownx"));
    project.add_syntax(&ALWAYS);
    for (_, construct) in EXTENSIONS.into_iter().filter(|(name, _)| has(name)) {
        project.add_syntax(&[construct]);
    }
    project.set("markdown.math", has("pymdownx.arithmatex") || has("mdx_math"));
    project.set("markdown.single_tilde", false);
    project.set("markdown.footnotes.id", "fn:{label}");
    let has_plugin = |name: &str| plugins.iter().any(|plugin| plugin.name == name);
    if !config["hooks"].is_null() || has_plugin("autorefs") || has_plugin("mkdocstrings") {
        project.add_syntax(&["references"]);
    }
    if has_plugin("mkdocstrings") {
        project.add_syntax(&["api_blocks"]);
    }
    project.set("markdown.smart_punctuation", has("smarty").then_some(true));
    project.set("markdown.soft_break", has("nl2br").then_some("br"));
    let anchors = match extensions.get("toc").map_or(&Value::Null, |toc| &toc["slugify"]) {
        Value::Null => "ascii_words",
        Value::String(name) if name.ends_with("toc.slugify") => "ascii_words",
        Value::String(name) if name.ends_with("slugify_unicode") => "words",
        _ => "github",
    };
    project.set("markdown.anchors", anchors);
    project.set("markdown.anchor_repeat", "_");
    let snippets = extensions.get("pymdownx.snippets").unwrap_or(&Value::Null);
    for folder in texts(&snippets["base_path"]) {
        let found = project.folder(&folder)?;
        project.push("snippets", found);
    }
    project.set("markdown.append", texts(&snippets["auto_append"]));
    for name in extensions
        .keys()
        .filter(|name| !name.starts_with("pymdownx.") && !KNOWN_EXTENSIONS.contains(&name.as_str()))
    {
        project.leave(format!("the markdown extension {name}"));
    }
    Ok(())
}

fn look(project: &mut Project, config: &Value, docs: &str) {
    for key in ["logo", "favicon"] {
        let file = text(&config["theme"][key]).filter(|file| project.has_file(&path::join(docs, file)));
        project.set(&format!("extra.{key}"), file.map(|file| format!("/{}", url::encode_path(&file))));
    }
    // Material's header is coloured, and ours is not.
    let logo = text(&config["theme"]["logo"]).filter(|file| is_white(project, &path::join(docs, file)));
    project.set("extra.logo_white", logo.map(|_| true));
    project.set("extra.logo_icon", text(&config["theme"]["icon"]["logo"]).map(|icon| icon.replace('/', "-")));
    project.set("extra.footer", words(&config["copyright"]));
    let repository = text(&config["repo_url"]);
    project.add_social(repository.clone(), None, text(&config["repo_name"]));
    for link in items(&config["extra"]["social"]).iter().take(4) {
        let icon = text(&link["icon"]).map(|icon| icon.replace('/', "-"));
        project.add_social(text(&link["link"]), icon, text(&link["name"]));
    }
    let is_known_host =
        |address: &&String| address.contains("//github.com/") || address.contains("//gitlab.com/");
    let edit = match (config["edit_uri"].as_str(), repository.as_ref()) {
        (Some(whole), _) if url::is_absolute(whole) => Some(whole.to_owned()),
        (Some(""), _) | (_, None) => None,
        (Some(rest), Some(top)) => {
            Some(format!("{}/{}", top.trim_end_matches('/'), rest.trim_start_matches('/')))
        }
        (None, top) => {
            top.filter(is_known_host).map(|top| format!("{}/edit/master/docs", top.trim_end_matches('/')))
        }
    };
    if let Some(address) = edit {
        project.set_edit_url(&address, docs);
    }
    for file in
        [texts(&config["extra_css"]), texts(&config["extra_javascript"]), texts(&config["hooks"])].concat()
    {
        project.leave(format!("the file {file}"));
    }
}

/// Whether an image is named as white, or is a drawing with no other colour.
fn is_white(project: &Project, file: &str) -> bool {
    if path::stem(file).to_lowercase().contains("white") {
        return true;
    }
    let drawing = if path::has_extension(file, &["svg"]) { project.text(file).ok() } else { None };
    let text = drawing.map(|drawing| drawing.text.to_lowercase()).unwrap_or_default();
    let paints = ["fill=", "fill:", "stroke=", "stroke:"].into_iter().flat_map(|key| text.split(key).skip(1));
    let values = paints
        .filter_map(|rest| rest.trim_start_matches(['"', '\'', ' ']).split(['"', '\'', ';', '}']).next());
    let colours: Vec<&str> = values.filter(|colour| *colour != "none").collect();
    !colours.is_empty() && colours.iter().all(|colour| matches!(*colour, "white" | "#fff" | "#ffffff"))
}
