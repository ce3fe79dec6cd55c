//! `eject`.

use super::create::create_file;
use super::terminal::Terminal;
use crate::build::{Pipeline, Request};
use crate::config::SETTINGS_FILE;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::render::SiteState;
use crate::source::{Changes, ReadError, Support, path};
use crate::tree::names;

pub(super) fn run(name: &str, request: Request, terminal: &Terminal) -> Result<(), Diagnostic> {
    let build = Pipeline::new(request).read(&Changes::Anything);
    let Some((state, plan)) =
        build.state.as_ref().and_then(|state| Some((state, state.config().plan.as_ref()?)))
    else {
        return build.diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(()), Err);
    };
    let key = find(name, state)?;
    if Support::is_own(&state.inputs.support.files[&key].name) {
        let error = Diagnostic::error(Code::Usage, format!("the site already has its own `{key}`"));
        return Err(error.with_hint("edit it, or remove it to eject the theme's again"));
    }
    if plan.templates.is_none() && !key.starts_with("components/") {
        let error =
            Diagnostic::error(Code::Usage, format!("a folder without settings would not use `{key}`"));
        return Err(error.with_hint(format!("create `{SETTINGS_FILE}` first; it may be empty")));
    }
    // A template takes its stylesheet and script along.
    let beside = ["css", "scss", "sass", "js", "ts"]
        .map(|extension| format!("{}.{extension}", path::split_extension(&key).0));
    let beside = if path::has_extension(&key, &["html"]) { beside.as_slice() } else { &[] };
    for key in std::iter::once(&key).chain(beside) {
        if let Some(file) = state.inputs.support.files.get(key).filter(|file| !Support::is_own(&file.name)) {
            let key = &match (key.strip_prefix("components/"), plan.components.first()) {
                (Some(below), Some(folder)) if plan.templates.as_ref().is_none_or(String::is_empty) => {
                    path::join(folder, below)
                }
                _ => path::join(plan.templates.as_deref().unwrap_or_default(), key),
            };
            create_file(
                &plan.root.join(key),
                &file.bytes().map_err(|error| ReadError::from(error).explain(&file.name))?,
            )?;
            terminal.say(&format!("Created {key}"));
        }
    }
    Ok(())
}

/// The support file that a name means. Capitals make `Table` a component and leave `table` an element.
fn find(name: &str, state: &SiteState) -> Result<String, Diagnostic> {
    let (support, catalog) = (&state.inputs.support.files, &state.inputs.templates.catalog);
    let folders = ["", "components/", "elements/", "layouts/", "assets/", "static/"];
    let by_path = folders
        .iter()
        .flat_map(|folder| [format!("{folder}{name}"), format!("{folder}{name}.html")])
        .find(|key| support.contains_key(key));
    let by_component = || Some(catalog.definitions[catalog.names.component(name)?].key.clone());
    // Templates sort last, so `header` is the partial and not its stylesheet.
    let by_name =
        || support.keys().rfind(|key| path::file_name(key) == name || path::stem(key) == name).cloned();
    by_path.or_else(by_component).or_else(by_name).ok_or_else(|| {
        let known = support.keys().flat_map(|key| [key.as_str(), path::stem(key)]);
        if names::is_html(name) {
            let error = Diagnostic::error(
                Code::Usage,
                format!("the theme has no template for `{name}`, which is written natively"),
            );
            return error.with_hint(format!("create `elements/{name}.html`"));
        }
        let layouts = state.inputs.support.folder("layouts").map(|(name, _)| path::split_extension(name).0);
        let advice = format!(
            "`marquetry components` lists the components; the layouts are {}",
            suggest::list(layouts)
        );
        Diagnostic::error(Code::Usage, format!("the theme has nothing named `{name}`"))
            .suggesting(suggest::nearest(name, known), advice)
    })
}
