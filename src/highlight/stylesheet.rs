//! The one stylesheet that colours the classes, for a light and a dark page.

use std::fmt::Write;

use syntaxmate::{Catalog, FontModifiers, RgbColor, Theme};

use super::classes::CLASSES;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::Support;

/// Dark colours follow the reader's system, unless `<html data-theme>` says `light` or `dark`.
pub(crate) fn stylesheet(config: &Config, support: &Support) -> Result<String, Diagnostic> {
    let settings = &config.settings.highlight;
    let load = |key, name| theme(name, support).map_err(|error| error.or_at(config.place(key)));
    let (light, dark) = (load("highlight.light", &settings.light)?, load("highlight.dark", &settings.dark)?);
    let (light_colours, dark_colours) = (variables(&light), variables(&dark));
    let mut css = format!(
        ":root {{{light_colours} }}\n\
         @media screen {{ :root[data-theme=\"dark\"] {{{dark_colours} }} }}\n\
         @media screen and (prefers-color-scheme: dark) {{ :root:not([data-theme=\"light\"]) {{{dark_colours} }} }}\n"
    );
    for (_, class, scope) in CLASSES {
        let modifiers = light.resolve_scope_names(&[scope]).modifiers;
        let weight = if modifiers.contains(FontModifiers::BOLD) { " font-weight: 600;" } else { "" };
        let style = if modifiers.contains(FontModifiers::ITALIC) { " font-style: italic;" } else { "" };
        let _ = writeln!(css, ".hl .{class} {{ color: var(--{class});{weight}{style} }}");
    }
    Ok(css + include_str!("lines.css"))
}

fn theme(name: &str, support: &Support) -> Result<Theme, Diagnostic> {
    let own = [name, &format!("syntaxes/{name}"), &format!("syntaxes/{name}.json")]
        .map(|path| support.files.get(path));
    if let Some(text) = own.into_iter().flatten().find_map(|file| file.text.as_ref()) {
        return Theme::from_json(&text.source.text).map_err(|error| {
            let error =
                Diagnostic::error(Code::Highlight, format!("this colour theme cannot be loaded: {error}"));
            error.at(text.source.at_line(1)).with_hint("it must be a VS Code theme, as JSON without comments")
        });
    }
    Theme::bundled(name).map_err(|_| {
        let bundled = Catalog::bundled().themes();
        let advice =
            format!("use {}, or a VS Code theme's JSON file in `syntaxes/`", suggest::list(&bundled));
        Diagnostic::error(Code::Settings, format!("there is no colour theme `{name}`"))
            .suggesting(suggest::nearest(name, bundled), advice)
    })
}

fn variables(theme: &Theme) -> String {
    let plain = theme.default_style();
    let classes = CLASSES.iter().map(|(_, class, scope)| {
        (*class, theme.resolve_scope_names(&[scope]).foreground.or(plain.foreground))
    });
    let colours =
        [("hl-text", plain.foreground), ("hl-background", plain.background)].into_iter().chain(classes);
    let declare = |(name, colour): (&str, Option<RgbColor>)| {
        colour.map(|RgbColor { red, green, blue }| format!(" --{name}: #{red:02x}{green:02x}{blue:02x};"))
    };
    colours.filter_map(declare).collect()
}
