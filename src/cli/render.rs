//! `render`.

use std::path::Path;

use super::arguments::{Origin, Output, Preset, RenderArguments, Shared, Source};
use super::terminal::Terminal;
use crate::build::{self, Reading, Renderer, Request};
use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::markdown::Notation;
use crate::source::{Root, path};

pub(super) fn run(arguments: &RenderArguments, shared: &Shared, terminal: &Terminal) -> bool {
    let mut diagnostics = Vec::new();
    let result =
        render(arguments, shared, &mut diagnostics).map_err(|error| diagnostics.push(error)).ok().flatten();
    build::settle(&mut diagnostics, arguments.strict);
    terminal.diagnostics(&diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return false;
    }
    result.is_some_and(|text| {
        terminal.print(&text) && (text.is_empty() || text.ends_with('\n') || terminal.print("\n"))
    })
}

fn render(
    arguments: &RenderArguments,
    shared: &Shared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<String>, Diagnostic> {
    let from = if let Some(Origin::Document(source)) = shared.from { Some(source) } else { None };
    let file = Some(arguments.file.as_path()).filter(|file| *file != Path::new("-"));
    let shown = file.map_or("stdin.md".into(), Path::to_string_lossy);
    let decoded = file
        .map_or_else(|| Root::read_stream(std::io::stdin(), &shown), |file| Root::read_text(file, &shown))
        .map_err(|error| error.explain(&shown))?;
    diagnostics.extend(decoded.warning);
    let reading = match (arguments.preset, from) {
        (Some(Preset::Commonmark), _) => Reading::Preset(Notation::CommonMark),
        (Some(Preset::Gfm), _) => Reading::Preset(Notation::Gfm),
        (None, Some(Source::Tree)) => Reading::Hast,
        (None, _) => Reading::Page,
    };
    let (text, as_tree) = (&decoded.source.text, arguments.to == Output::Tree);
    let request = Request { drafts: true, ..shared.request(arguments.site.clone().unwrap_or_default()) };
    let outcome = if let Some(site) = &arguments.site {
        let root = Root::open(site)?;
        let content = Config::load(Some(&root), &request.sets, request.from, &mut Vec::new())
            .map(|config| config.content_folder().to_owned())
            .unwrap_or_default();
        let name =
            file.and_then(|file| name_in(&root, file)).filter(|name| path::below(&content, name).is_some());
        let name = name.unwrap_or_else(|| path::join(&content, path::file_name(&shown.replace('\\', "/"))));
        Renderer::render_in_site(&request, &in_language(name, from), text, reading, as_tree)
    } else {
        // Includes count from the file, and stay in the current folder, or in the file's own if it lies elsewhere.
        let here = Root::open(Path::new("."))?;
        let root = match file
            .filter(|file| name_in(&here, file).is_none())
            .and_then(|file| Some(Root::real_path(file).parent()?.to_owned()))
        {
            Some(folder) => Root::open(&folder)?,
            None => here,
        };
        let name = file.and_then(|file| name_in(&root, file)).unwrap_or_else(|| shown.into_owned());
        let renderer = match Renderer::new(&request, Some(root)) {
            Ok(renderer) => renderer,
            Err(mut errors) => {
                diagnostics.append(&mut errors);
                return Ok(None);
            }
        };
        diagnostics.extend(renderer.diagnostics.iter().cloned());
        renderer.render(&in_language(name, from), text, reading, as_tree)
    };
    diagnostics.extend(outcome.diagnostics);
    Ok(outcome.result)
}

/// A file's path from a folder that holds it.
fn name_in(root: &Root, file: &Path) -> Option<String> {
    let real = Root::real_path(file);
    let parts = real.strip_prefix(root.folder()).ok()?.iter().map(|part| part.to_string_lossy());
    Some(path::nfc(&parts.collect::<Vec<_>>().join("/")).into_owned())
}

/// A page's language follows its extension, so `--from` may have to give it another.
fn in_language(name: String, from: Option<Source>) -> String {
    match (from, path::has_extension(&name, &["html", "htm", "svg"])) {
        (Some(Source::Html), false) => format!("{}.html", name.strip_suffix(".md").unwrap_or(&name)),
        (Some(Source::Markdown), true) => name + ".md",
        _ => name,
    }
}
