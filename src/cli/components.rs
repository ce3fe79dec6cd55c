//! `components`.

use std::fmt::Write;

use super::build::without_output;
use super::terminal::{Terminal, counted};
use crate::build::Request;
use crate::components::Declaration;

pub(super) fn run(request: Request, terminal: &Terminal) -> bool {
    let (build, _) = without_output(Request { drafts: true, ..request });
    terminal
        .diagnostics(&build.diagnostics.iter().filter(|found| found.is_error()).cloned().collect::<Vec<_>>());
    let Some(state) = &build.state else { return false };
    let catalog = &state.inputs.templates.catalog;
    let mut components: Vec<_> = catalog
        .definitions
        .iter()
        .enumerate()
        .filter(|(_, definition)| definition.key.starts_with("components/"))
        .collect();
    components.sort_by_key(|(_, definition)| definition.name.to_lowercase());
    let mut out = String::new();
    for (id, definition) in components {
        if catalog.names.component(&definition.name) != Some(id) {
            continue;
        }
        let Some(source) = definition.source() else { continue };
        let origin = source
            .name
            .strip_prefix('@')
            .and_then(|name| name.split('/').next())
            .map_or_else(|| source.name.clone(), |theme| format!("theme {theme}"));
        let _ = writeln!(
            out,
            "{}  ({origin}, {})",
            definition.name,
            counted(build.calls.get(definition.name.as_str()).copied().unwrap_or(0), "use")
        );
        let aliases = state.inputs.support.themes.iter().flat_map(|theme| theme.manifest.aliases.keys());
        let aliases: Vec<&str> =
            aliases.filter(|alias| catalog.names.component(alias) == Some(id)).map(String::as_str).collect();
        if let Ok(declaration) = &definition.declaration {
            describe(&mut out, declaration, &aliases);
        }
        out.push('\n');
    }
    if out.is_empty() {
        terminal.say("This site has no components. Add one as components/Name.html.");
    }
    terminal.print(&out) && !build.has_errors()
}

fn describe(out: &mut String, declaration: &Declaration, aliases: &[&str]) {
    let mut lines: Vec<String> = declaration.description.iter().map(|text| text.trim().to_owned()).collect();
    lines.extend((!aliases.is_empty()).then(|| format!("also called: {}", aliases.join(", "))));
    lines.extend(declaration.props.is_none().then(|| "props: any".to_owned()));
    let width = declaration.props.iter().flatten().map(|(name, _)| name.len()).max().unwrap_or(0);
    for (name, spec) in declaration.props.iter().flatten() {
        let values = spec
            .values
            .as_ref()
            .map(|values| values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "));
        let facts = [
            Some(values.unwrap_or_else(|| spec.kind.to_string())),
            spec.required.then(|| "required".into()),
            spec.default.as_ref().map(|value| format!("default {value}")),
        ];
        let about = spec.description.as_ref().map(|text| format!(": {}", text.trim())).unwrap_or_default();
        lines.push(format!(
            "- {name:width$}  {}{about}",
            facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
        ));
    }
    lines.extend(
        declaration
            .slots
            .as_ref()
            .filter(|slots| !slots.is_empty())
            .map(|slots| format!("slots: {}", slots.join(", "))),
    );
    out.extend(lines.iter().map(|line| format!("  {line}\n")));
}
